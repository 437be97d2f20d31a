// A value that gives way to a setting can differ between environments.
import type { Literal } from '../../code/outline';
import type { SourceFile } from '../../code/source-file';

const SETTING = /\b(?:env|environ|getenv|LookupEnv|GetEnvironmentVariable|getProperty)\b/i;
const OTHERWISE =
  /(?:\|\||\?\?|\bor\b|\?:|\b(?:unwrap_or\w*|orElse\w*|getOrElse)\((?:\|_?\w*\| *|\(\) *-> *)?|[dD]efault\w*["']?\s*(?:=>?|:|\())=?\s*(?:\w+(?:::\w+)?\()?/
    .source;
const AFTER_OTHERWISE = new RegExp(`${OTHERWISE}$`);
const NAME_AS_FALLBACK = new RegExp(`(?:${OTHERWISE}|(?:env\\w*|\\.get)\\(["']\\w+["'],\\s*)(\\w+)\\b(?![.(])`, 'g');
const FALLBACK_NAMES = new WeakMap<SourceFile, Set<string | undefined>>();
/** A later argument of a call that reads a setting by name, or defines a flag. */
const LOOKUP =
  /([\w.:]+)(?:<\w+>)?[(](?:[^()]|\([^()]*\))*(?:["'`]\w*|:\w+)\s*(?:,\s*(?:[\w.]+\s*[,=]\s*)*|\)\s*\{\s*)$/;
const READS_SETTING =
  /env|config|setting|flag|option|propert|default|\.(?:get|fetch)$|^get\w*$|(?:String|Int)(?:Var)?P?$/i;
/** The last resort of a call that takes the first value that is set, as Go's cmp.Or does. */
const AFTER_SETTING = /(?:\bOr|[cC]oalesce|[fF]irst\w*|NonNullElse|IfBlank|IfEmpty)\((?:[^()]|\([^()]*\))*,\s*$/;
const PARAMETER =
  /\b(?:def|function|fun|constructor)\b[\w\s$]*\((?:[^()]|\([^()]*\))*=\s*$|\b(?:const|let) \{[^{}]*=\s*$/;
const CHOICE = /\b(?:if|unless|else|match|except|catch|Err|None)\b/;
/** PROD_URL beside a question of where the code runs is one of several, and the code picks. */
const OF_ONE_ENVIRONMENT =
  /(?:^|_)(?:prod(?:uction)?|dev(?:elopment)?|local)_|^(?:prod(?:uction)?|dev|local)(?=url|api|base)/i;
const ASKS_WHERE =
  /\b(?:NODE_ENV|__DEV__|k(?:Debug|Release)Mode|env\.(?:DEV|PROD|MODE)|location\.hostname|Platform\.(?:OS|isAndroid)|kIsWeb)\b/;

export function isFallback({ offset, end }: Literal, name: string, file: SourceFile): boolean {
  const { text } = file;
  const lead = text.slice(Math.max(0, offset - 400), offset);
  const rest = text.slice(end, end + 300);
  if (AFTER_OTHERWISE.test(lead.slice(-80)) || PARAMETER.test(lead) || /default|fallback/i.test(name)) return true;
  if (READS_SETTING.test(LOOKUP.exec(lead.slice(-160))?.[1] ?? '')) return true;
  if (AFTER_SETTING.test(lead.slice(-160))) return true;
  if (OF_ONE_ENVIRONMENT.test(name) && ASKS_WHERE.test(text)) return true;
  const expression = expressionBefore(lead);
  const whole = expression + text.slice(offset, end) + rest.split('\n', 1)[0];
  // Part of it is read from a setting, or a setting chooses between it and another.
  if (SETTING.test(text.slice(offset, end)) || (/\s\?\s|\sif\s/.test(whole) && isSetting(whole))) return true;
  const above = lead.split('\n').slice(-6).join('\n');
  const isBranch = /^\s*(?:\}? ?else\W*|if\b.*[):{]\s*)?(?:return\b|[\w.$@]+ = |.*=> |$)/.test(expression);
  if (isBranch && isSetting(above) && CHOICE.test(above)) return true;
  return /^\w+$/.test(name) && givesWayLater(name, file, rest);
}

function isSetting(code: string): boolean {
  return SETTING.test(code) || ASKS_WHERE.test(code);
}

/** From the start of the line, and of those before it that it continues. */
function expressionBefore(lead: string): string {
  const lines = lead.split('\n');
  let from = lines.length - 1;
  while (from > 0 && (/^\s*(?:[?:]|else\s)/.test(lines[from] ?? '') || /(?:[=?(]|\s:)\s*$/.test(lines[from - 1] ?? '')))
    from--;
  return lines.slice(from).join('\n');
}

/** The name is assigned again from a setting, or is what a setting falls back on. */
function givesWayLater(name: string, file: SourceFile, rest: string): boolean {
  if (SETTING.test(rest) && new RegExp(`^[^\\n]*\\n[\\s\\S]*\\bif\\b[\\s\\S]*\\b${name} = `).test(rest)) return true;
  const names =
    FALLBACK_NAMES.get(file) ?? new Set([...file.text.matchAll(NAME_AS_FALLBACK)].map(([, found]) => found));
  FALLBACK_NAMES.set(file, names);
  return names.has(name);
}
