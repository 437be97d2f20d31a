import type { Usage } from '../git/diff';
import { type Budget, nameOfTask, type Task } from '../policy/task';
import { blockedReceipt, type Refusal } from './refusal';

const MEASURES = ['files', 'loc'] as const;

/** Whether usage has reached 80% of either limit. */
export function isNear(usage: Usage, budget: Budget): boolean {
  return MEASURES.some(
    (measure) => usage[measure] > 0 && usage[measure] * 5 >= (budget[measure] ?? Number.POSITIVE_INFINITY) * 4,
  );
}

export function isOver(usage: Usage, budget: Budget): boolean {
  return growsPast({ files: 0, loc: 0 }, usage, budget);
}

/** Whether a step from `before` to `after` adds to a measure that then stands past its limit. */
export function growsPast(before: Usage, after: Usage, budget: Budget): boolean {
  return MEASURES.some(
    (measure) => after[measure] > before[measure] && after[measure] > (budget[measure] ?? Number.POSITIVE_INFINITY),
  );
}

/** "4 of 5 files, 180 of 200 lines" */
export function describeUsage(usage: Usage, { files, loc }: Budget): string {
  const part = (used: number, limit: number | undefined, noun: string) =>
    limit === undefined ? [] : `${used} of ${limit} ${noun}`;
  return [part(usage.files, files, 'files'), part(usage.loc, loc, 'lines')].flat().join(', ');
}

export function budgetWarning(usage: Usage, task: Task): string {
  const figures = describeUsage(usage, task.budget ?? {});
  return `WARNING [budget] ${nameOfTask(task)} has used 80% or more of its budget: ${figures}. Keep the rest small, or ask for more: ${blockedReceipt('needs a larger budget')}`;
}

export function wouldPassBudget(path: string, after: Usage, task: Task): Refusal {
  return {
    rule: 'budget',
    needs: { budget: roomFor(after, task) },
    fact: `this change to ${path} would take ${nameOfTask(task)} past its budget, to ${describeUsage(after, task.budget ?? {})}.`,
    instead: `make it smaller, take back something else first, or ask for more: ${blockedReceipt('needs a larger budget')}`,
  };
}

export function pastBudget(usage: Usage, task: Task): Refusal {
  return {
    rule: 'hold.budget',
    needs: { budget: roomFor(usage, task) },
    fact: `${nameOfTask(task)} is past its budget: ${describeUsage(usage, task.budget ?? {})}. The session is held until it fits again.`,
    instead: `shrink the change with the edit tools, rm or git restore on your own files, or ask for more: ${blockedReceipt('needs a larger budget')}`,
  };
}

/** For each limit that is passed, one with a quarter to spare. */
function roomFor(usage: Usage, { budget = {} }: Task): Budget {
  const passed = (['files', 'loc'] as const).filter((limit) => usage[limit] > (budget[limit] ?? usage[limit]));
  return Object.fromEntries(passed.map((limit) => [limit, Math.ceil(usage[limit] * 1.25)]));
}
