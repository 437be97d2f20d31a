import { baseBranch } from '../../git/base';
import { baseTips, type Commit, commitsAfter, reachableFrom } from '../../git/history';
import type { Checkout } from '../../git/layout';
import { fetchBranch } from '../../git/remote';
import type { Policy } from '../../policy/policy';
import { type LogEntry, readLog } from '../../state/log';
import { committedPolicy } from '../../state/policy-file';
import { readPruned } from '../../state/pruned';
import { type Grant, isFinished, type QueuedTask } from '../../state/queue/record';
import { type Receipt, readReceipts, receiptPaths } from '../../state/receipts';
import { sessionIds } from '../../state/sessions';
import { isProblem } from '../../support/problem';
import { type AuditedTask, auditTask, type Sources } from './merged-task';

export interface Audit {
  version: 1;
  generatedAt: string;
  /** No merged task has a finding. */
  ok: boolean;
  tasks: AuditedTask[];
  unmerged: Pick<QueuedTask, 'id' | 'title' | 'state'>[];
  /** On the base branch since the first merged task, and not the merge of any. */
  otherCommits: Commit[];
  blocked: Pick<Receipt, 'time' | 'role' | 'task' | 'summary'>[];
  /** Every widening of a task's zone or budget. */
  grants: (Grant & { task: string })[];
  refusals: LogEntry[];
  holds: LogEntry[];
  incompleteStops: LogEntry[];
  supervisorActions: LogEntry[];
  retention: {
    days: number;
    prunedBefore?: string;
    logSince?: string;
    sessions: number;
    receipts: number;
    /** Files among the receipts whose signature is wrong. They count for nothing. */
    invalidReceipts: number;
  };
}

export function buildAudit(main: Checkout, policy: Policy, tasks: readonly QueuedTask[]): Audit {
  const receiptFiles = receiptPaths(main).length;
  const receipts = readReceipts(main);
  const pruned = readPruned(main);
  const entries = readLog(main);
  const ofKind = (wanted: LogEntry['kind']) => entries.filter(({ kind }) => kind === wanted);
  const history = new BaseHistory(main.root, policy);
  const sources: Sources = {
    root: main.root,
    policy,
    policyAt: (commit) => readablePolicy(main, commit),
    isOnBase: (commit, base) => history.has(commit, base),
    receipts: new Map(receipts.map((receipt) => [receipt.token, receipt])),
    prunedTokens: new Set(pruned?.verified),
    isShared: policy.queue.backend === 'github',
  };
  const audited = tasks.filter(({ state }) => state === 'done').map((task) => auditTask(task, sources));
  const blocked = receipts.filter(({ status }) => status === 'blocked');
  return {
    version: 1,
    generatedAt: new Date().toISOString(),
    ok: audited.every(({ findings }) => findings.length === 0),
    tasks: audited,
    unmerged: tasks.filter((task) => !isFinished(task)).map(({ id, title, state }) => ({ id, title, state })),
    otherCommits: history.besides(audited),
    blocked: blocked.map(({ time, role, task, summary }) => ({ time, role, task, summary })),
    grants: tasks.flatMap(({ id, grants = [] }) => grants.map((grant) => ({ task: id, ...grant }))),
    refusals: ofKind('refusal'),
    holds: ofKind('hold'),
    incompleteStops: ofKind('incomplete'),
    supervisorActions: ofKind('supervisor'),
    retention: {
      days: policy.retentionDays,
      prunedBefore: pruned?.before,
      logSince: entries[0]?.time,
      sessions: sessionIds(main).length,
      receipts: receipts.length,
      invalidReceipts: Math.max(0, receiptFiles - receipts.length),
    },
  };
}

function readablePolicy(main: Checkout, commit: string): Policy | undefined {
  try {
    return committedPolicy(main, commit);
  } catch (error) {
    if (isProblem(error)) return undefined;
    throw error;
  }
}

/** Reads each base branch's history once, however many tasks were merged into it. */
class BaseHistory {
  private readonly known = new Map<string, Set<string>>();
  private readonly fetched = new Set<string>();
  private readonly base: string;

  constructor(
    private readonly root: string,
    private readonly policy: Policy,
  ) {
    this.base = baseBranch(root, policy) ?? 'HEAD';
  }

  has(commit: string, base = this.base): boolean {
    if (this.commitsOn(base).has(commit)) return true;
    const { backend, remote } = this.policy.queue;
    if (backend !== 'github' || this.fetched.has(base)) return false;
    // Another clone may have merged it since this one last looked.
    fetchBranch(this.root, remote, base);
    this.fetched.add(base);
    this.known.delete(base);
    return this.commitsOn(base).has(commit);
  }

  private commitsOn(base: string): Set<string> {
    const commits = this.known.get(base) ?? reachableFrom(this.root, this.tips(base));
    this.known.set(base, commits);
    return commits;
  }

  besides(tasks: readonly AuditedTask[]): Commit[] {
    const byAge = [...tasks].sort((a, b) => a.mergedAt.localeCompare(b.mergedAt));
    const merges = new Set(byAge.flatMap(({ commit }) => (commit && this.has(commit) ? commit : [])));
    const [oldest] = merges;
    return oldest
      ? commitsAfter(this.root, oldest, this.tips(this.base)).filter(({ commit }) => !merges.has(commit))
      : [];
  }

  private tips(base: string): string[] {
    return baseTips(this.root, base, this.policy.queue.remote);
  }
}
