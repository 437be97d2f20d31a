import type { Checkout } from '../../git/layout';
import type { Policy } from '../../policy/policy';
import type { QueuedTask } from '../../state/queue/record';
import { isProblem } from '../../support/problem';

export interface Cleaning {
  main: Checkout;
  policy: Policy;
  tasks: readonly QueuedTask[];
  bases: readonly [string, ...string[]];
  /** The root of the checkout that the command is run in. */
  here: string;
  isDryRun: boolean;
}

export interface Item {
  kind: 'worktree' | 'branch';
  /** A worktree's path, or a branch's name. */
  name: string;
  /** Why it stays; absent for what is removed. */
  why?: string;
}

/** `remove` gives its reason for not removing. What git cannot look into or remove stays too, and the rest goes on. */
export function attemptRemoval(kind: Item['kind'], name: string, remove: () => string | undefined): Item {
  try {
    return { kind, name, why: remove() };
  } catch (error) {
    if (isProblem(error)) return { kind, name, why: error.message };
    throw error;
  }
}
