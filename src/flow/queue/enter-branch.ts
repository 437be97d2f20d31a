// Puts a task's branch into the worktree that has claimed it, with all that was ever committed for the task.
import { commitOf } from '../../git/base';
import { isAncestor } from '../../git/history';
import { identityIn } from '../../git/identity';
import { type Checkout, currentBranch, operationUnderWay } from '../../git/layout';
import { fetchBranch, fetchTip } from '../../git/remote';
import { gitToEnd, tryGitToEnd } from '../../git/run-to-end';
import { worktreesOn } from '../../git/worktrees';
import type { Holder, QueuedTask } from '../../state/queue/record';
import { lendFilterKeys } from '../worktree/filter-keys';
import { keepCommit } from '../worktree/keep-commit';
import { clearForMerge, flagsToLeave } from '../worktree/leftovers';
import { vacate } from '../worktree/vacate';
import { baseOf, type Context, tipOfBase } from './context';
import { cloneOf } from './holders';

/** Gives notes for the worker. `previous` held the task last. */
export async function enterBranch(context: Context, task: QueuedTask, previous?: Holder): Promise<string[]> {
  const { checkout, policy, github } = context;
  const { root } = checkout;
  const base = baseOf(context, task);
  const baseTip = tipOfBase(context, base);
  const { tip = baseTip, notes } = await gatherWork(context, task.branch, previous);
  const head = currentBranch(checkout) === undefined ? commitOf(root, 'HEAD') : undefined;
  if (head && head !== tip) notes.push(...keepCommit(root, head));
  // Only a worktree that was deleted can still seem to have the branch.
  const flags = [
    '--quiet',
    '--no-track',
    '--ignore-other-worktrees',
    '--no-overwrite-ignore',
    ...flagsToLeave(checkout, tip),
  ];
  lendFilterKeys(checkout);
  await gitToEnd(root, ['switch', ...flags, '--force-create', task.branch, tip]);
  if (tip === baseTip || isAncestor(root, baseTip, tip)) return notes;
  return [...notes, await catchUp(checkout, baseTip, github ? `${policy.queue.remote}/${base}` : base)];
}

/** The branch may be in this repository, on the remote, and in another clone on this machine. */
async function gatherWork(context: Context, branch: string, previous?: Holder) {
  const { checkout, policy, github } = context;
  const { root } = checkout;
  const ref = `refs/heads/${branch}`;
  const last = previous && cloneOf(context, previous);
  const otherClone = last && last.commonDir !== checkout.commonDir ? last.root : undefined;
  const notes: string[] = [];
  const repositories = [commitOf(root, ref) ? root : [], otherClone ?? []].flat();
  for (const worktree of repositories.flatMap((repository) => worktreesOn(repository, branch))) {
    if (worktree.root !== root) notes.push(...(await vacate(worktree, branch)));
  }
  const local = commitOf(root, ref);
  const pushed = github && fetchBranch(root, policy.queue.remote, branch);
  const lastWorked = otherClone ? fetchTip(root, otherClone, ref) : last && local;
  // Where they have parted, the one that was worked on last goes on, and the others get a branch of their own.
  const tips = [lastWorked, pushed, local].flatMap((commit) => commit ?? []);
  if (tips.length === 0) return { tip: undefined, notes };
  const tip = tips.reduce((chosen, other) => (other !== chosen && isAncestor(root, chosen, other) ? other : chosen));
  const leaving = [ref, `refs/remotes/${policy.queue.remote}/${branch}`];
  for (const other of new Set(tips)) if (!isAncestor(root, other, tip)) notes.push(...keepCommit(root, other, leaving));
  return { tip, notes };
}

/** A merge, not a rebase: the commits stay as they were reviewed, and the squash leaves no trace of it. */
async function catchUp(checkout: Checkout, baseTip: string, base: string): Promise<string> {
  const { root } = checkout;
  const meetsLeftovers = clearForMerge(checkout, baseTip);
  const args = ['merge', '--quiet', '--ff', '--no-autostash', '-m', `Merge ${base}`, baseTip];
  if ((await tryGitToEnd(root, args, { env: identityIn(root) })).ok)
    return `${base} had moved, and has been merged in.`;
  // Once they are back, git would not let the worker begin this merge.
  if (meetsLeftovers && operationUnderWay(checkout)) {
    return `${base} has moved and conflicts with this work. The merge is under way: settle the conflicts, commit, and run mault task claim again to set the worktree up.`;
  }
  await tryGitToEnd(root, ['merge', '--abort']);
  return `${base} has moved and conflicts with this work. Run git merge ${base}, settle the conflicts, and commit.`;
}
