// Whose a task is, told from one file: this runs before tool calls.
import type { Checkout } from '../../git/layout';
import type { Policy } from '../../policy/policy';
import type { Task } from '../../policy/task';
import { withMutex } from '../../support/mutex';
import { seenClaimsPath } from '../places';
import { hideFromGit, readCache, writeCache } from '../stored';
import { cloneIdOf } from './clone';
import { readRecord } from './files';
import type { QueuedTask } from './record';

type Claim = Pick<QueuedTask, 'id' | 'title' | 'state' | 'branch' | 'holder'>;

interface Seen {
  at: number;
  claims: Claim[];
}

/** Why the task in this checkout's task file is no longer its to work on. On GitHub: as this clone last saw it. */
export function claimLost(checkout: Checkout, policy: Policy, task: Task | undefined): string | undefined {
  if (task?.id === undefined) return undefined;
  const claim =
    policy.queue.backend === 'local'
      ? readRecord(checkout, task.id)
      : readSeen(checkout)?.claims.find(({ id }) => id === task.id);
  if (!claim || !isSameTask(task, claim)) return undefined;
  // A task file written by hand claims nothing, so it can only be in another worker's way.
  return task.branch === undefined && claim.state !== 'claimed' ? undefined : whyNotHeld(checkout, policy, claim);
}

/** A task file written by hand may bear the id of an unrelated task. */
export function isSameTask(task: Task, claim: Claim): boolean {
  if (task.id !== claim.id) return false;
  return task.branch === undefined ? (task.title ?? claim.title) === claim.title : task.branch === claim.branch;
}

export function isHeldIn(checkout: Checkout, policy: Policy, { state, holder }: Claim): boolean {
  if (state !== 'claimed' || holder?.worktree !== checkout.root) return false;
  return policy.queue.backend === 'local' || holder.clone === cloneIdOf(checkout);
}

export function whyNotHeld(checkout: Checkout, policy: Policy, claim: Claim): string | undefined {
  if (isHeldIn(checkout, policy, claim)) return undefined;
  const reasons = {
    open: 'is not claimed by this checkout',
    claimed: `is now claimed by ${claim.holder?.worktree} on ${claim.holder?.host}`,
    ready: 'has been submitted and awaits review',
    'needs-fix': 'was sent back, and has not been claimed again',
    escalated: 'is escalated to the supervisor',
    done: 'is done',
    cancelled: 'was cancelled',
  };
  return `task ${claim.id} ${reasons[claim.state]}`;
}

/** `at` is a time at which the claims were as given; an older view never replaces a newer one. */
export function noteSeen(checkout: Checkout, at: number, tasks: readonly QueuedTask[]): void {
  const claims = tasks.map(({ id, title, state, branch, holder }) => ({ id, title, state, branch, holder }));
  try {
    hideFromGit(checkout.main);
    withMutex(`${seenClaimsPath(checkout)}.lock`, () => {
      const known = readSeen(checkout)?.at ?? 0;
      if (known <= at || known > Date.now()) writeCache(seenClaimsPath(checkout), 'claims', { at, claims });
    });
  } catch {
    // Submit and merge ask GitHub itself.
  }
}

function readSeen(checkout: Checkout): Seen | undefined {
  return readCache<Seen>(seenClaimsPath(checkout), 'claims');
}
