// One merged task, judged again from git and the signed receipts. The queue's own record is only a claim.
import type { Usage } from '../../git/diff';
import { commitMessage, treeOf } from '../../git/history';
import type { Policy } from '../../policy/policy';
import type { Budget } from '../../policy/task';
import type { Evidence, QueuedTask } from '../../state/queue/record';
import type { Receipt } from '../../state/receipts';
import { listSome, plural } from '../../support/text';
import { type Measure, measure, nameStrays } from '../merge/limits';

/** `none`: there was nothing to hold. `pruned`: it held when its record was removed. `unverified`: it is not in this clone. */
export type Result = 'held' | 'failed' | 'none' | 'pruned' | 'unverified';

interface Verdict {
  result: Result;
  finding?: string;
}

export interface AuditedTask {
  id: string;
  title: string;
  mergedAt: string;
  commit?: string;
  mergedBy?: Evidence['by'];
  token?: string;
  sentBack: number;
  /** As git counts them in the merged commit. */
  files?: number;
  lines?: number;
  limits: Budget;
  receipt: Result;
  zone: Result;
  budget: Result;
  checks: Result;
  findings: string[];
}

export interface Sources {
  root: string;
  policy: Policy;
  policyAt(commit: string): Policy | undefined;
  isOnBase(commit: string, base: string | undefined): boolean;
  receipts: ReadonlyMap<string, Receipt>;
  prunedTokens: ReadonlySet<string>;
  /** Other clones work the same queue, and keep their own receipts. */
  isShared: boolean;
}

const HELD: Verdict = { result: 'held' };
const UNVERIFIED: Verdict = { result: 'unverified' };

function failed(finding: string): Verdict {
  return { result: 'failed', finding };
}

export function auditTask(task: QueuedTask, sources: Sources): AuditedTask {
  const { id, title, merged } = task;
  const known = {
    id,
    title,
    mergedAt: task.finishedAt ?? task.updatedAt,
    sentBack: task.failures.length,
    limits: task.budget,
  };
  if (!merged) {
    const findings = ['it is marked done, but no merge was recorded'];
    return { ...known, receipt: 'failed', zone: 'unverified', budget: 'unverified', checks: 'unverified', findings };
  }
  const isOnBase = sources.isOnBase(merged.commit, task.base);
  const measured = isOnBase ? measureMerge(sources, task, merged) : undefined;
  const usage = measured?.usage;
  const receipt = receiptVerdict(task, merged, sources);
  const zone = zoneVerdict(merged, measured);
  const budget = budgetVerdict(task.budget, merged, usage);
  const checks = checksVerdict(task, merged);
  const misplaced = isOnBase ? [] : [`its commit ${merged.commit.slice(0, 12)} is not on the base branch`];
  return {
    ...known,
    commit: merged.commit,
    mergedBy: merged.by,
    token: merged.receipt,
    files: usage?.files,
    lines: usage?.loc,
    receipt: receipt.result,
    zone: zone.result,
    budget: budget.result,
    checks: checks.result,
    findings: [
      ...misplaced,
      ...miscounts(merged, usage),
      ...[receipt, zone, budget, checks].flatMap(({ finding }) => finding ?? []),
    ],
  };
}

/** Undefined in a shallow clone that lacks the commit's parent. A policy that has changed since makes no finding. */
function measureMerge({ root, policy, policyAt }: Sources, task: QueuedTask, merged: Evidence): Measure | undefined {
  const { commit, files } = merged;
  // A task whose work the base had already makes no commit, and is recorded at someone else's.
  const isEmpty = files === 0 && !commitMessage(root, commit).split('\n').includes(`Mault-Task: ${task.id}`);
  const before = isEmpty ? commit : treeOf(root, merged.onto ?? `${commit}^`);
  if (before === undefined) return undefined;
  const holds = (one: Measure) => one.strays.length + miscounts(merged, one.usage).length === 0 && !one.excess;
  const today = measure(root, policy, task, before, commit);
  const earlier = holds(today) ? undefined : policyAt(before);
  const then = earlier && measure(root, earlier, task, before, commit);
  return then && holds(then) ? then : today;
}

/** A pull request may be counted as it stood before its merge, so only a local merge must agree to the line. */
function miscounts({ pull, files, lines }: Evidence, usage: Usage | undefined): string[] {
  if (!usage || pull !== undefined || (usage.files === files && usage.loc === lines)) return [];
  const size = (fileCount: number, lineCount: number) =>
    `${plural(fileCount, 'file')} and ${plural(lineCount, 'line')}`;
  return [`its record says ${size(files, lines)}, but its commit has ${size(usage.files, usage.loc)}`];
}

function receiptVerdict(task: QueuedTask, { receipt: token }: Evidence, sources: Sources): Verdict {
  if (token === undefined) return failed('it was merged without a receipt');
  const receipt = sources.receipts.get(token);
  if (!receipt && sources.prunedTokens.has(token)) return { result: 'pruned' };
  if (!receipt) return sources.isShared ? UNVERIFIED : failed(`its receipt ${token} is missing or was altered`);
  if (receipt.task !== task.id) return failed('its receipt is for another task');
  const isDone = receipt.status === 'done' && receipt.checks.every(({ exitCode }) => exitCode === 0);
  if (!isDone) return failed('its receipt does not say that the work is done');
  // Git forgets a submitted commit some weeks after its branch is deleted.
  const tree = task.submitted && treeOf(sources.root, task.submitted.commit);
  return tree && tree !== receipt.fingerprint ? failed('its receipt is for other code than was submitted') : HELD;
}

function zoneVerdict({ zoneHeld }: Evidence, measured: Measure | undefined): Verdict {
  const outside = measured ? nameStrays(measured) : [];
  if (outside.length > 0) return failed(`it changed ${listSome(outside, 5)}, outside its zone`);
  if (!zoneHeld) return failed('the merge recorded changes outside its zone');
  return measured ? HELD : UNVERIFIED;
}

function budgetVerdict(budget: Budget, { budgetHeld }: Evidence, usage: Usage | undefined): Verdict {
  const passed = (['files', 'loc'] as const).flatMap((key) => {
    const [used = 0, limit = Number.POSITIVE_INFINITY] = [usage?.[key], budget[key]];
    return used > limit ? `${used} of ${limit} ${key === 'loc' ? 'lines' : key}` : [];
  });
  if (passed.length > 0) return failed(`it passed its budget: ${passed.join(', ')}`);
  if (!budgetHeld) return failed('the merge recorded that it passed its budget');
  if (budget.files === undefined && budget.loc === undefined) return { result: 'none' };
  return usage ? HELD : UNVERIFIED;
}

function checksVerdict(task: QueuedTask, { checks, remoteChecks = [] }: Evidence): Verdict {
  const bad = [
    ...checks.filter(({ exitCode }) => exitCode !== 0).map(({ command }) => command),
    ...remoteChecks.filter(({ result }) => result !== 'green').map(({ name }) => name),
  ];
  if (bad.length > 0) return failed(`it was merged although ${listSome(bad, 5)} had not passed`);
  if (remoteChecks.length > 0) return HELD;
  const skipped = task.checks?.filter((wanted) => !checks.some(({ command }) => command === wanted)) ?? [];
  if (skipped.length > 0) return failed(`it was merged without running ${listSome(skipped, 5)}`);
  return checks.length > 0 ? HELD : { result: 'none' };
}
