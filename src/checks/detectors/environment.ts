import { nameOf } from '../../support/paths';
import { shorten } from '../../support/text';
import { isConfig, isTest } from '../code/kinds';
import { INTERPOLATION, type Literal } from '../code/outline';
import { isSideCode } from '../code/side-code';
import type { SourceFile } from '../code/source-file';
import { atOffset, type FileDetector, fingerprint, type Hit } from './detector';

type Table = [system: string, pattern: RegExp][];

const PATHS: Table = [
  [
    'Windows',
    /^[A-Z]:[\\/]\w|^[a-z]:\\\w|^%[A-Z_]{4,}%[\\/]|^(?:\.{1,2}|[\w-]{2,})(?:\\[\w-]{2,})+\.\w{2,4}$|^\.{1,2}\\\w{3}/,
  ],
  ['macOS', /^\/(?:Users|Applications|Library|Volumes)\/[\w$]/],
  ['Unix', /^\/(?:home\/[^/:]+\/[\w.$]|tmp(?:\/|$)|(?:usr|etc|opt|mnt|root|var)\/[\w$.]|bin\/\w)/],
];

const COMMANDS: Table = [
  [
    'Windows',
    /^(?:(?:del|rd|rmdir|dir|copy|move|type) .*(?:\/[a-z]\b|\\)|(?:del|cls|dir|xcopy|robocopy|taskkill|tasklist|ipconfig|powershell|cmd)(?:\.exe)?(?: |$)|set \w+=)/i,
  ],
  ['macOS', /^(?:osascript|pbcopy|pbpaste|brew|open)(?: |$)/],
  [
    'Unix',
    /^(?:(?:rm|cp|mv|ls|cat|chmod|chown|ln|touch|grep|sed|awk|which|pkill|killall|kill|sudo|xdg-open|apt-get|clear)(?: |$)|mkdir -p|(?:export )?[A-Z_]+=\S+(?: |$))/,
  ],
];

/** In the home of a person, and not of a service or of the stand-in of an example. */
const PERSONAL =
  /^(?:\/home|(?:[A-Z]:)?[\\/]Users)[\\/](?!(?:user(?:name)?|me|you|foo|deploy|ubuntu|runner|node|app|git|linuxbrew|Public|Shared)\b)\w[\w. -]*[\\/]/;

const ROUTE_OR_COMPARISON = /\.(?:get|post|put|delete|use|route)\($|[=!]= *$/;
const RUNS_NEXT =
  /(?:(?<![.\w])exec|\b(?:cp|child_?[pP]rocess|shell|getRuntime\(\))\.exec|\b(?:execSync|execAsync|execFile\w*|execa\w*|spawn\w*|system|[pP]open|subprocess\.\w+|check_output|check_call|exec\.Command|Command::new|ProcessBuilder))\(\s*\[?\s*$/;
/** Code that asks which system it runs on, or is named for one, uses that system's ways on purpose. */
const KNOWS_SYSTEM =
  /\b(?:process\.platform|os\.(?:platform|name|type)|sys\.platform|platform\.system|runtime\.GOOS|is_?[wW]indows|IS_WINDOWS|target_os|cfg!?\((?:not\()?(?:unix|windows)|_WIN32)\b/;
const NAMED_FOR_SYSTEM = /(?:^|[/_.-])(?:win(?:32|dows)?|linux|unix|posix|darwin|macos|osx)(?:[/_.-]|path)/i;

export const environmentReinforcement: FileDetector = (file, { rulebook }) => {
  const { checkPaths, checkCommands, strict } = rulebook.detectors.environmentReinforcement;
  if (!strict) return checkPaths ? inHomes(file) : [];
  if (nameOf(file.path) === 'package.json') return checkCommands ? inScripts(file) : [];
  if (/^(?:shell|powershell)$/.test(file.language ?? '') || isTest(file.path) || NAMED_FOR_SYSTEM.test(file.path))
    return [];
  const hits = file.values.flatMap((literal) => {
    if (literal.value.length < 2 || literal.value.length > 500) return [];
    const command = checkCommands && isRun(literal, file.text) ? inCommand(file, literal) : [];
    return command.length === 0 && checkPaths ? inPath(file, literal) : command;
  });
  // A path into one person's home is wrong on any system.
  return hits.length > 0 && KNOWS_SYSTEM.test(file.text)
    ? hits.filter(({ message }) => /(?:home|Users)[\\/]\w/.test(message))
    : hits;
};

/** Many projects are for one system, and use its paths and commands freely. */
function inHomes(file: SourceFile): Hit[] {
  if (!/home|Users/.test(file.text) || isSideCode(file) || isConfig(file.path)) return [];
  return file.values.filter(({ value }) => PERSONAL.test(value)).flatMap((literal) => inPath(file, literal));
}

function isRun({ value, offset }: Literal, text: string): boolean {
  return (
    /^[a-z]/i.test(value) &&
    /\(\s*\[?\s*$/.test(text.slice(Math.max(0, offset - 20), offset)) &&
    RUNS_NEXT.test(text.slice(Math.max(0, offset - 60), offset))
  );
}

function inPath(file: SourceFile, { value, offset }: Literal): Hit[] {
  const system = PATHS.find(([, pattern]) => pattern.test(value))?.[0];
  if (!system || ROUTE_OR_COMPARISON.test(file.text.slice(Math.max(0, offset - 10), offset))) return [];
  const message = `The path ${shorten(value.replaceAll(INTERPOLATION, '…'), 80)} exists only on ${system}.`;
  const fix = "Build it with the path library from a setting, or from the system's own home or temp folder.";
  return [atOffset(file, offset, { rule: 'os-path', key: fingerprint(value), message, fix })];
}

function inCommand(file: SourceFile, { value, offset }: Pick<Literal, 'value' | 'offset'>): Hit[] {
  for (const command of value.split(/&&|\|\|?|;/).map((part) => part.trim())) {
    const system = COMMANDS.find(([, pattern]) => pattern.test(command))?.[0];
    if (!system) continue;
    const shown = command.replace(/=\S+/g, '=…').replaceAll(INTERPOLATION, '…');
    const message = `The command ${shorten(shown, 60)} works only on ${system}.`;
    const fix = "Use the language's own library or a cross-platform tool instead.";
    return [atOffset(file, offset, { rule: 'os-command', key: fingerprint(command), message, fix })];
  }
  return [];
}

function inScripts(file: SourceFile): Hit[] {
  const block = /"scripts"\s*:\s*\{((?:\s*"(?:[^"\\]|\\.)*"\s*[:,]?)*)/d.exec(file.text);
  const start = block?.indices?.[1]?.[0] ?? 0;
  const scripts = [...(block?.[1] ?? '').matchAll(/"(?:[^"\\]|\\.)*"\s*:\s*"((?:[^"\\]|\\.)*)"/g)];
  return scripts.flatMap(({ 1: value = '', index }) => inCommand(file, { value, offset: start + index }));
}
