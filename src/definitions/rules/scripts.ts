import { targetStatsOf } from '../../support/disk';
import { childOf, HOST_STYLE, nameOf, parentOf } from '../../support/paths';
import { shellQuote } from '../../support/text';
import type { SkillFiles, TextFile } from '../read';
import type { Note, Source } from '../source';

const SHELL_SCRIPT = /\.(?:sh|bash|zsh)$/;
const OTHER_SCRIPT = /\.(?:py|[cm]?[jt]s|rb|pl|php)$/;
/** What may stand before a script's path so that it needs neither a #! line nor the right to execute. */
const INTERPRETER =
  /(?:\b(?:(?:ba|z)?sh|source|python[\d.]*|py|(?:uv|pipx|poetry|deno|bun) run|node|bun|deno|tsx|ts-node|ruby|perl|php)|(?:^|\s)\.|\$\{?\w+(?::-\w+)?\}?"?) +(?:-\S+ +(?:[^\s-]\S* +)?)*\S*$/;
/** Where a shell, or a reader told to run it, takes the path for the command. */
const AS_COMMAND = /(?:^\s*(?:\$ )?|[;&|(] *|`|\b(?:[Rr]un|[Ee]xecute):? +`?)(?:\w+=\S* +)*"?([^\s`]*\/)?$/;

export function* skillScripts(source: Source, texts: SkillFiles): Iterable<Note> {
  const isNamedShellScript = (name: string) =>
    SHELL_SCRIPT.test(name) && source.lines.some((line) => line.includes(name));
  const scripts = [...texts].filter(([name]) => /^scripts\/[^/]+$/.test(name) || isNamedShellScript(name));
  for (const [name, file] of scripts) {
    const path = childOf(parentOf(source.path), name);
    const fault = faultOf(path, file, () => usageOf(name, source, texts));
    if (fault) yield { rule: 'script-cannot-run', path, line: 1, ...fault };
  }
}

/** How SKILL.md has it started: by its path alone (`direct`), with "run" (`told`), or it does not say (`named`). */
type Usage = 'direct' | 'interpreted' | 'told' | 'named' | 'unused';

function faultOf(
  path: string,
  { bytes, text }: TextFile,
  usage: () => Usage,
): Pick<Note, 'message' | 'fix' | 'unsure'> | undefined {
  const name = nameOf(path);
  const [isShell, hasShebang] = [SHELL_SCRIPT.test(name), text.startsWith('#!')];
  if (!hasShebang && !isShell && !OTHER_SCRIPT.test(name)) return undefined;
  const hasReturns = /^[^\n]*\r\n/.test(bytes.toString('latin1', 0, 200));
  const isMangled = hasReturns || (hasShebang && bytes[0] !== 0x23);
  const mayExecute = HOST_STYLE.windows || ((targetStatsOf(path)?.mode ?? 0) & 0o111) !== 0;
  if (hasShebang && mayExecute && !isMangled) return undefined;
  const used = usage();
  const runsItself = used === 'direct' || (used === 'told' && (hasShebang || isShell)) || (used === 'named' && isShell);
  if (isMangled && (isShell || (hasShebang && runsItself))) {
    const message = `${name} has Windows line ends or a byte-order mark, which break it on Linux and macOS`;
    return { message, fix: 'Save it as plain UTF-8 with LF line ends.' };
  }
  if (!runsItself) return undefined;
  // One that is only named may be there to be read, as a list of commands.
  const unsure = used === 'named';
  if (hasShebang) return { message: `${name} is not executable`, fix: `Run chmod +x on ${shellQuote(name)}.`, unsure };
  return {
    unsure,
    message: `${name} has no #! line`,
    fix: 'Add one and make it executable, or name its interpreter in SKILL.md.',
  };
}

function usageOf(name: string, { lines }: Source, texts: SkillFiles): Usage {
  const base = nameOf(name);
  const own = mentions(base, lines.join('\n'));
  if (own.some(({ lead, rest }) => /\bchmod\b/.test(lead) || /\bsourc(?:e it|ed)\b/.test(rest))) return 'interpreted';
  const commands = own.filter(isCommand);
  if (commands.some(({ lead }) => /(?:^|[\s`"])(?:\.|\$\{?\w+\}?)\/[\w/]*$/.test(lead))) return 'direct';
  const elsewhere = [...texts].flatMap(([other, { text }]) => (other === name ? [] : mentions(base, text)));
  if ([...own, ...elsewhere].some(({ lead }) => INTERPRETER.test(lead))) return 'interpreted';
  if (commands.length > 0) return 'told';
  // One that another file starts, or that is copied first, is not started from here.
  return own.length > 0 && elsewhere.length === 0 && !/template/i.test(base) ? 'named' : 'unused';
}

/** What stands before and after a script's name. */
interface Mention {
  lead: string;
  rest: string;
}

function mentions(base: string, text: string): Mention[] {
  if (!text.includes(base)) return [];
  const commands = text.replace(/\\\n\s*/g, '').split('\n');
  return commands
    .filter((line) => line.includes(base))
    .map((line) => line.split(base))
    .map(([lead = '', rest = '']) => ({ lead: lead.slice(-200), rest }))
    .filter(({ lead }) => !/[\w-]$/.test(lead));
}

/** A path that is merely listed or cited is not being run. */
function isCommand({ lead, rest }: Mention): boolean {
  const [command, folder] = AS_COMMAND.exec(lead) ?? [];
  if (folder === undefined || folder.includes('](') || command?.endsWith(`(${folder}`) || INTERPRETER.test(lead)) {
    return false;
  }
  const hasArguments = /^"? (?:--?\w|[\w<"'$./~])/.test(rest);
  const standsAlone = /(?:^\s*"?\$|(?:^\s*"?|`)\.\/)\S*$/.test(lead);
  return hasArguments || standsAlone || /^(?:run|execute)/i.test(command ?? '');
}
