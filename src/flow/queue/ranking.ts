// Which task comes next, and what the others wait for.
import { zonesOverlap } from '../../policy/overlap';
import { isFinished, isOut, type QueuedTask } from '../../state/queue/record';
import { HOST_STYLE } from '../../support/paths';
import { listSome } from '../../support/text';
import type { Context } from './context';
import { isAbandoned } from './holders';
import type { ListedTask, Wait } from './queue';

const MOST_NAMED = 10;

type Zoned = Pick<QueuedTask, 'id' | 'zone'>;

/** The tasks of one moment, indexed so that asking about each of thousands stays cheap. */
export class Ranking {
  private readonly byId: Map<string, QueuedTask>;
  private readonly out: QueuedTask[];
  /** The unfinished tasks of the lowest sequence that has any. */
  private readonly front: QueuedTask[];

  constructor(
    private readonly context: Context,
    private readonly tasks: readonly QueuedTask[],
  ) {
    this.byId = new Map(tasks.map((task) => [task.id, task]));
    this.out = tasks.filter(isOut);
    const unfinished = tasks.filter((task) => !isFinished(task));
    const lowest = unfinished.reduce((least, { seq }) => Math.min(least, seq), Number.POSITIVE_INFINITY);
    this.front = unfinished.filter(({ seq }) => seq === lowest);
  }

  /** Work that was sent back, then work that was abandoned, then the lowest sequence, oldest first. */
  ranked(): QueuedTask[] {
    const rank = ({ state }: QueuedTask) => ['needs-fix', 'claimed', 'open'].indexOf(state);
    return this.tasks.toSorted((a, b) => rank(a) - rank(b) || a.seq - b.seq);
  }

  next(): QueuedTask | undefined {
    return this.ranked().find((task) => this.isClaimable(task));
  }

  /** A task that is out has its zone and its turn already: making it wait could lock it with one that needs that zone. */
  isClaimable(task: QueuedTask): boolean {
    if (task.state === 'open')
      return this.waitsForTurn(task).length === 0 && !this.out.some((other) => clash(task, other));
    return !task.fault && (task.state === 'needs-fix' || isAbandoned(this.context, task));
  }

  listed(task: QueuedTask): ListedTask {
    const waitsFor = task.state === 'open' ? this.waitsOf(task) : isOut(task) ? waitsWhileOut(task) : [];
    const claimable = task.state === 'open' ? waitsFor.length === 0 : this.isClaimable(task);
    return { ...task, waitsFor, abandoned: isAbandoned(this.context, task), claimable };
  }

  waitsOf(task: QueuedTask): Wait[] {
    return [
      ...this.waitsForTurn(task),
      ...waitFor('zone', idsOf(this.inZoneOf(task)), (named) => `the zone of ${named}`),
    ];
  }

  /** The other tasks that are out and could touch one of this task's paths. */
  inZoneOf(task: Zoned): QueuedTask[] {
    return this.out.filter((other) => clash(task, other));
  }

  private waitsForTurn(task: QueuedTask): Wait[] {
    const { seq, after } = task;
    const lowest = this.front[0]?.seq ?? seq;
    const unfinished = after.flatMap((id) => this.byId.get(id) ?? []).filter((other) => !isFinished(other));
    const unknown = after.filter((id) => !this.byId.has(id));
    return [
      ...faultOf(task),
      ...waitFor('sequence', lowest < seq ? idsOf(this.front) : [], (named) => `sequence ${lowest} (${named})`),
      ...waitFor('after', idsOf(unfinished), (named) => named),
      ...waitFor('after', unknown, (named) => `${named}, which the queue does not have`),
    ];
  }
}

function faultOf({ fault }: QueuedTask): Wait[] {
  return fault ? [{ reason: 'fault', tasks: [], text: `its issue to be corrected: ${fault}` }] : [];
}

function waitsWhileOut(task: QueuedTask): Wait[] {
  return [...faultOf(task), ...(task.awaits ? [{ reason: 'github' as const, tasks: [], text: task.awaits.text }] : [])];
}

function clash(task: Zoned, other: Zoned): boolean {
  return other.id !== task.id && zonesOverlap(task.zone, other.zone, HOST_STYLE.ignoreCase);
}

function waitFor(reason: Wait['reason'], ids: string[], words: (named: string) => string): Wait[] {
  if (ids.length === 0) return [];
  const named = `${ids.length === 1 ? 'task' : 'tasks'} ${listSome(ids, 3)}`;
  return [{ reason, tasks: ids.slice(0, MOST_NAMED), text: words(named) }];
}

function idsOf(tasks: readonly QueuedTask[]): string[] {
  return tasks.map(({ id }) => id);
}

/** The ids along a chain of waiting that leads from `start` back to it, through `after` and through sequences. */
export function cycleThrough(start: QueuedTask, tasks: readonly QueuedTask[]): string[] | undefined {
  const unfinished = [start, ...tasks.filter((task) => task.id !== start.id && !isFinished(task))];
  const chains = new Map([[start, [start.id]]]);
  for (const [task, chain] of chains) {
    const awaited = unfinished.filter((other) => other.seq < task.seq || task.after.includes(other.id));
    if (awaited.includes(start)) return [...chain, start.id];
    for (const other of awaited) if (!chains.has(other)) chains.set(other, [...chain, other.id]);
  }
  return undefined;
}
