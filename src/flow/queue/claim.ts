import { commitOf } from '../../git/base';
import { currentBranch } from '../../git/layout';
import { tryGit } from '../../git/run';
import { isHeldIn } from '../../state/queue/claims';
import type { QueuedTask } from '../../state/queue/record';
import { writeTask } from '../../state/task-file';
import { Problem } from '../../support/problem';
import { withLock } from '../lock';
import { fitForTask } from '../worktree/for-task';
import { unfinishedWork } from '../worktree/unfinished';
import { otherBranchName } from './branch-name';
import { baseOf, type Context, findTask, logTask, now } from './context';
import { taskFileOf } from './define';
import { enterBranch } from './enter-branch';
import { holderHere, isAbandoned } from './holders';
import type { Outcome } from './queue';
import { Ranking } from './ranking';
import { behindUpstream } from './upstream';

/** The queue is told first and the worktree changed after, so a claim that is killed midway is simply abandoned. */
export async function claimTask(context: Context, seen: QueuedTask[], id?: string): Promise<Outcome | undefined> {
  const { checkout, policy, store } = context;
  if (checkout.gitDir === checkout.commonDir) {
    const cure = 'Run mault start worker, or claim in a worktree of your own: git worktree add --detach ../work';
    throw new Problem('a task is not claimed in the main checkout', cure);
  }
  // Workers that only ask whether there is work do not stand in line with those that take it.
  if (!choose(context, seen, { branch: currentBranch(checkout) }, id)) {
    demandClean({ unfinished: unfinishedWork(checkout) });
    return undefined;
  }
  const taken = await withLock(checkout, 'checkouts', async () => {
    const here = { branch: currentBranch(checkout), unfinished: unfinishedWork(checkout) };
    const [base, holder] = [baseOf(context), holderHere(context)];
    let before: QueuedTask | undefined;
    const task = await store.change((tasks) => {
      before = choose(context, tasks, here, id);
      if (!before) return undefined;
      const isKept = isHeldIn(checkout, policy, before) && !isAbandoned(context, before);
      const session = holder.session ?? (isKept ? before.holder?.session : undefined);
      const times = { claimedAt: isKept ? before.claimedAt : now(), updatedAt: now() };
      return {
        ...before,
        ...times,
        state: 'claimed',
        base: before.base ?? base,
        branch: usableBranch(context, before.branch),
        holder: { ...holder, session },
      } as const;
    });
    return task && before && takeUp(context, task, before, here);
  });
  if (!taken) return undefined;
  // Outside the lock, since set-up may take minutes.
  const { task, notes, hasMoved } = taken;
  const prepared = await fitForTask(checkout, policy, taskFileOf(task), hasMoved);
  return { task, notes: [...notes, ...prepared, ...behindUpstream(checkout.root, policy)] };
}

/** Git can have no branch feat/1-cart beside one called feat, here or on the remote. */
function usableBranch({ checkout: { root }, policy, github }: Context, branch: string): string {
  const { remote } = policy.queue;
  const [folder = ''] = branch.split('/');
  const isTaken =
    [`refs/heads/${folder}`, `refs/remotes/${remote}/${folder}`].some((ref) => commitOf(root, ref)) ||
    (github && tryGit(root, ['ls-remote', '--', remote, `refs/heads/${folder}`]));
  return isTaken && !commitOf(root, `refs/heads/${branch}`) ? otherBranchName(branch) : branch;
}

interface Here {
  branch?: string;
  /** What keeps the worktree from changing to another branch. */
  unfinished?: string;
}

function choose(context: Context, tasks: QueuedTask[], here: Here, id?: string): QueuedTask | undefined {
  const asked = id === undefined ? undefined : findTask(tasks, id);
  const held = tasks.find((task) => isHeldIn(context.checkout, context.policy, task));
  if (held && asked && held !== asked) {
    throw new Problem(`this worktree holds task ${held.id}`, 'Finish it, or give it back first: mault task release');
  }
  if (held) return held;
  const ranking = new Ranking(context, tasks);
  // Work that was left in this worktree is taken up where it lies.
  const left = tasks.find((task) => task.branch === here.branch && ranking.isClaimable(task));
  if (left && (asked ?? left) === left && (here.unfinished || left.state === 'claimed')) return left;
  demandClean(here);
  if (asked) return ranking.isClaimable(asked) ? asked : undefined;
  return ranking.next();
}

function demandClean({ unfinished }: Here): void {
  if (!unfinished) return;
  const cure =
    'If that work is yours, commit it, or set it aside with git stash push --include-untracked, then claim again. If not, leave it, and claim in another worktree: mault start worker';
  throw new Problem(`this worktree is not clean: it has ${unfinished}`, cure);
}

async function takeUp(
  context: Context,
  task: QueuedTask,
  before: QueuedTask,
  here: Here,
): Promise<Outcome & { hasMoved: boolean }> {
  const { checkout, policy, store } = context;
  const wasHeld = isHeldIn(checkout, policy, before);
  const isInPlace = here.branch === task.branch && (wasHeld || here.unfinished !== undefined);
  try {
    const notes = isInPlace ? [] : await enterBranch(context, task, before.holder);
    writeTask(checkout, taskFileOf(task));
    const from = before.holder ? `, taken over from ${before.holder.worktree}` : '';
    if (!wasHeld) logTask(context, task, `claimed in ${checkout.root}${from}`);
    return { task, notes, hasMoved: !isInPlace };
  } catch (error) {
    const undo = (tasks: QueuedTask[]) => (isHeldIn(checkout, policy, findTask(tasks, task.id)) ? before : undefined);
    // If this fails too, the claim is abandoned, and the first error is the one to tell.
    await store.change(undo).catch(() => {});
    throw error;
  }
}
