// Which Claude Code is on the PATH, and whether it can be trusted to run our hooks.
import { execa } from 'execa';
import { Problem } from '../../support/problem';
import { system } from '../../support/system/system';
import { isAtLeast } from '../../support/versions';
import { CLIENT } from './launch';

/** The oldest client that we have run. Older ones may ignore `onFailure`, and let a call through when a hook fails. */
const OLDEST_CLIENT = '2.1.353';
const UNKNOWN = 'unknown';
const PATIENCE_MS = 30_000;

/** Undefined when there is no client on the PATH. */
export async function clientVersion(cwd: string): Promise<string | undefined> {
  const [program, ...first] = system().findProgram(CLIENT.program) ?? [];
  if (program === undefined) return undefined;
  const options = { cwd, reject: false, stdin: 'ignore', timeout: PATIENCE_MS } as const;
  const { stdout } = await execa(program, [...first, '--version'], options);
  // A version manager's wrapper may print a version of its own first.
  return (/(\d+\.\d+\.\d+)\S* \(Claude Code\)/.exec(stdout) ?? /^v?(\d+\.\d+\.\d+)/m.exec(stdout))?.[1] ?? UNKNOWN;
}

export function objectionToClient(version: string): Problem | undefined {
  if (isAtLeast(version, OLDEST_CLIENT)) return undefined;
  return new Problem(
    `Claude Code ${version} may ignore the way the hooks are registered`,
    `Upgrade it to ${OLDEST_CLIENT} or later: claude update`,
  );
}

/** A wrapper that tells no version is not known to be old, so it is only warned of. */
export async function demandRecentClient(cwd: string, warn: (text: string) => void): Promise<void> {
  const version = await clientVersion(cwd);
  const objection = version === undefined ? undefined : objectionToClient(version);
  if (!objection) return;
  if (version !== UNKNOWN) throw objection;
  warn(`mault: ${CLIENT.program} --version names no version. The guard needs Claude Code ${OLDEST_CLIENT} or later.`);
}
