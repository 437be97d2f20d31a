// Notices merges that the queue has not heard of: one that was killed after the base moved, or one made on GitHub.
import { commitOf } from '../../git/base';
import { isAncestor } from '../../git/history';
import { swapRemoteRef } from '../../git/remote';
import { tryGit } from '../../git/run';
import { tryGitToEnd } from '../../git/run-to-end';
import { worktreesOn } from '../../git/worktrees';
import { type Evidence, isFinished, isOut, type QueuedTask } from '../../state/queue/record';
import { isProblem } from '../../support/problem';
import { baseOf, type Context, update } from '../queue/context';
import { connect, type GitHub } from '../queue/github/api';
import { reportsOn } from '../queue/github/checks';
import { checksIn } from '../queue/github/green';
import { closedPulls, fetchHead, fetchMerge, type Pull, readPull } from '../queue/github/pulls';
import { queueRepository } from '../queue/github/repository';
import { markMerged, sendBack } from '../queue/transitions';
import { followRemote } from './advance';
import { isWorkPlusBase, receiptFor } from './github/head';
import { hasWaitEnded } from './github/waits';
import { figuresOf, measure } from './limits';

const DAY_MS = 86_400_000;

export async function currentTasks(context: Context): Promise<QueuedTask[]> {
  const tasks = await context.store.read();
  const settled = context.github
    ? await settlePulls(context, context.github, tasks)
    : await settleLocally(context, tasks);
  return tasks.map((task) => settled.find(({ id }) => id === task.id) ?? task);
}

async function settleLocally(context: Context, tasks: QueuedTask[]): Promise<QueuedTask[]> {
  const { checkout, policy } = context;
  const settled: QueuedTask[] = [];
  for (const task of tasks) {
    const evidence = task.merging?.evidence;
    if (!evidence || !isAncestor(checkout.root, evidence.commit, `refs/heads/${baseOf(context, task)}`)) continue;
    settled.push(await markMerged(context, task.id, evidence));
    if (task.submitted) await retireBranch(context, task, task.submitted.commit);
  }
  // A local task has a pull request only once a review has asked to merge that.
  const proposed = tasks.filter((task) => task.pull !== undefined && !isFinished(task));
  if (proposed.length === 0) return settled;
  try {
    return [
      ...settled,
      ...(await settlePulls(context, connect(checkout, queueRepository(checkout, policy)), proposed)),
    ];
  } catch (error) {
    // The local queue works without a network.
    if (isProblem(error)) return settled;
    throw error;
  }
}

async function settlePulls(context: Context, github: GitHub, tasks: QueuedTask[]): Promise<QueuedTask[]> {
  const watched = tasks.filter(mayHaveMerged);
  const settled: QueuedTask[] = [];
  for (const [task, pulls] of await closedPulls(github, watched)) {
    // A task that was reopened after a merge is not done again by that same merge.
    const isNew = ({ number }: Pull) => number > (task.earlierPull ?? 0);
    const awaited = (task.awaits || task.enqueued) && task.pull !== undefined && (await readPull(github, task.pull));
    const isMerge = (pull: Pull) => pull.merged_at && pull.base.ref === task.base && isNew(pull);
    const merged = [...pulls, ...(awaited ? [awaited] : [])].find(isMerge);
    if (merged) settled.push(await settleMerged(context, github, task, await readPull(github, merged.number)));
    else if (pulls.some(({ number }) => number === task.pull)) settled.push(await settleClosed(context, task));
    else if (awaited && task.awaits && (await hasWaitEnded(github, task.awaits, awaited)))
      settled.push(await update(context, task.id, () => ({ awaits: undefined })));
    // Its issue was closed and its pull request left open. It is not asked about for ever.
    else if (isFinished(task) && !isFresh(task))
      settled.push(await update(context, task.id, () => ({ pull: undefined })));
  }
  return settled;
}

/** A merge closes the issue, so a task can be done before the queue has its evidence. */
function mayHaveMerged(task: QueuedTask): boolean {
  if (!isFinished(task)) return isOut(task) || task.pull !== undefined;
  if (task.state !== 'done' || task.merged || !task.claimedAt) return false;
  return task.pull !== undefined || isFresh(task);
}

function isFresh({ finishedAt = '' }: QueuedTask): boolean {
  return Date.now() - Date.parse(finishedAt) < DAY_MS;
}

async function settleClosed(context: Context, task: QueuedTask): Promise<QueuedTask> {
  if (context.github && task.state === 'ready') {
    const failure = { kind: 'rejected', reason: `pull request #${task.pull} was closed`, output: '' } as const;
    await sendBack(context, task.id, failure, task.submitted?.commit).catch((error) => {
      // Someone else has noticed first.
      if (!isProblem(error)) throw error;
    });
  }
  return update(context, task.id, ({ pull, state }) => {
    const isNeeded = pull !== task.pull || (context.github && state === 'ready');
    return isNeeded ? {} : { pull: undefined };
  });
}

async function settleMerged(context: Context, github: GitHub, task: QueuedTask, pull: Pull): Promise<QueuedTask> {
  const { checkout, policy } = context;
  const commit = fetchMerge(checkout.root, policy.queue.remote, pull);
  fetchHead(checkout.root, policy.queue.remote, pull);
  const isSubmitted = task.submitted && isWorkPlusBase(checkout, task.submitted.commit, pull.head.sha, `${commit}^`);
  const own = isSubmitted ? (task.merging ?? task.enqueued)?.evidence : undefined;
  const evidence = own ?? (await evidenceOf(context, github, task, pull, commit));
  // Local tasks start from the local base, which must have this work before those that wait for it are claimed.
  if (!context.github) await followRemote(checkout, pull.base.ref, commit);
  return markMerged(context, task.id, { ...evidence, commit });
}

async function evidenceOf(
  { checkout, policy }: Context,
  github: GitHub,
  task: QueuedTask,
  pull: Pull,
  commit: string,
): Promise<Evidence> {
  const { root } = checkout;
  // From the head where that can be had, since a merge by rebase names only the last of its commits.
  const fork = tryGit(root, ['merge-base', `${commit}^`, pull.head.sha]);
  const measured = fork
    ? measure(root, policy, task, fork, pull.head.sha)
    : measure(root, policy, task, `${commit}^`, commit);
  const receipt = receiptFor(checkout, task, pull.head.sha, `${commit}^`);
  const remoteChecks = checksIn(await reportsOn(github, pull.head.sha)).map(({ name, result }) => ({ name, result }));
  const by = { login: pull.merged_by?.login };
  return { commit, by, pull: pull.number, receipt, ...figuresOf(measured), checks: [], remoteChecks };
}

/** Removes a merged task's branch unless it holds more. Its commits stay within reach, under refs/mault/merged/. */
export async function retireBranch(context: Context, { id, branch }: QueuedTask, commit: string): Promise<string[]> {
  const { checkout, policy, github } = context;
  const ref = `refs/heads/${branch}`;
  const tip = commitOf(checkout.root, ref);
  await tryGitToEnd(checkout.root, ['update-ref', `refs/mault/merged/${id}`, commit]);
  if (github) swapRemoteRef(checkout.root, policy.queue.remote, { ref, from: commit, to: undefined });
  if (!tip || worktreesOn(checkout.root, branch).length > 0) return [];
  if (!isAncestor(checkout.root, tip, commit)) return [`${branch} stays: it has commits that were not submitted.`];
  await tryGitToEnd(checkout.root, ['update-ref', '-d', ref, tip]);
  return [];
}
