// What the hooks and the receipt have to do with the queue.
import type { Checkout } from '../../git/layout';
import type { Policy } from '../../policy/policy';
import type { Task } from '../../policy/task';
import { isHeldIn, isSameTask, whyNotHeld } from '../../state/queue/claims';
import type { QueuedTask } from '../../state/queue/record';
import { readTask } from '../../state/task-file';
import { isProblem } from '../../support/problem';
import { harmless, harmlessLines } from '../../support/terminal';
import { listSome } from '../../support/text';
import { inHookTime } from '../deadline';
import { currentTasks } from '../merge/missed-merges';
import { type Context, logTask, now } from './context';
import { shareWork } from './hand-in';
import { openContext } from './open';
import { Ranking } from './ranking';
import { escalated } from './transitions';

const MOST_TASKS = 3;
const MOST_OUTPUT_LINES = 7;

interface QueueNews {
  problems: string[];
  /** This checkout's own task if that was sent back; for a worker with no task, those that it would pull. */
  sentBack: string[];
}

export function queueNews(checkout: Checkout, policy: Policy, task: Task | undefined): Promise<QueueNews> {
  return inHookTime(async () => {
    try {
      const context = openContext(checkout, policy);
      return newsAmong(context, await currentTasks(context), task);
    } catch (error) {
      if (!isProblem(error)) throw error;
      return { problems: [harmless(`the queue cannot be read: ${error.message}. ${error.cure}`)], sentBack: [] };
    }
  });
}

function newsAmong(context: Context, tasks: QueuedTask[], task: Task | undefined): QueueNews {
  const own = task && tasks.find((queued) => isSameTask(task, queued));
  const ranking = new Ranking(context, tasks);
  const problems = own ? problemsOf(context, ranking, own) : zoneProblems(ranking, task);
  const isOwnWork = own && (own.state === 'needs-fix' || isHeldIn(context.checkout, context.policy, own));
  const pulled = isOwnWork ? [own] : ranking.ranked().filter(({ state }) => state === 'needs-fix');
  return { problems: problems.map(harmless), sentBack: tellFailures(pulled).map(harmlessLines) };
}

function problemsOf({ checkout, policy }: Context, ranking: Ranking, task: QueuedTask): string[] {
  const lost = whyNotHeld(checkout, policy, task);
  const waits = !lost || task.state === 'open' ? ranking.waitsOf(task) : [];
  const waiting = waits.map(({ text }) => `task ${task.id} waits for ${text}`);
  return lost ? [`${lost}. Do not work on it as it is; run: mault task claim`, ...waiting] : waiting;
}

/** For a task file written by hand, which the queue does not keep other workers away from. */
function zoneProblems(ranking: Ranking, task: Task | undefined): string[] {
  const others = ranking.inZoneOf({ id: '', zone: task?.zone ?? [] }).map(({ id, state }) => `task ${id} (${state})`);
  if (others.length === 0) return [];
  return [`your zone is not free: it overlaps that of ${listSome(others, 3)}. Tell the person before you change it.`];
}

/** The briefing has few lines to spare, so only the next task's output is told, and only its end. */
function tellFailures(tasks: readonly QueuedTask[]): string[] {
  const failed = tasks.flatMap(({ id, title, failures }) => failures.slice(-1).map((last) => ({ ...last, id, title })));
  return failed.slice(0, MOST_TASKS).map(({ id, title, reason, output }, index) => {
    const lines = index === 0 ? output.split('\n').filter((line) => line.trim() !== '') : [];
    const rest = lines.length > MOST_OUTPUT_LINES ? [`Its output ends so; all of it is in mault task show ${id}`] : [];
    return [`task ${id} (${title}) was sent back: ${reason}`, ...rest, ...lines.slice(-MOST_OUTPUT_LINES)].join('\n');
  });
}

/** For a blocked receipt. A task that the queue does not know, or that has gone on to others, is left as it is. */
export async function escalate(checkout: Checkout, policy: Policy, taskId: string, reason: string): Promise<void> {
  if (!/^\d+$/.test(taskId)) return;
  const context = openContext(checkout, policy);
  const inFile = taskIfReadable(checkout, policy);
  const task = await context.store.change((tasks) => {
    const before = tasks.find(({ id }) => id === taskId);
    if (!before || !(before.state === 'open' || isHeldIn(checkout, policy, before))) return undefined;
    if (inFile?.id === taskId && !isSameTask(inFile, before)) return undefined;
    return { ...before, ...escalated(reason), updatedAt: now() };
  });
  if (!task) return;
  logTask(context, task, `escalated: ${reason}`);
  shareWork(context, task);
}

/** A broken task file is one of the things that a worker can be blocked by. */
function taskIfReadable(checkout: Checkout, policy: Policy): Task | undefined {
  try {
    return readTask(checkout, policy);
  } catch (error) {
    if (isProblem(error)) return undefined;
    throw error;
  }
}
