import type { Checkout } from '../../git/layout';
import { pathsOfTask } from '../../guard/rights';
import type { Policy } from '../../policy/policy';
import type { Task } from '../../policy/task';
import { Zone } from '../../policy/zone';
import { isOver } from '../../rules/budget';
import type { QueuedTask } from '../../state/queue/record';
import { holdOf, type Session } from '../../state/session';
import { listSome, plural } from '../../support/text';

export interface Hold {
  kind: 'tamper' | 'stray' | 'budget';
  text: string;
  /** Those that it changed and should not have. */
  paths: string[];
}

/** A record keeps its hold until the agent's next call, though a person has given it the files or the budget since. */
export function lessGranted(
  session: Session,
  checkout: Checkout,
  policy: Policy,
  task: Task,
  tasks: readonly QueuedTask[],
): Session {
  const { strays = {}, overBudget: used } = session;
  const granted = new Zone(tasks.find(({ id }) => id === task.id)?.grants?.flatMap(({ zone = [] }) => zone) ?? []);
  const isGranted = (path: string) => granted.has(path) && pathsOfTask(checkout, policy, task)(path);
  return {
    ...session,
    strays: Object.fromEntries(Object.entries(strays).filter(([path]) => !isGranted(path))),
    overBudget: used && isOver(used, task.budget ?? {}) ? used : undefined,
  };
}

export function describeHold(session: Session): Hold | undefined {
  const kind = holdOf(session);
  const { tampered = [], strays = {}, overBudget = { files: 0, loc: 0 } } = session;
  const texts = {
    tamper: `changed ${listSome(tampered, 3)}; look, then run mault resume ${session.id}`,
    stray: `changed ${listSome(Object.keys(strays), 3)} outside its zone; lifts once that is undone`,
    budget: `is past its budget with ${plural(overBudget.files, 'file')} and ${plural(overBudget.loc, 'line')}; lifts once the change is smaller`,
  };
  const paths = { tamper: tampered, stray: Object.keys(strays), budget: [] };
  return kind && { kind, text: texts[kind], paths: paths[kind] };
}
