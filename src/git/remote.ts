import { isProblem, Problem } from '../support/problem';
import { maskSecrets } from '../support/secrets';
import { objectExists } from './base';
import type { GitOptions } from './run';
import { runGit, tryGit } from './run';

const FETCH = ['fetch', '--quiet', '--no-tags', '--no-write-fetch-head', '--no-auto-gc', '--no-recurse-submodules'];
/** A ref may be rewritten between asking for it and fetching it. */
const FETCH_TRIES = 3;

/** The commit that `ref` is at on the remote right now, fetched, and remembered as `keepAs`. Safe to run many at once. */
export function fetchTip(root: string, remote: string, ref: string, keepAs?: string): string | undefined {
  let complaint = '';
  for (let tries = 0; tries < FETCH_TRIES; tries++) {
    const listed = runGit(root, ['ls-remote', '--', remote, ref]);
    if (listed.status !== 0) throw remoteFault(`cannot reach the git remote ${remote}`, listed.stderr, remote);
    const lines = listed.stdout.toString().split('\n');
    const tip = lines.find((line) => line.endsWith(`\t${ref}`))?.split('\t')[0];
    if (tip === undefined) return undefined;
    if (keepAs && tryGit(root, ['rev-parse', '--quiet', '--verify', keepAs]) === tip) return tip;
    // With no ref to write, two fetches in one repository do not get in each other's way.
    const fetched = runGit(root, [...FETCH, '--refmap=', '--', remote, ref]);
    complaint = fetched.stderr;
    if (fetched.status !== 0 || !objectExists(root, tip)) continue;
    if (keepAs) tryGit(root, ['update-ref', keepAs, tip]);
    return tip;
  }
  throw remoteFault(`cannot fetch ${ref} from ${remote}`, complaint, remote);
}

export function fetchBranch(root: string, remote: string, branch: string): string | undefined {
  return fetchTip(root, remote, `refs/heads/${branch}`, `refs/remotes/${remote}/${branch}`);
}

interface Swap {
  ref: string;
  /** Undefined: the ref must not exist. */
  from: string | undefined;
  /** Undefined deletes it. */
  to: string | undefined;
  /** Whether the repository's pre-push hook runs. */
  hooks?: boolean;
  within?: GitOptions['within'];
}

/** Moves a ref on the remote only if it is still at `from`. Gives git's complaint when it did not. */
export function swapRemoteRef(
  root: string,
  remote: string,
  { ref, from, to, hooks, within }: Swap,
): string | undefined {
  const flags = ['--quiet', '--no-follow-tags', '--recurse-submodules=no', ...(hooks ? [] : ['--no-verify'])];
  const lease = `--force-with-lease=${ref}:${from ?? ''}`;
  const { status, stdout, stderr } = runGit(root, ['push', ...flags, lease, '--', remote, `${to ?? ''}:${ref}`], {
    within,
  });
  return status === 0 ? undefined : `${stdout}${stderr}`;
}

export function remoteFault(what: string, complaint: string, remote: string): Problem {
  const cure = `Check the network and your access with: git ls-remote ${remote}`;
  return new Problem(`${what}: ${maskSecrets(complaint.trim())}`, cure);
}

const ASK_TIMEOUT_MS = 5000;

/** What ls-remote prints; undefined unless the remote answers at once. For a look that nobody asked for, so it never prompts. */
export function askRemote(root: string, remote: string, args: readonly string[]): string | undefined {
  if (tryGit(root, ['config', `remote.${remote}.url`]) === undefined) return undefined;
  const hasOwnSsh = process.env.GIT_SSH_COMMAND || process.env.GIT_SSH || tryGit(root, ['config', 'core.sshCommand']);
  const env = { GCM_INTERACTIVE: 'never', ...(!hasOwnSsh && { GIT_SSH_COMMAND: 'ssh -o BatchMode=yes' }) };
  try {
    return tryGit(root, ['ls-remote', ...args], { env, timeoutMs: ASK_TIMEOUT_MS });
  } catch (error) {
    if (isProblem(error)) return undefined;
    throw error;
  }
}
