import { setTimeout as sleep } from 'node:timers/promises';
import { isFinished } from '../../state/queue/record';
import { isProblem } from '../../support/problem';
import type { ListedTask, Queue } from '../queue/queue';
import type { RunOptions } from './options';
import type { Progress } from './progress';

const RETRY_MS = { local: 100, github: 2000 };
const MAX_FAILED_LOOKS = 6;

/** The queue as a run last saw it. Each change of a task's state is reported. */
export class QueueWatch {
  private failedLooks = 0;

  constructor(
    private readonly options: RunOptions,
    private readonly queue: Queue,
    private readonly progress: Progress,
    public tasks: ListedTask[],
  ) {
    progress.look(tasks);
  }

  /** False when it cannot be read just now. One failed request must not end the clients that are at work. */
  async look(): Promise<boolean> {
    const { report, signal, policy } = this.options;
    try {
      this.tasks = await this.queue.list();
      this.failedLooks = 0;
    } catch (error) {
      if (!isProblem(error) || ++this.failedLooks === MAX_FAILED_LOOKS) throw error;
      report({ kind: 'note', text: `The queue cannot be read, and is tried again: ${error.message}` });
      // The usual pause ends at once while a client has ended, so this one is of its own.
      await sleep(this.failedLooks ** 2 * RETRY_MS[policy.queue.backend], undefined, { signal }).catch(() => {});
      return false;
    }
    for (const { id, state, title, failures, escalation } of this.progress.look(this.tasks)) {
      const why = state === 'needs-fix' ? failures.at(-1)?.reason : state === 'escalated' && escalation?.reason;
      const count = `${this.tasks.filter(isFinished).length}/${this.tasks.length}`;
      const text = `[${count}] task ${id} is ${state}: ${title}${why ? ` (${why})` : ''}`;
      report({ kind: 'task', task: id, state, text });
    }
    return true;
  }

  /** Once the clients have been ended, for the summary. It must not hold the end up, so GitHub is not asked. */
  async lastLook(): Promise<void> {
    if (this.options.policy.queue.backend === 'local') this.tasks = await this.queue.list().catch(() => this.tasks);
  }
}
