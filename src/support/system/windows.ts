import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { chosenShell } from '../../hosts/table';
import { Problem } from '../problem';
import { ask } from './ask';
import { isProgram, programsOnPath } from './search-path';
import type { Command, System } from './types';

/** Windows counts time in tenths of a microsecond from the year 1601. */
const MS_BEFORE_1970 = 11_644_473_600_000;
const MOST_SHIMS = 4;
const NEEDS_NO_QUOTES = /^[\p{L}\d_+:./~@-]+$/u;

export const windows: System = {
  name: 'windows',
  hasGroups: false,
  hasExec: false,
  quickStatusOf: () => undefined,

  askStatusOf(pid) {
    // Get-Process would not tell of another user's process.
    const script = `(Get-CimInstance Win32_Process -Filter 'ProcessId=${pid}').CreationDate.ToFileTimeUtc()`;
    const startedAt = Number(askPowerShell(script).slice(0, -4)) - MS_BEFORE_1970;
    return startedAt > 0 ? { zombie: false, birth: `at${startedAt}`, startedAt } : undefined;
  },

  // Git Bash puts processes of its own between a program and its parent, and lets some of them end.
  ancestors: () => [],

  // There is no gentle signal: without /F, taskkill only closes windows.
  descendants: () => [],

  signalTree: (pid) => void ask(builtIn('taskkill'), ['/pid', String(pid), '/T', '/F']),

  // A virus scanner, the indexer or another of our hooks has the file open.
  isBusy: (code) => code === 'EPERM' || code === 'EACCES' || code === 'EBUSY',

  findProgram(name) {
    const [path] = programsOnPath(`${name}.exe`, `${name}.cmd`, `${name}.bat`);
    return path === undefined ? undefined : commandOf(path, MOST_SHIMS);
  },

  // Never a bash.exe on the PATH: that one is usually WSL's, which sees other files and other tools.
  posixShell() {
    const chosen = chosenShell('gitBash', process.env);
    const { ProgramFiles } = process.env;
    // git.exe lies in cmd, bin or mingw64/bin.
    const homes = programsOnPath('git.exe').flatMap((git) => [join(git, '../..'), join(git, '../../..')]);
    if (ProgramFiles) homes.push(join(ProgramFiles, 'Git'));
    return [...(chosen ? [chosen] : []), ...homes.map((home) => join(home, 'bin/bash.exe'))].find(isProgram);
  },

  hookShell: ['cmd', '/C'],

  // cmd knows no single quotes, and a caller that escapes its arguments the usual way spoils double ones. So a path
  // with a space goes by its short name, where the disk keeps those.
  hookWord(path) {
    if (NEEDS_NO_QUOTES.test(path)) return path;
    const script = '(New-Object -ComObject Scripting.FileSystemObject).GetFile($env:LONG_PATH).ShortPath';
    const short = askPowerShell(script, { LONG_PATH: path.replaceAll('/', '\\') }).replaceAll('\\', '/');
    return NEEDS_NO_QUOTES.test(short) ? short : `"${path}"`;
  },
};

function askPowerShell(script: string, env?: NodeJS.ProcessEnv): string {
  const powershell = builtIn('powershell', 'WindowsPowerShell/v1.0');
  return ask(powershell, ['-NoProfile', '-NonInteractive', '-Command', script], env);
}

/** By its whole path, since Windows looks for a bare name in the working folder first. */
function builtIn(name: string, folder = ''): string {
  const { SystemRoot } = process.env;
  return SystemRoot ? join(SystemRoot, 'System32', folder, `${name}.exe`) : name;
}

/**
 * npm, pnpm and Yarn install a batch file that passes its arguments on. We start what it would: Node starts no batch
 * file without cmd, and cmd ends a command at the first line break of a prompt and acts on its `&` and `%`.
 */
function commandOf(path: string, shims: number): Command {
  if (/\.[cm]?js$/i.test(path)) return [process.execPath, path];
  if (!/\.(cmd|bat)$/i.test(path)) return [path];
  const [, isBeside, named] = /"(%~dp0|%dp0%)?\\?([^"%\r\n]+)"[ \t]+%\*/i.exec(readFileSync(path, 'utf8')) ?? [];
  const target = named && (isBeside ? resolve(dirname(path), named.replaceAll('\\', '/')) : named);
  if (target && shims > 0 && existsSync(target)) return commandOf(target, shims - 1);
  const cure = 'Install it again with npm, or put the folder of its .exe earlier on the PATH.';
  throw new Problem(`${path} does not lead to a program that can be started without cmd`, cure);
}
