// What a worker's slot holds while nobody lives in it.

import { commitOf } from '../../git/base';
import { isContained } from '../../git/history';
import { type Checkout, currentBranch } from '../../git/layout';
import { isFilled } from '../../git/worktrees';
import type { Policy, Role } from '../../policy/policy';
import type { Task } from '../../policy/task';
import { ownerOf } from '../../state/anchors';
import type { QueuedTask } from '../../state/queue/record';
import type { Session } from '../../state/session';
import { readSession } from '../../state/sessions';
import { readTask } from '../../state/task-file';
import { isProblem } from '../../support/problem';
import { unfinishedWork } from '../worktree/unfinished';

export interface SlotSeeker {
  policy: Policy;
  role: Role;
  /** Commits of the base branch; a new slot starts at the first. */
  bases: readonly [string, ...string[]];
  tasks: readonly QueuedTask[];
  /** It works the queue, so a task file written by hand is not for it. */
  queueOnly: boolean;
}

export type Contents =
  | { kind: 'nothing' }
  | { kind: 'task'; task: Task; previous?: Session }
  /** Work that is not this worker's to continue, and nobody's to wipe. */
  | { kind: 'kept'; why: string };

export function contentsOfSlot(slot: Checkout, seeker: SlotSeeker): Contents {
  try {
    return isFilled(slot) ? inspect(slot, seeker) : { kind: 'nothing' };
  } catch (error) {
    if (isProblem(error)) return { kind: 'kept', why: error.message };
    throw error;
  }
}

function lastOwner(slot: Checkout): Session | undefined {
  const owner = ownerOf(slot);
  return owner && readSession(slot, owner.session);
}

function inspect(slot: Checkout, seeker: SlotSeeker): Contents {
  const previous = lastOwner(slot);
  if (previous?.tampered?.length) return { kind: 'kept', why: 'it is held for tampering; see mault resume' };
  const task = readTask(slot, seeker.policy);
  if (task) {
    const queued = seeker.tasks.find(({ id, branch }) => id === task.id && branch === task.branch);
    const isForSeeker = seeker.role.lineage.includes(task.role) && (queued !== undefined || !seeker.queueOnly);
    if (!isForSeeker) return { kind: 'kept', why: `it has a task for another ${task.role}` };
    // Otherwise the file is left over from a task that has moved on.
    if (!queued || queued.holder?.worktree === slot.root) return { kind: 'task', task, previous };
  }
  const why = unmergedWork(slot, seeker);
  return why ? { kind: 'kept', why } : { kind: 'nothing' };
}

function unmergedWork(slot: Checkout, { bases, tasks }: SlotSeeker): string | undefined {
  const unfinished = unfinishedWork(slot);
  if (unfinished) return `it has ${unfinished}`;
  const head = commitOf(slot.root, 'HEAD');
  if (!head || bases.includes(head)) return undefined;
  // A squash merge leaves no ancestry, and what is on a task's branch stays there for whoever claims it next.
  const merged = tasks.flatMap(({ state, submitted }) => (state === 'done' && submitted?.commit) || []);
  const handedIn = tasks.flatMap(({ branch, failures }) => [
    `refs/heads/${branch}`,
    ...failures.flatMap(({ commit }) => commit ?? []),
  ]);
  const current = currentBranch(slot);
  const isTheQueues = current === undefined || tasks.some(({ branch }) => branch === current);
  const safe = [...bases, ...merged, ...(isTheQueues ? handedIn : [])];
  return isContained(slot.root, head, safe) ? undefined : 'it has unmerged commits';
}
