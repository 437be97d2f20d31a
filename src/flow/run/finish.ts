import type { Checkout } from '../../git/layout';
import type { Policy } from '../../policy/policy';
import { statePath } from '../../state/places';
import { isFinished } from '../../state/queue/record';
import type { RunRecord } from '../../state/run-file';
import { storeText } from '../../state/stored';
import { Problem } from '../../support/problem';
import { listSome, plural } from '../../support/text';
import { auditMarkdown } from '../audit/markdown';
import { buildAudit } from '../audit/report';
import type { ListedTask } from '../queue/queue';

const REPORT = '.mault/reports/audit.md';

/** For a run with nothing left to start. Returns what it achieved, or throws why that is not everything. */
export function finishRun(main: Checkout, policy: Policy, run: RunRecord, tasks: readonly ListedTask[]): string {
  const left = tasks.filter((task) => !isFinished(task));
  if (left.length > 0) {
    const escalatedFirst = [...left].sort((a, b) => Number(b.state === 'escalated') - Number(a.state === 'escalated'));
    const message = `${plural(left.length, 'task')} cannot go on: ${listSome(escalatedFirst.map(obstacle), 5)}`;
    throw new Problem(message, 'Settle that with mault start supervisor, then run mault run again.');
  }
  const audit = buildAudit(main, policy, tasks);
  if (audit.tasks.length === 0) throw new Problem('no task was merged', 'Add tasks with mault task add.');
  storeText(statePath(main, 'reports', 'audit.md'), auditMarkdown(audit));
  const own = audit.tasks.filter(({ mergedAt }) => Date.parse(mergedAt) >= Date.parse(run.since));
  const findings = own.flatMap(({ id, findings }) => findings.map((finding) => `task ${id}: ${finding}`));
  if (findings.length > 0) throw new Problem(`the audit has findings: ${listSome(findings, 3)}`, `Read ${REPORT}.`);
  return `All is merged, tested and audited: ${plural(own.length, 'task')} in this run. The report is ${REPORT}.`;
}

function obstacle({ id, state, escalation, waitsFor, redBase }: ListedTask): string {
  if (state === 'escalated') return `${id} is escalated (${escalation?.reason})`;
  if (redBase) return `${id} waits for the base to be mended (${redBase.reason})`;
  return waitsFor[0] ? `${id} waits for ${waitsFor[0].text}` : `${id} is ${state}`;
}
