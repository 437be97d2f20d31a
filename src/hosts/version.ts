// Which version of a client is on the PATH, and whether it can be trusted to run our hooks.
import { execa } from 'execa';
import { failed, ok, type Result, warning } from '../support/diagnosis';
import { Problem } from '../support/problem';
import { system } from '../support/system/system';
import type { Command } from '../support/system/types';
import { escapeRegExp } from '../support/text';
import { isAtLeast } from '../support/versions';
import { CLIENTS, type ClientName } from './table';

const UNKNOWN = 'unknown';
const PATIENCE_MS = 30_000;

export function notInstalled(name: ClientName): Problem {
  const { program, title, npm } = CLIENTS[name];
  return new Problem(`${program} is not on the PATH`, `Install ${title}${npm ? `: npm install -g ${npm}` : ''}`);
}

export function findClient(name: ClientName): Command {
  const command = system().findProgram(CLIENTS[name].program);
  if (command) return command;
  throw notInstalled(name);
}

/** Undefined when the client is not on the PATH. */
export async function clientVersion(name: ClientName, cwd: string): Promise<string | undefined> {
  const { title, program: typed } = CLIENTS[name];
  const [program, ...first] = system().findProgram(typed) ?? [];
  if (program === undefined) return undefined;
  const options = { cwd, reject: false, stdin: 'ignore', timeout: PATIENCE_MS } as const;
  const { stdout } = await execa(program, [...first, '--version'], options);
  // A version manager's wrapper may print a version of its own first.
  const own = stdout.split('\n').find((line) => new RegExp(`${escapeRegExp(title)}\\b`, 'i').test(line));
  return (/(\d+\.\d+\.\d+)/.exec(own ?? '') ?? /^v?(\d+\.\d+\.\d+)/m.exec(stdout))?.[1] ?? UNKNOWN;
}

function objectionToClient(name: ClientName, version: string): Problem | undefined {
  const { title, oldest } = CLIENTS[name];
  if (!oldest || isAtLeast(version, oldest.version)) return undefined;
  return new Problem(
    `${title} ${version} ${oldest.why}`,
    `Upgrade it to ${oldest.version} or later: ${oldest.upgrade}`,
  );
}

/** A wrapper that tells no version is not known to be old, so it is only warned of. */
export async function demandRecentClient(name: ClientName, cwd: string, warn: (text: string) => void): Promise<void> {
  const { program, title, oldest } = CLIENTS[name];
  const version = oldest && (await clientVersion(name, cwd));
  const objection = version === undefined ? undefined : objectionToClient(name, version);
  if (!objection) return;
  if (version !== UNKNOWN) throw objection;
  warn(`mault: ${program} --version names no version. The guard needs ${title} ${oldest?.version} or later.`);
}

export async function checkVersion(name: ClientName, cwd: string): Promise<Result> {
  const { title, tested, npm } = CLIENTS[name];
  const version = await clientVersion(name, cwd);
  if (version === undefined) return warning(notInstalled(name).message, notInstalled(name).cure);
  const objection = objectionToClient(name, version);
  if (objection) return failed(objection.message, objection.cure);
  if (!tested || isAtLeast(version, tested)) return ok(`${title} ${version}`);
  return warning(
    `${title} ${version} may be older than ${tested}, which mault is tested on`,
    `Upgrade it: npm install -g ${npm}`,
  );
}
