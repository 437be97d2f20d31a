// The changes of state that touch no worktree.
import { type Evidence, type Failure, isFinished, type QueuedTask } from '../../state/queue/record';
import { Problem } from '../../support/problem';
import { hideSecrets } from '../../support/secrets';
import { shorten } from '../../support/text';
import { type Context, logTask, now, update } from './context';
import { isBeingMerged } from './holders';

export const MAX_STRIKES = 3;
const MAX_REASON = 300;
const MAX_OUTPUT = 12_000;
const NOT_MERGING = { merging: undefined, redBase: undefined, enqueued: undefined, awaits: undefined };
const AT_REST = { holder: undefined, submitted: undefined, ...NOT_MERGING };

export type NewFailure = Pick<Failure, 'kind' | 'reason' | 'output' | 'baseTip' | 'isExcused'>;

export function demandNotMerging(context: Context, task: QueuedTask): void {
  if (!isBeingMerged(context, task)) return;
  throw new Problem(`task ${task.id} is being merged right now`, `See how it ends: mault task show ${task.id}`);
}

/** With `commit`, also that it has not been sent back and submitted anew meanwhile. */
export function demandReady(task: QueuedTask, commit?: string): void {
  if (task.state !== 'ready') {
    const cure = 'Only submitted work is merged or sent back. See what is ready: mault task list';
    throw new Problem(`task ${task.id} is ${task.state}, not ready`, cure);
  }
  if (commit !== undefined && task.submitted?.commit !== commit) {
    throw new Problem(`task ${task.id} has been submitted anew meanwhile`, 'Review it again.');
  }
}

export async function sendBack(context: Context, id: string, found: NewFailure, commit?: string): Promise<QueuedTask> {
  const reason = shorten(hideSecrets(found.reason).replace(/\s+/g, ' '), MAX_REASON);
  const output = shorten(hideSecrets(found.output), MAX_OUTPUT);
  const task = await update(context, id, (before) => {
    demandReady(before, commit);
    demandNotMerging(context, before);
    const failure = { ...found, reason, output, commit: before.submitted?.commit, by: context.agent, at: now() };
    const strikes = before.strikes + (found.isExcused ? 0 : 1);
    const failed = { ...AT_REST, failures: [...before.failures, failure], strikes };
    if (strikes < MAX_STRIKES) return { ...failed, state: 'needs-fix' };
    return { ...failed, state: 'escalated', escalation: { reason: `failed ${strikes} times: ${reason}`, at: now() } };
  });
  logTask(context, task, `${task.state === 'escalated' ? 'escalated' : 'sent back'}: ${reason}`);
  return task;
}

export function rejectTask(context: Context, id: string, typed = ''): Promise<QueuedTask> {
  const text = typed.trim() || 'the review gave no reason';
  const isShort = text.length <= MAX_REASON && !text.includes('\n');
  return sendBack(context, id, { kind: 'rejected', reason: text, output: isShort ? '' : text });
}

export function escalated(reason: string): Partial<QueuedTask> {
  const escalation = { reason: shorten(hideSecrets(reason), MAX_OUTPUT), at: now(), isBlocked: true };
  return { ...AT_REST, state: 'escalated', escalation };
}

/** It is open rather than sent back, since its zone may have been taken meanwhile. */
export const REOPENED = {
  ...AT_REST,
  state: 'open',
  strikes: 0,
  escalation: undefined,
  finishedAt: undefined,
} as const;

export async function reopenTask(context: Context, id: string): Promise<QueuedTask> {
  const task = await update(context, id, ({ state }) => {
    if (state === 'escalated' || state === 'cancelled') return REOPENED;
    throw new Problem(`task ${id} is ${state}`, 'Only an escalated or a cancelled task is reopened.');
  });
  logTask(context, task, 'reopened');
  return task;
}

export async function adoptTask(context: Context, id: string): Promise<void> {
  if (!context.github) throw new Problem('only a task on GitHub is adopted', 'A local task needs no such step.');
  logTask(context, await update(context, id, () => ({ adopted: true })), 'adopted');
}

export function closed(state: 'done' | 'cancelled', finishedAt: string): Partial<QueuedTask> {
  return { state, finishedAt, holder: undefined, ...NOT_MERGING };
}

export async function cancelTask(context: Context, id: string): Promise<QueuedTask> {
  const task = await update(context, id, (before) => {
    demandUnfinished(context, before);
    return closed('cancelled', now());
  });
  logTask(context, task, 'cancelled');
  return task;
}

/** Whatever its state: the base has the work. Of two who notice that, the first gives the evidence. */
export async function markMerged(context: Context, id: string, merged: Evidence): Promise<QueuedTask> {
  let isNews = true;
  const task = await update(context, id, (before) => {
    isNews = before.state !== 'done' || !before.merged;
    return isNews ? { ...closed('done', now()), merged } : {};
  });
  if (isNews) logTask(context, task, `merged as ${merged.commit}`);
  return task;
}

function demandUnfinished(context: Context, task: QueuedTask): void {
  if (isFinished(task)) throw new Problem(`task ${task.id} is ${task.state} already`, 'See the rest: mault task list');
  demandNotMerging(context, task);
}
