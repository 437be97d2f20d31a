// Tells work that moves from work that goes in circles, by the queue alone.
import type { QueuedTask } from '../../state/queue/record';
import type { Ending } from './clients';

/** This many clients of one role in a row, and nothing to show for it, is enough. */
export const MAX_IDLE_CLIENTS = 3;

export class Progress {
  /** Every state that a task has been in. Going back to one, as a claim and a release do, is no progress. */
  private readonly reached = new Set<string>();
  private readonly states = new Map<string, string>();
  private readonly reachedAtStart = new Map<string, number>();
  private readonly idle = new Map<string, Ending[]>();

  /** Returns the tasks whose state has changed since the last look. */
  look<Task extends QueuedTask>(tasks: readonly Task[]): Task[] {
    const before = this.reached.size;
    const changed = tasks.filter(({ id, state }) => this.states.get(id) !== state);
    for (const { id, state, failures, grants, redBase, awaits } of tasks) {
      this.states.set(id, state);
      this.reached.add(`${id} ${state} ${failures.length} ${grants?.length} ${redBase?.commit} ${awaits?.mark}`);
    }
    if (this.reached.size > before) this.idle.clear();
    return changed;
  }

  started(session: string): void {
    this.reachedAtStart.set(session, this.reached.size);
  }

  /** Whether the queue moved while that client ran. One that an earlier run started gets the benefit of the doubt. */
  movedDuring(session: string): boolean {
    return this.reached.size > (this.reachedAtStart.get(session) ?? -1);
  }

  noteIdle(ending: Ending): void {
    this.idle.set(ending.client.role, [...(this.idle.get(ending.client.role) ?? []), ending]);
  }

  /** The last of the role's idle clients, once there have been too many. */
  gaveUpOn(role: string): Ending | undefined {
    const endings = this.idle.get(role) ?? [];
    return endings.length >= MAX_IDLE_CLIENTS ? endings.at(-1) : undefined;
  }

  isRetry(role: string): boolean {
    return this.idle.has(role);
  }
}
