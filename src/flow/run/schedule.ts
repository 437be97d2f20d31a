// Which clients a run needs now. No I/O.
import { isFinished, type QueuedTask } from '../../state/queue/record';
import type { RunRecord } from '../../state/run-file';
import { digest } from '../../support/digest';
import type { ListedTask } from '../queue/queue';

export const RUN_ROLES = ['orchestrator', 'worker', 'review', 'tester', 'compliance'] as const;
export type RunRole = (typeof RUN_ROLES)[number];

/** Changes with every merge, so a test or an audit is tied to what it saw. */
export function mergesKey(tasks: readonly QueuedTask[]): string {
  return digest(tasks.flatMap(({ id, state, merged }) => (state === 'done' ? `${id}@${merged?.commit}` : [])).join());
}

export interface Situation {
  tasks: readonly ListedTask[];
  workers: number;
  /** The checksum of the plan, when there is one. */
  plan?: string;
  /** Blocked tasks that are due to go to an orchestrator. */
  blocked: readonly QueuedTask[];
  /** Ready tasks that cannot merge before the base is mended. */
  waitingForBase: readonly QueuedTask[];
}

/** Those that a worker has given up for want of something, unless an orchestrator has had them already. */
export function blockedTasks({ referred = [] }: RunRecord, tasks: readonly QueuedTask[]): QueuedTask[] {
  return tasks.filter(
    ({ id, state, escalation }) => state === 'escalated' && escalation?.isBlocked && !referred.includes(id),
  );
}

export function needsPlanning(run: RunRecord, plan: string | undefined): boolean {
  return run.failures !== undefined || (plan !== undefined && plan !== run.planned);
}

export function rolesNeeded(run: RunRecord, situation: Situation): RunRole[] {
  const { tasks, plan } = situation;
  const isAlone = run.clients.length === 0;
  if (needsPlanning(run, plan)) return isAlone ? ['orchestrator'] : [];
  if (!tasks.every(isFinished)) {
    // Half a plan must not be worked on: a later task may be one that the others should wait for.
    const isPlanning = run.clients.some(({ role, blocked }) => role === 'orchestrator' && !blocked);
    return isPlanning ? [] : forQueue(run, situation);
  }
  if (!isAlone || !tasks.some(({ state }) => state === 'done')) return [];
  if (run.tested !== mergesKey(tasks)) return ['tester'];
  return run.audited === mergesKey(tasks) ? [] : ['compliance'];
}

function forQueue({ clients }: RunRecord, { tasks, workers, blocked, waitingForBase }: Situation): RunRole[] {
  const running = clients.filter(({ role }) => role === 'worker');
  const aboutToClaim = running.filter(({ session }) => !tasks.some(({ holder }) => holder?.session === session));
  const unattended = tasks.filter(({ claimable }) => claimable).length - aboutToClaim.length;
  const more = Math.max(0, Math.min(workers - running.length, unattended));
  const isReviewable = (task: QueuedTask) =>
    task.state === 'ready' && !task.awaits && !task.fault && !waitingForBase.includes(task);
  const single: RunRole[] = [
    ...(blocked.length > 0 ? (['orchestrator'] as const) : []),
    ...(tasks.some(isReviewable) ? (['review'] as const) : []),
  ];
  return [
    ...single.filter((role) => !clients.some((client) => client.role === role)),
    ...Array<RunRole>(more).fill('worker'),
  ];
}

const SMALLEST_SHARE_USD = 0.01;

/**
 * What one more client may spend, such that all together stay within `maxUsd`; undefined when too little is left.
 * Workers and review run side by side, so they leave a share for each client that may still start.
 */
export function shareOf(run: RunRecord, role: RunRole, workers: number, maxUsd: number): number | undefined {
  const promised = run.clients.reduce((sum, client) => sum + (client.maxUsd ?? 0), 0);
  const left = maxUsd - run.spentUsd - promised;
  const isBeside = role === 'worker' || role === 'review' || run.clients.length > 0;
  const shares = isBeside ? Math.max(1, workers + 1 - run.clients.length) : 1;
  return left >= Math.min(SMALLEST_SHARE_USD, maxUsd / 100) ? left / shares : undefined;
}
