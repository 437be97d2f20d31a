// Frees a task's branch from a worktree. No file in that worktree is changed.

import { existsSync, rmSync } from 'node:fs';
import { identityIn } from '../../git/identity';
import type { Checkout } from '../../git/layout';
import { operationUnderWay } from '../../git/layout';
import { git } from '../../git/run';
import { gitToEnd, tryGitToEnd } from '../../git/run-to-end';
import { liveOwner } from '../../state/anchors';
import { uncommittedPaths } from './unfinished';

export function detach({ root }: Checkout): Promise<void> {
  return gitToEnd(root, ['update-ref', '--no-deref', '-m', 'mault: leave the branch', 'HEAD', 'HEAD']);
}

/** What a worker that is gone left uncommitted becomes a commit on the branch. Anyone else's work stays where it is. */
export async function vacate(worktree: Checkout, branch: string): Promise<string[]> {
  const { root, gitDir, main } = worktree;
  const paths = uncommittedPaths(worktree);
  const isLeftBehind = root !== main && !operationUnderWay(worktree) && !liveOwner(worktree);
  if (paths.length > 0 && isLeftBehind) await commitAll(worktree, branch, paths);
  if (['rebase-merge', 'rebase-apply'].some((name) => existsSync(`${gitDir}/${name}`))) {
    await gitToEnd(root, ['rebase', '--quit']);
  }
  await detach(worktree);
  if (paths.length === 0) return [`${root} had ${branch} checked out, and is now detached.`];
  if (isLeftBehind) return [`What was left uncommitted in ${root} is now a commit on ${branch}.`];
  return [`${root} had ${branch} checked out. It is now detached, and keeps its uncommitted changes.`];
}

/** Through an index of its own, since a worker that was killed may have left the real one locked. */
async function commitAll(worktree: Checkout, branch: string, paths: string[]): Promise<void> {
  const { root } = worktree;
  const index = `${worktree.gitDir}/mault-index.${process.pid}.tmp`;
  const env = { ...identityIn(root), GIT_INDEX_FILE: index };
  const head = git(root, ['rev-parse', 'HEAD']);
  try {
    git(root, ['read-tree', head], { env });
    // A path that ends in a slash is a repository of its own, which a commit cannot hold.
    const input = paths.flatMap((path) => (path.endsWith('/') ? [] : `${path}\0`)).join('');
    git(root, ['update-index', '--add', '--remove', '--replace', '-z', '--stdin'], { env, input });
    const tree = git(root, ['write-tree'], { env });
    const commit = git(root, ['commit-tree', tree, '-p', head, '-m', 'Keep work that was left uncommitted'], { env });
    await gitToEnd(root, ['update-ref', '-m', 'mault: keep uncommitted work', `refs/heads/${branch}`, commit, head]);
    await tryGitToEnd(root, ['reset', '--quiet']);
  } finally {
    rmSync(index, { force: true });
  }
}
