// Why a run is not doing more. No I/O.
import type { RunRecord } from '../../state/run-file';
import { plural } from '../../support/text';
import type { ListedTask } from '../queue/queue';
import type { Situation } from './schedule';

export interface RunWait {
  task?: string;
  /** The same for as long as the cause is, while the text may name other tasks. */
  key: string;
  text: string;
}

export function waitsOf({ clients }: RunRecord, { tasks, workers, waitingForBase }: Situation): RunWait[] {
  const running = clients.filter(({ role }) => role === 'worker');
  const busy = running.filter(({ session }) => tasks.some(({ holder }) => holder?.session === session));
  const claimable = tasks.filter((task) => task.claimable).length;
  const text = `Waiting for a free worker: ${plural(claimable, 'task')}, with --workers ${workers}`;
  const forWorker = claimable > 0 && busy.length >= workers ? [{ key: 'workers', text }] : [];
  const ofTasks = tasks.flatMap((task) => {
    const isOurs = clients.some(({ session }) => session === task.holder?.session);
    const [cause, what] = causeOf(task, isOurs, waitingForBase.includes(task)) ?? [];
    return cause ? { task: task.id, key: `${task.id} ${cause}`, text: `Task ${task.id} waits for ${what}` } : [];
  });
  return [...forWorker, ...ofTasks];
}

function causeOf(task: ListedTask, isOurs: boolean, isBaseRed: boolean): [cause: string, what: string] | undefined {
  const { state, abandoned, holder, awaits, waitsFor, redBase } = task;
  if (awaits) return [awaits.text, awaits.text];
  if (isBaseRed) return ['base', `the base to be mended: ${redBase?.reason}`];
  if (state === 'claimed' && !abandoned && !isOurs)
    return ['holder', `${holder?.session ?? holder?.worktree}, which is not of this run`];
  if (waitsFor.length === 0) return undefined;
  return [waitsFor.map(({ reason }) => reason).join(), waitsFor.map(({ text }) => text).join('; ')];
}
