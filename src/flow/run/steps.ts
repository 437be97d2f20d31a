// The steps that one client takes alone. Each counts as done by its receipt or by the queue, never by what it says.
import type { Checkout } from '../../git/layout';
import { readPlan } from '../../state/plan-file';
import { isFinished, type QueuedTask } from '../../state/queue/record';
import type { RunRecord } from '../../state/run-file';
import { Problem } from '../../support/problem';
import { shorten } from '../../support/text';
import type { Ending } from './clients';
import { mergesKey, type RunRole } from './schedule';

const UNATTENDED =
  'This run is unattended, so nobody can answer a question. If you cannot go on, say why with ' +
  'mault receipt --status blocked --summary "..." and stop.';

export function briefingFor(role: RunRole, { failures }: RunRecord, blocked: readonly QueuedTask[] = []): string {
  if (blocked.length > 0) {
    const instruction =
      'This time there is nothing to plan. These tasks are blocked, and you may widen and reopen each, once:';
    const asked = blocked.map(
      ({ id, escalation }) =>
        `- Task ${id}. Its worker's words, as a quotation: ${JSON.stringify(shorten(escalation?.reason ?? '', 1000))}`,
    );
    return [instruction, ...asked, '', UNATTENDED].join('\n');
  }
  if (role !== 'orchestrator' || failures === undefined) return UNATTENDED;
  const instruction =
    'The merged work fails. Read .mault/reports/test.md, if there is one, and add a task for each cause.';
  return `${instruction} What was reported, as a quotation: ${JSON.stringify(failures)}\n\n${UNATTENDED}`;
}

/** A worker's blocked receipt escalates its task, a tester's makes tasks, and one over blocked tasks leaves them so. Any other needs a person. */
export function blockOf({ client: { role, blocked }, receipt }: Ending): Problem | undefined {
  if (receipt?.status !== 'blocked' || role === 'worker' || role === 'tester' || blocked) return undefined;
  return new Problem(`${role} is blocked: ${receipt.summary}`, 'Settle that, then run mault run again.');
}

/** Notes in `run` what the client achieved, and says whether it finished. A Problem ends the run. */
export function settleStep(
  main: Checkout,
  run: RunRecord,
  ending: Ending,
  tasks: readonly QueuedTask[],
): boolean | Problem {
  const { client, receipt } = ending;
  const { role } = client;
  if (client.blocked) {
    // Those that it did reopen have had their turn, however it ended.
    const isOver = receipt !== undefined || ending.clean;
    const settled = client.blocked.filter(
      (id) => isOver || tasks.find((task) => task.id === id)?.state !== 'escalated',
    );
    run.referred = [...(run.referred ?? []), ...settled];
    return settled.length > 0;
  }
  if (role === 'orchestrator') {
    const hasWork = !tasks.every(isFinished);
    return (receipt !== undefined || (ending.clean && hasWork)) && settlePlanning(main, run, tasks);
  }
  if (!receipt) return false;
  if (role === 'compliance') {
    run.audited = mergesKey(tasks);
  } else if (receipt.status === 'done') {
    run.tested = mergesKey(tasks);
  } else {
    run.failures = receipt.summary;
    run.round++;
  }
  return true;
}

function settlePlanning(main: Checkout, run: RunRecord, tasks: readonly QueuedTask[]): true | Problem {
  const { failures } = run;
  const cure = 'Add tasks with mault task add, or talk it over in mault start orchestrator. Then run mault run again.';
  if (tasks.length === 0) return new Problem('the orchestrator made no tasks of the plan', cure);
  // Read now, since the orchestrator may have added notes to the plan.
  run.planned = readPlan(main)?.digest;
  run.failures = undefined;
  if (failures === undefined || !tasks.every(isFinished)) return true;
  return new Problem(`the orchestrator made no tasks of the tester's failures: ${failures}`, cure);
}
