// More room for a task, with a note of who gave it.

import { zonesOverlap } from '../../policy/overlap';
import { describeWish, validWish, type Wish, widened } from '../../policy/wish';
import { isOut, type QueuedTask } from '../../state/queue/record';
import { HOST_STYLE } from '../../support/paths';
import { Problem } from '../../support/problem';
import { type Context, logTask, now, update } from './context';
import { demandEditable, refreshTaskFile } from './define';

/** The task keeps its state: one that is escalated must still be reopened. */
export async function grantTask(context: Context, id: string, typed: Wish): Promise<QueuedTask> {
  const wish = validWish(typed, context.policy);
  const task = await update(context, id, (before, tasks) => {
    demandEditable(context, before);
    if (before.fault) throw new Problem(`the issue of task ${id} is faulty: ${before.fault}`, 'Correct it first.');
    const { zone = [], budget = {} } = widened(before, wish);
    // An orchestrator has one go at a blocked task, which will wait for its zone like any open one.
    const willWait = before.state === 'escalated' && context.agent.role !== undefined;
    if (!willWait) demandFree(tasks.filter(isOut), { id, zone }, wish);
    return { zone, budget, grants: [...(before.grants ?? []), { at: now(), by: context.agent, ...wish }] };
  });
  refreshTaskFile(context, task);
  logTask(context, task, `granted by ${context.agent.role ?? 'a person'}: ${describeWish(wish)}`);
  return task;
}

/** Throws if one of the tasks that are `out` has a path that the wish would add to `own`. */
export function demandFree(out: readonly QueuedTask[], own: Pick<QueuedTask, 'id' | 'zone'>, wish: Wish): void {
  const cuts = own.zone.filter((glob) => glob.startsWith('!'));
  for (const glob of wish.zone ?? []) {
    const other = out.find(
      ({ id, zone }) => id !== own.id && zonesOverlap([glob, ...cuts], zone, HOST_STYLE.ignoreCase),
    );
    if (!other) continue;
    throw new Problem(
      `${glob} is not granted: task ${other.id} (${other.title}) has it out, and is ${other.state}`,
      `Wait until task ${other.id} is merged, or take the path out of its zone: mault task edit ${other.id} --zone ...`,
    );
  }
}
