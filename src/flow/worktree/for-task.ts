// Makes a worker's worktree fit for the task that it has just entered.
import { type Checkout, operationUnderWay } from '../../git/layout';
import { pathsOfTask } from '../../guard/rights';
import type { Policy } from '../../policy/policy';
import type { Task } from '../../policy/task';
import { readSetup } from '../../state/slot-setup';
import { isProblem } from '../../support/problem';
import { hideLeftovers } from './leftovers';
import { prepareWorktree } from './prepare';
import { showZone } from './sparse';

/** Gives notes. A failure is one too: the task may be the very one that mends it. */
export async function fitForTask(
  checkout: Checkout,
  policy: Policy,
  task: Task,
  isUntouched: boolean,
): Promise<string[]> {
  const notes: string[] = [];
  if (operationUnderWay(checkout)) return notes;
  // In a worktree that a person made, the packages are that person's to install.
  const skipsSetup = !readSetup(checkout)?.key;
  try {
    await prepareWorktree(checkout, {
      policy,
      zone: task.zone,
      isUntouched,
      skipsSetup,
      say: (text) => notes.push(text),
    });
  } catch (error) {
    if (!isProblem(error)) throw error;
    notes.push(`This worktree is not fully prepared: ${error.message}`);
  }
  followZone(checkout, policy, task);
  return notes;
}

/** Shows all that the task may change, and hides what is nobody's work. */
export function followZone(checkout: Checkout, policy: Policy, task: Task): void {
  const shared = policy.roles.find(({ name }) => name === task.role)?.write ?? [];
  showZone(checkout, [...(task.zone ?? []), ...shared]);
  hideLeftovers(checkout, pathsOfTask(checkout, policy, task));
}
