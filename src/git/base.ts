import { realDisk } from '../support/disk';
import { type Checkout, checkoutAt, isBare } from './layout';
import { readRef, resolveRef } from './ref-files';
import { tryGit } from './run';

interface BaseChoice {
  base?: string;
  protectedBranches: readonly string[];
  queue: { remote: string };
}

export function commitOf(root: string, revision: string): string | undefined {
  const known = resolveRef(root, revision);
  if (known) return known.commit;
  return tryGit(root, ['rev-parse', '--quiet', '--verify', '--end-of-options', `${revision}^{commit}`]);
}

export function objectExists(root: string, id: string): boolean {
  return tryGit(root, ['cat-file', '-e', id]) !== undefined;
}

const USUAL_BRANCHES = 'main,master';

/** The branch that tasks start from: the policy's `base`, the first of its own protected branches, or the default branch. */
export function baseBranch(root: string, { base, protectedBranches, queue }: BaseChoice): string | undefined {
  if (base) return base;
  const exists = (name: string | undefined) => name !== undefined && tipsOf(root, name, queue.remote).length > 0;
  const chosen = protectedBranches.join() === USUAL_BRANCHES ? undefined : protectedBranches.find(exists);
  return chosen ?? [defaultBranch(root, queue.remote), ...protectedBranches].find(exists);
}

/** As this clone knows it: by the remote's HEAD, or by its own if it is bare. */
export function defaultBranch(root: string, remote: string): string | undefined {
  const prefix = `refs/remotes/${remote}/`;
  const known = readRef(root, `${prefix}HEAD`);
  const target = known ? known.target : tryGit(root, ['symbolic-ref', '--quiet', `${prefix}HEAD`]);
  if (target?.startsWith(prefix)) return target.slice(prefix.length);
  const commonDir = checkoutAt(root)?.commonDir;
  return commonDir && isBare(commonDir)
    ? tryGit(commonDir, ['--git-dir=.', 'symbolic-ref', '--quiet', '--short', 'HEAD'])
    : undefined;
}

/** `wanted`, unless that is origin and the repository calls its remote something else. Runs no git. */
export function remoteOf({ commonDir }: Checkout, wanted = 'origin'): string {
  const sections = wanted === 'origin' ? realDisk.text(`${commonDir}/config`)?.matchAll(/^\s*\[remote "(.+)"\]/gm) : [];
  const names = [...(sections ?? [])].map(([, name]) => name);
  return [wanted, 'upstream'].find((name) => names.includes(name)) ?? names[0] ?? wanted;
}

/** The local branch and the remote's, since a worker may have rebased onto either. */
function tipsOf(root: string, base: string, remote: string): string[] {
  const refs = [`refs/heads/${base}`, `refs/remotes/${remote}/${base}`];
  const known = refs.map((ref) => resolveRef(root, ref));
  if (known.every(Boolean)) return known.flatMap((ref) => ref?.commit ?? []);
  const tips = tryGit(root, ['for-each-ref', '--format=%(objectname) %(refname)', ...refs])?.split('\n') ?? [];
  return tips.flatMap((line) => (refs.some((ref) => line.endsWith(` ${ref}`)) ? line.slice(0, line.indexOf(' ')) : []));
}

/**
 * The newest commit of `base` that the checkout's work builds on; what lies beyond it is that work.
 * In the middle of a merge it is the commit being merged in. Undefined when there is no such branch or no shared history.
 */
export function forkPoint(checkout: Checkout, head: string, base: string, remote: string): string | undefined {
  const { root, gitDir } = checkout;
  const branches = tipsOf(root, base, remote);
  const tips = branches.length > 0 ? branches : [commitOf(root, base) ?? []].flat();
  if (tips.length === 0) return undefined;
  const incoming = realDisk.text(`${gitDir}/MERGE_HEAD`)?.split('\n').filter(Boolean) ?? [];
  const points = [...incoming, head].flatMap((commit) => tryGit(root, ['merge-base', commit, ...tips]) ?? []);
  return points.length > 1 ? tryGit(root, ['merge-base', '--independent', ...points])?.split('\n')[0] : points[0];
}
