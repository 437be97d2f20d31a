import { endGitRunsBy } from '../git/run';

/** Under what a hook allows, so that it can still say why it has no answer. */
const HOOK_TIME_MS = 17_000;

let deadline = Number.POSITIVE_INFINITY;

/** How long something that would wait `wanted` milliseconds may wait. */
export function timeFor(wanted: number): number {
  return Math.max(1, Math.min(wanted, deadline - Date.now()));
}

/** Ends every git run, request and wait for a lock inside `work` in time for a hook to answer. */
export async function inHookTime<T>(work: () => Promise<T>): Promise<T> {
  endBy(Date.now() + HOOK_TIME_MS);
  try {
    return await work();
  } finally {
    endBy(Number.POSITIVE_INFINITY);
  }
}

function endBy(time: number): void {
  deadline = time;
  endGitRunsBy(time);
}
