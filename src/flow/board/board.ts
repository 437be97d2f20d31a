import type { Checkout } from '../../git/layout';
import { worktreeRoots } from '../../git/worktrees';
import { mergeUnderWay } from '../../state/merge-steps';
import { readPlan } from '../../state/plan-file';
import { loadPolicy, shippedPolicy } from '../../state/policy-file';
import { readPruned } from '../../state/pruned';
import { lastReceipts, newestReceipts } from '../../state/receipts';
import { type RunRecord, readRun } from '../../state/run-file';
import { isLive } from '../../state/session';
import { nameOf } from '../../support/paths';
import { isProblem, messageOf } from '../../support/problem';
import { openQueue } from '../queue/open';
import type { ListedTask } from '../queue/queue';
import { Outages } from '../run/outage';
import { type Attempt, type BoardAgent, gatherAgents } from './agents';
import { CHAIN, type ChainFacts, type Position, positionOf } from './chain';
import { type Extras, extrasOf } from './extras';
import { GITHUB_REFRESH_MS, pathsToWatch, type Triggers } from './triggers';

const MOST_RECEIPTS = 20;

export type BoardTask = Pick<
  ListedTask,
  'id' | 'title' | 'state' | 'seq' | 'zone' | 'budget' | 'claimable' | 'abandoned' | 'waitsFor'
> & {
  /** What it waits for, in words. */
  note: string;
};

export interface Board extends Omit<Position, 'start'>, Extras {
  version: 1;
  repository: string;
  queue: 'local' | 'github';
  run?: {
    state: 'running' | 'crashed' | 'stopped' | 'finished';
    round: number;
    spentUsd: number;
    /** The clients whose spend is not in that. */
    uncounted?: RunRecord['uncounted'];
    reason?: string;
    /** The end of its wait for the API. */
    waitsUntil?: string;
  };
  merge?: { task: string; text: string };
  agents: BoardAgent[];
  tasks: BoardTask[];
  holds: { session?: string; kind: string; text: string; paths: string[] }[];
  escalations: { task?: string; role?: string; reason: string }[];
  /** What could not be read, with its cure. */
  problems: string[];
  watch: Triggers;
}

export async function gatherBoard(main: Checkout): Promise<Board> {
  const problems = new Set<string>();
  const noteProblem = (error: unknown) => {
    problems.add(isProblem(error) ? `${error.message}. ${error.cure}` : messageOf(error));
    return undefined;
  };
  const attempt: Attempt = (work) => {
    try {
      return work();
    } catch (error) {
      return noteProblem(error);
    }
  };
  const policy = attempt(() => loadPolicy(main, { keep: false })) ?? shippedPolicy();
  const tasks = (await attempt(() => openQueue(main, policy).list().catch(noteProblem))) ?? [];
  const agents = gatherAgents(main, policy, tasks, attempt);
  const record = attempt(() => readRun(main));
  const facts: ChainFacts = {
    plan: attempt(() => readPlan(main)),
    run: record,
    tasks,
    agents,
    lastReceipt: lastReceipts(main),
    prunedBefore: attempt(() => readPruned(main))?.before,
  };
  const { step, next } = positionOf(facts);
  const run = record && describeRun(record);
  const merge = attempt(() => mergeUnderWay(main));
  const { onward, ...extras } = extrasOf(facts, policy, attempt(() => newestReceipts(main, MOST_RECEIPTS)) ?? []);
  const nextInRun = run && NEXT_IN_RUN[run.state];
  const claimers = tasks.flatMap(({ holder }) => (holder && isLive(holder) ? holder : []));
  const processes = [...agents, ...claimers, merge, run?.state === 'running' ? record : undefined];
  return {
    version: 1,
    repository: nameOf(main.root),
    queue: policy.queue.backend,
    step,
    next: nextInRun ?? next,
    run,
    merge: merge && { task: merge.task, text: merge.text },
    agents,
    tasks: tasks.map(describeTask),
    holds: agents.flatMap(({ session, hold }) => (hold ? { session, ...hold } : [])),
    escalations: escalationsOf(facts),
    ...extras,
    onward: nextInRun ? { step: onward.step, next: nextInRun } : onward,
    watch: {
      paths: pathsToWatch(main, attempt(() => worktreeRoots(main.root)) ?? []),
      pids: processes.flatMap((one) => one?.pid ?? []),
      everyMs: policy.queue.backend === 'github' ? GITHUB_REFRESH_MS : undefined,
    },
    problems: [...problems],
  };
}

const NEXT_IN_RUN: Record<string, string> = {
  running: 'nothing: mault run starts each step',
  crashed: 'mault run, to carry on',
};

function describeRun(record: RunRecord): NonNullable<Board['run']> {
  const { ended, round, spentUsd, uncounted } = record;
  if (ended) return { state: ended.ok ? 'finished' : 'stopped', round, spentUsd, uncounted, reason: ended.reason };
  if (!isLive(record)) return { state: 'crashed', round, spentUsd, uncounted };
  return {
    state: 'running',
    round,
    spentUsd,
    uncounted,
    waitsUntil: new Outages(record).until ? record.waitsUntil : undefined,
  };
}

function describeTask(task: ListedTask): BoardTask {
  const { id, title, state, seq, zone, budget, claimable, abandoned, waitsFor } = task;
  return { id, title, state, seq, zone, budget, claimable, abandoned, waitsFor, note: noteOn(task) };
}

function noteOn({ state, waitsFor, abandoned, holder, failures }: ListedTask): string {
  if (waitsFor.length > 0) return `waits for ${waitsFor.map(({ text }) => text).join('; ')}`;
  switch (state) {
    case 'open':
      return 'waits for a worker';
    case 'claimed':
      return abandoned
        ? 'its worker is gone; a new one takes over'
        : `with ${holder?.session ?? nameOf(holder?.worktree ?? '')}`;
    case 'ready':
      return 'waits for review';
    case 'needs-fix':
      return `sent back: ${failures.at(-1)?.reason}`;
    case 'escalated':
      return 'waits for the supervisor';
    default:
      return '';
  }
}

function escalationsOf({ tasks, agents, lastReceipt }: ChainFacts): Board['escalations'] {
  const queued = tasks.filter(({ state }) => state === 'escalated');
  const byHand = agents.flatMap(({ task, role }) =>
    task && !tasks.some(({ id }) => id === task.id) ? (task.id ?? role) : [],
  );
  const roles = CHAIN.filter((role) => role !== 'worker');
  const receipts = [...new Set([...byHand, ...roles])].flatMap((name) => lastReceipt(name) ?? []);
  return [
    ...queued.map(({ id, escalation }) => ({ task: id, reason: escalation?.reason ?? '' })),
    ...receipts
      .filter(({ status }) => status === 'blocked')
      .map(({ task, role, summary }) => ({ task: task ?? undefined, role, reason: summary })),
  ];
}
