// What a task has changed so far, wherever its work is now.
import { commitOf, forkPoint, objectExists } from '../../git/base';
import { type Change, changesBetween, type PathChange, pathChanges } from '../../git/diff';
import { type Checkout, checkoutAt, currentBranch } from '../../git/layout';
import { fetchBranch } from '../../git/remote';
import { git } from '../../git/run';
import { emptyTree, snapshot } from '../../git/snapshot';
import { statusOf } from '../../git/status';
import type { Policy } from '../../policy/policy';
import { withoutLeftovers } from '../../state/leftovers';
import type { QueuedTask } from '../../state/queue/record';
import { baseOf } from './context';

interface TaskDiff {
  /** Commits or trees of this repository. Both are absent while there is no work. */
  from?: string;
  to?: string;
  changes: (Omit<Change, 'lines'> & { kind: PathChange['kind'] | 'rename' })[];
}

export function diffOfTask(checkout: Checkout, policy: Policy, task: QueuedTask): TaskDiff {
  const range = rangeOf(checkout, policy, task);
  if (!range) return { changes: [] };
  const { from, to } = range;
  const kinds = new Map(pathChanges(checkout.root, from, to).map(({ path, kind }) => [path, kind]));
  const changes = changesBetween(checkout.root, from, to).map(({ lines: _, ...change }) => ({
    ...change,
    kind: change.from === undefined ? (kinds.get(change.path) ?? 'edit') : ('rename' as const),
  }));
  return { from, to, changes };
}

export function patchOf({ root }: Checkout, { from, to }: TaskDiff): string {
  return from && to ? git(root, ['diff-tree', '-r', '-M', '--patch', from, to]) : '';
}

function rangeOf(checkout: Checkout, policy: Policy, task: QueuedTask): { from: string; to: string } | undefined {
  const { root } = checkout;
  const { backend, remote } = policy.queue;
  const base = baseOf({ checkout, policy }, task);
  const fetched = (branch: string) => (backend === 'github' ? fetchBranch(root, remote, branch) : undefined);
  /** Another clone may have made the commit. */
  const present = (commit: string, branch: string) => {
    if (!objectExists(root, commit)) fetched(branch);
    return commitOf(root, commit);
  };
  if (task.state === 'done' && task.merged) {
    const to = present(task.merged.commit, base);
    return to ? { from: commitOf(root, task.merged.onto ?? `${to}^`) ?? emptyTree(root), to } : undefined;
  }
  const holder = task.holder && checkoutAt(task.holder.worktree);
  const own = holder?.commonDir === checkout.commonDir && currentBranch(holder) === task.branch ? holder : undefined;
  const head = task.submitted
    ? present(task.submitted.commit, task.branch)
    : (commitOf(root, `refs/heads/${task.branch}`) ?? fetched(task.branch));
  if (!head) return undefined;
  // Else what others have merged since this clone last looked would count as the task's.
  if (!own) fetched(base);
  const from = forkPoint(own ?? checkout, head, base, remote) ?? emptyTree(root);
  return { from, to: own ? snapshot(own, withoutLeftovers(own, statusOf(own.root))) : head };
}
