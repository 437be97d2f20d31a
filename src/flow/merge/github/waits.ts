// A ready task that waits for people on GitHub, or for its merge queue. That is nobody's failure.
import { setTimeout as sleep } from 'node:timers/promises';
import type { QueuedTask } from '../../../state/queue/record';
import { Problem } from '../../../support/problem';
import { plural } from '../../../support/text';
import { type Context, update } from '../../queue/context';
import type { GitHub } from '../../queue/github/api';
import type { Pull } from '../../queue/github/pulls';
import { markOf } from '../../queue/github/reviews';
import type { BranchRules } from '../../queue/github/rules';
import { demandReady } from '../../queue/transitions';

type Awaits = NonNullable<QueuedTask['awaits']>;

const LONGEST_PAUSE_MS = 15_000;

/** Notes the wait, so that no review is started for the task before it ends, and gives what to tell the caller. */
export async function noteWait(
  context: Context,
  task: QueuedTask,
  awaits: Awaits,
  cure: string,
  more: Partial<QueuedTask> = {},
): Promise<Problem> {
  await update(context, task.id, (newest) => {
    demandReady(newest, task.submitted?.commit);
    return { awaits, ...more };
  });
  return new Problem(
    `task ${task.id} is not merged yet: it waits for ${awaits.text}`,
    `${cure} The task is still ready.`,
  );
}

export async function hasWaitEnded(github: GitHub, { mark, state }: Awaits, pull: Pull): Promise<boolean> {
  // Resolving a conversation or changing a rule leaves no event.
  const hasNewState = state !== undefined && ![state, 'unknown'].includes(pull.mergeable_state ?? state);
  return hasNewState || mark !== (await markOf(github, pull));
}

/** Asks, ever less often, until `isSettled` says so of the answer or the time is up. Gives the last answer. */
export async function poll<T>(
  patienceMs: number,
  ask: () => Promise<T>,
  isSettled: (answer: T) => boolean,
): Promise<T> {
  const giveUpAt = Date.now() + patienceMs;
  for (let pause = 250; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    const answer = await ask();
    if (isSettled(answer) || Date.now() >= giveUpAt) return answer;
    await sleep(Math.min(pause, giveUpAt - Date.now()));
  }
}

/** What only people can give. GitHub does not say which of it is missing. */
export function peopleNeeded(rules: BranchRules): string[] {
  return [
    rules.approvals > 0 ? plural(rules.approvals, 'approving review') : [],
    rules.needsCodeOwner ? "a code owner's approval" : [],
    rules.needsResolvedThreads ? 'resolved conversations' : [],
    rules.needsSignatures ? 'signed commits' : [],
  ].flat();
}

export function needsOf(rules: BranchRules): string {
  return peopleNeeded(rules).join(', ') || "a review, or what else the branch's rules demand";
}
