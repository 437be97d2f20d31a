import { commitOf } from '../../git/base';
import { type Checkout, currentBranch } from '../../git/layout';
import type { Policy } from '../../policy/policy';
import { PLAN_FILE, type Plan, readPlan } from '../../state/plan-file';
import { committedPolicy, committedPolicyText, loadPolicy, policyText } from '../../state/policy-file';
import { isFinished, type QueuedTask } from '../../state/queue/record';
import { readReceipts } from '../../state/receipts';
import { type RunRecord, readRun, withRunLock, writeRun } from '../../state/run-file';
import { isLive } from '../../state/session';
import { Problem } from '../../support/problem';
import { birthOf } from '../../support/processes';
import { baseOf } from '../queue/context';

/** Makes this process the repository's one run, carrying on from the last. */
export function beginRun(main: Checkout, tasks: readonly QueuedTask[]): RunRecord {
  const plan = readPlan(main);
  const isPlannedByHand = plan !== undefined && tasks.length > 0 && hasOrchestratorReceipt(main, plan);
  return withRunLock(main, () => {
    const last = readRun(main);
    if (last && !last.ended && isLive(last)) {
      throw new Problem(`a run is already under way here, as process ${last.pid}`, 'Follow it: mault status --watch');
    }
    if (!plan && tasks.every(isFinished) && (!last || tasks.length === 0)) {
      const cure = 'Write one with mault start planner, or add tasks with mault task add.';
      throw new Problem(`there is no plan in ${PLAN_FILE}, and no task waits in the queue`, cure);
    }
    const run = { ...carriedOver(last, plan), pid: process.pid, birth: birthOf(process.pid) };
    if (isPlannedByHand) run.planned = plan.digest;
    writeRun(main, run);
    return run;
  });
}

/** After a crash the limits go on counting. A person who starts a run that had ended grants them afresh. */
function carriedOver(last: RunRecord | undefined, plan: Plan | undefined): Omit<RunRecord, 'pid'> {
  const fresh = {
    since: new Date().toISOString(),
    round: 1,
    spentUsd: 0,
    clients: [],
    waitsUntil: undefined,
    uncounted: undefined,
  };
  if (!last) return fresh;
  if (!last.ended) return last;
  const isSameWork = !last.ended.ok && plan?.digest === last.planned;
  return { ...last, ...fresh, clients: last.clients, ended: undefined, since: isSameWork ? last.since : fresh.since };
}

function hasOrchestratorReceipt(main: Checkout, plan: Plan): boolean {
  const receipt = readReceipts(main).findLast(({ role }) => role === 'orchestrator');
  return receipt?.status === 'done' && Date.parse(receipt.time) >= plan.writtenAt;
}

/** The policy that the run goes by: the main checkout's if that is on the base, else the base's own. */
export function policyForRun(main: Checkout): { policy: Policy; base: string; text: string } {
  if (!commitOf(main.root, 'HEAD')) throw new Problem('this repository has no commit', 'Make a first commit.');
  const own = loadPolicy(main);
  const base = baseOf({ checkout: main, policy: own });
  const text = currentBranch(main) === base ? undefined : committedPolicyText(main, base);
  const policy = text === undefined ? own : (committedPolicy(main, base) ?? own);
  return { policy, base, text: text ?? policyText(main) };
}
