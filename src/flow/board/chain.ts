// Where the chain stands, from the plan, the queue and the receipts. No I/O.
import { PLAN_FILE, type Plan } from '../../state/plan-file';
import { isFinished } from '../../state/queue/record';
import type { Receipt } from '../../state/receipts';
import type { RunRecord } from '../../state/run-file';
import type { ListedTask } from '../queue/queue';
import { mergesKey } from '../run/schedule';
import type { BoardAgent } from './agents';

export const CHAIN = ['planner', 'orchestrator', 'worker', 'review', 'tester', 'compliance'] as const;

export interface Position {
  step: (typeof CHAIN)[number] | 'supervisor' | 'done';
  /** What a person does next. */
  next: string;
  /** The role to start for that, unless the step is under way or is a person's own. */
  start?: string;
}

export interface ChainFacts {
  plan?: Plan;
  run?: RunRecord;
  tasks: readonly ListedTask[];
  agents: readonly BoardAgent[];
  lastReceipt(taskOrRole: string): Receipt | undefined;
  /** Receipts from before then may be gone. */
  prunedBefore?: string;
}

const SUPERVISOR: Position = { step: 'supervisor', next: 'mault start supervisor', start: 'supervisor' };

export function positionOf(facts: ChainFacts): Position {
  const { tasks, agents } = facts;
  const isAtWork = (role: string) => agents.some((agent) => agent.live && agent.role === role);
  const at = (step: (typeof CHAIN)[number], next = `mault start ${step}`): Position => {
    const hasMoreWork = step === 'review' && tasks.some((task) => !isFinished(task) && task.state !== 'ready');
    const following = hasMoreWork ? 'worker' : CHAIN[CHAIN.indexOf(step) + 1];
    const then = following ? `mault start ${following}` : 'mault audit';
    return isAtWork(step) ? { step, next: `once the ${step} has finished, ${then}` } : { step, next, start: step };
  };
  if (!tasks.every(isFinished)) return isAtWork('orchestrator') ? at('orchestrator') : inQueue(tasks, at);
  if (agents.some(({ task, role }) => task && role === 'worker')) return byHand(facts);
  if (isAtWork('planner')) return { step: 'planner', next: `approve ${PLAN_FILE}, then mault start orchestrator` };
  if (isUnplanned(facts)) return at('orchestrator', `approve ${PLAN_FILE}, then mault start orchestrator or mault run`);
  return tasks.some(({ state }) => state === 'done') ? afterMerges(facts, at) : at('planner');
}

type At = (step: (typeof CHAIN)[number], next?: string) => Position;

function inQueue(tasks: readonly ListedTask[], at: At): Position {
  if (tasks.some(({ state }) => state === 'ready')) return at('review');
  if (tasks.some(({ claimable }) => claimable)) return { step: 'worker', next: 'mault start worker', start: 'worker' };
  if (tasks.some(({ state }) => state === 'claimed'))
    return { step: 'worker', next: 'once a task is ready, mault start review' };
  return SUPERVISOR;
}

/** Task files written by hand have no queue behind them. */
function byHand({ agents, lastReceipt }: ChainFacts): Position {
  const statuses = agents.flatMap(({ task, role }) => (task ? (lastReceipt(task.id ?? role)?.status ?? 'open') : []));
  if (statuses.includes('open')) return { step: 'worker', next: 'the worker finishes with mault receipt' };
  if (statuses.includes('blocked')) return SUPERVISOR;
  return { step: 'review', next: 'review and merge the branch, then remove .mault/current-task.json' };
}

function isUnplanned({ plan, run, tasks }: ChainFacts): boolean {
  if (!plan || plan.digest === run?.planned) return false;
  return !tasks.some(({ updatedAt }) => Date.parse(updatedAt) >= plan.writtenAt);
}

function afterMerges({ tasks, run, lastReceipt, prunedBefore = '' }: ChainFacts, at: At): Position {
  const times = tasks.flatMap(({ state, finishedAt, updatedAt }) =>
    state === 'done' ? (finishedAt ?? updatedAt) : [],
  );
  const lastMerge = times.sort().at(-1) ?? '';
  const since = (role: string) => {
    const receipt = lastReceipt(role);
    return receipt && receipt.time >= lastMerge ? receipt.status : undefined;
  };
  const done: Position = { step: 'done', next: 'read the report with mault audit, or mault start planner' };
  if (run?.audited === mergesKey(tasks) || lastMerge < prunedBefore) return done;
  if (since('tester') === 'blocked') return at('orchestrator', "mault start orchestrator, for the tester's failures");
  if (!since('tester')) return at('tester');
  return since('compliance') === 'done' ? done : at('compliance');
}
