// Adding and editing: what a task asks for, as against how far it has come.
import type { Budget, Task } from '../../policy/task';
import { takenAway, validZone } from '../../policy/wish';
import { isFinished, isOut, type QueuedTask } from '../../state/queue/record';
import { writeTask } from '../../state/task-file';
import { Problem } from '../../support/problem';
import { followZone } from '../worktree/for-task';
import { branchName } from './branch-name';
import { type Context, findTask, logTask, now, update } from './context';
import { idInTaskFile, worktreeOf } from './holders';
import type { NewTask, TaskEdit } from './queue';
import { cycleThrough, Ranking } from './ranking';
import { demandNotMerging } from './transitions';

/** What GitHub allows an issue, less room for the block. */
const MAX_TITLE = 256;
const MAX_BODY = 60_000;

export function blankTask(time: string): QueuedTask {
  const asked = { id: '', title: '', body: '', zone: [], budget: {}, seq: 1, after: [], branch: '' };
  return { ...asked, state: 'open', failures: [], strikes: 0, createdAt: time, updatedAt: time };
}

export async function addTask(context: Context, asked: NewTask): Promise<{ task: QueuedTask; added: boolean }> {
  const key = asked.key?.trim() || undefined;
  const result = await context.store.add((tasks) => {
    const twin = key && tasks.find((task) => task.key === key);
    if (twin) return twin;
    const seq = asked.seq ?? Math.max(1, ...(asked.after ?? []).map((id) => findTask(tasks, id).seq));
    return revised({ ...blankTask(now()), key }, { ...asked, seq }, tasks);
  });
  if (result.added) logTask(context, result.task, `added: ${result.task.title}`);
  return result;
}

export async function editTask(context: Context, id: string, edit: TaskEdit): Promise<QueuedTask> {
  const task = await update(context, id, (before, tasks) => {
    demandEditable(context, before);
    const after = revised(before, edit, tasks);
    const [other] = edit.zone && isOut(after) ? new Ranking(context, tasks).inZoneOf(after) : [];
    if (other) {
      const cure = `Choose another zone, or wait until task ${other.id} is merged.`;
      throw new Problem(`that zone overlaps the zone of task ${other.id}, and both tasks are out`, cure);
    }
    return {
      ...after,
      grants: withGrant(context, before, after),
      branch: before.claimedAt ? before.branch : branchName(id, after.title),
    };
  });
  refreshTaskFile(context, task);
  const changed = Object.entries(edit).flatMap(([name, value]) => (value === undefined ? [] : name));
  logTask(context, task, `edited: ${changed.join(', ')}`);
  return task;
}

/** An agent that widens a task which has been worked on makes a grant, whichever flags it uses. */
function withGrant({ agent }: Context, before: QueuedTask, after: QueuedTask): QueuedTask['grants'] {
  const zone = takenAway(after.zone, before.zone);
  const isRaised = (['files', 'loc'] as const).some(
    (key) => (after.budget[key] ?? 0) > (before.budget[key] ?? Infinity),
  );
  if (agent.role === undefined || !before.claimedAt || (zone.length === 0 && !isRaised)) return before.grants;
  return [...(before.grants ?? []), { at: now(), by: agent, zone, budget: isRaised ? after.budget : undefined }];
}

export function demandEditable(context: Context, task: QueuedTask): void {
  if (isFinished(task)) throw new Problem(`task ${task.id} is ${task.state}`, 'Add a new task: mault task add');
  demandNotMerging(context, task);
}

/** Tells the worker, if it is on this machine. */
export function refreshTaskFile(context: Context, task: QueuedTask): void {
  const worktree = task.holder && worktreeOf(context, task.holder);
  if (!worktree || idInTaskFile(worktree) !== task.id) return;
  writeTask(worktree, taskFileOf(task));
  followZone(worktree, context.policy, taskFileOf(task));
}

export function taskFileOf({ id, title, zone, budget, base, branch, checks }: QueuedTask): Task {
  const isLimited = budget.files !== undefined || budget.loc !== undefined;
  return { role: 'worker', id, title, zone, budget: isLimited ? budget : undefined, base, branch, checks };
}

function revised(before: QueuedTask, edit: TaskEdit, tasks: readonly QueuedTask[]): QueuedTask {
  const checks = (edit.checks ?? before.checks)?.map((check) => check.trim()).filter(Boolean);
  const task = {
    ...before,
    title: validTitle(edit.title ?? before.title),
    body: edit.body?.replace(/\r\n?/g, '\n').trim() ?? before.body,
    zone: validZone(edit.zone ?? before.zone),
    budget: mergedBudget(before.budget, edit.budget),
    seq: edit.seq ?? before.seq,
    after: edit.after ? [...new Set(edit.after.map((id) => findTask(tasks, id).id))] : before.after,
    checks: checks?.length ? checks : undefined,
    fault: undefined,
  };
  if (task.body.length > MAX_BODY) {
    throw new Problem(`the body is longer than ${MAX_BODY} characters`, 'Put the details in a file, and name it.');
  }
  // Nothing names a new task yet, so it closes a cycle only by waiting for a later sequence.
  const mayCycle = task.id !== '' || task.after.some((id) => findTask(tasks, id).seq > task.seq);
  const cycle = mayCycle ? cycleThrough(task, tasks) : undefined;
  if (!cycle) return task;
  const chain = cycle.map((id) => (id ? `task ${id}` : 'the new task')).join(' waits for ');
  throw new Problem(`that makes a cycle: ${chain}`, 'Change --after or --seq. A sequence waits for all lower ones.');
}

function mergedBudget(before: Budget, edit: Budget | undefined): Budget {
  return { files: edit?.files ?? before.files, loc: edit?.loc ?? before.loc };
}

function validTitle(typed: string): string {
  const title = typed.replace(/[\s\0]+/g, ' ').trim();
  if (title && title.length <= MAX_TITLE) return title;
  throw new Problem(`a title must have 1 to ${MAX_TITLE} characters`, 'Give a short --title, and the rest as --body.');
}
