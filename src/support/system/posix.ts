// Linux, which has /proc, and macOS and the BSDs, which have only ps.
import { readdirSync, readFileSync } from 'node:fs';
import { shellQuote } from '../text';
import { ask } from './ask';
import { programsOnPath } from './search-path';
import type { System } from './types';

export const posix: System = {
  name: 'posix',
  hasGroups: true,
  hasExec: true,

  quickStatusOf(pid) {
    const fields = process.platform === 'linux' ? statOf(pid) : undefined;
    return fields && { zombie: fields[0] === 'Z', birth: fields[19] ?? '' };
  },

  askStatusOf(pid) {
    // ps prints the time in its caller's language and zone, and two callers must read the same.
    const env = { LC_ALL: 'C', TZ: 'UTC0', PATH: `${process.env.PATH ?? '/bin'}:/bin:/usr/bin` };
    const line = ask('ps', ['-o', 'stat=', '-o', 'lstart=', '-p', String(pid)], env);
    const startedAt = Date.parse(`${/\w{3} +\d+ [\d:]+ \d{4}$/.exec(line)?.[0]} UTC`);
    return startedAt > 0 ? { zombie: line.startsWith('Z'), birth: `at${startedAt}`, startedAt } : undefined;
  },

  ancestors() {
    const table = process.platform === 'linux' ? undefined : ask('ps', ['-A', '-o', 'pid=', '-o', 'ppid=']);
    const parentOf = (pid: number) =>
      Number(table === undefined ? statOf(pid)?.[1] : new RegExp(`^ *${pid} +(\\d+)`, 'm').exec(table)?.[1]);
    const found: number[] = [];
    for (let pid = process.ppid; pid > 0 && !found.includes(pid); pid = parentOf(pid)) found.push(pid);
    return found;
  },

  descendants(pid) {
    const pairs =
      process.platform === 'linux'
        ? readdirSync('/proc').map((name) => [name, /^\d+$/.test(name) ? statOf(Number(name))?.[1] : undefined])
        : ask('ps', ['-A', '-o', 'pid=', '-o', 'ppid='])
            .split('\n')
            .map((line) => line.trim().split(/ +/));
    const found = new Set([pid]);
    for (const one of found) for (const [child, parent] of pairs) if (parent === String(one)) found.add(Number(child));
    return [...found].slice(1);
  },

  signalTree(pid, signal) {
    try {
      process.kill(-pid, signal);
    } catch {
      // It has ended by itself.
    }
  },

  isBusy: () => false,

  findProgram(name) {
    const [path] = programsOnPath(name);
    return path === undefined ? undefined : [path];
  },

  posixShell: () => '/bin/sh',
  hookShell: ['sh', '-c'],
  hookWord: shellQuote,
};

/** The fields after the command's name, which may itself hold spaces and brackets. */
function statOf(pid: number): string[] | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    return stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  } catch {
    return undefined;
  }
}
