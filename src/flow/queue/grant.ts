// More room for a task, with a note of who gave it.
import { describeWish, validWish, type Wish, widened } from '../../policy/wish';
import type { QueuedTask } from '../../state/queue/record';
import { Problem } from '../../support/problem';
import { type Context, now, record, update } from './context';
import { demandEditable, refreshTaskFile } from './define';
import { Order } from './order';

/** The task keeps its state: one that is escalated must still be reopened. */
export async function grantTask(context: Context, id: string, typed: Wish): Promise<QueuedTask> {
  const wish = validWish(typed, context.policy);
  const task = await update(context, id, (before, tasks) => {
    demandEditable(context, before);
    if (before.fault) throw new Problem(`the issue of task ${id} is faulty: ${before.fault}`, 'Correct it first.');
    const { zone = [], budget = {} } = widened(before, wish);
    const order = new Order(context, tasks);
    for (const glob of wish.zone ?? []) {
      const [other] = order.inZoneOf({ id, zone: [glob, ...zone.filter((one) => one.startsWith('!'))] });
      if (!other) continue;
      throw new Problem(
        `${glob} is not granted: task ${other.id} (${other.title}) has it out, and is ${other.state}`,
        `Wait until task ${other.id} is merged, or take the path out of its zone: mault task edit ${other.id} --zone ...`,
      );
    }
    return { zone, budget, grants: [...(before.grants ?? []), { at: now(), by: context.agent, ...wish }] };
  });
  refreshTaskFile(context, task);
  record(context, task, `granted by ${context.agent.role ?? 'a person'}: ${describeWish(wish)}`);
  return task;
}
