// Issues as tasks: the issue says what is asked, and its labels show how far that has come.
import * as z from 'zod/mini';
import { isFinished, isOut, type QueuedTask } from '../../../state/queue/record';
import { branchName } from '../branch-name';
import { blankTask } from '../define';
import { closed, REOPENED } from '../transitions';
import type { GitHub } from './api';
import type { Terms } from './block';
import { GHOST } from './writers';

export const TASK_LABEL = 'mault-agent';
const SEQ_LABEL = /^mault-seq-(\d+)$/;
const STATE_LABELS: Record<string, (task: QueuedTask) => boolean> = {
  'mault-zone-active': isOut,
  'mault-needs-fix': ({ state }) => state === 'needs-fix',
  'mault-escalation': ({ state }) => state === 'escalated',
};

export const issueSchema = z.object({
  number: z.int(),
  title: z.string(),
  body: z.nullish(z.string()),
  state: z.string(),
  state_reason: z.nullish(z.string()),
  user: z.nullish(z.object({ login: z.string() })),
  labels: z.array(z.union([z.string(), z.object({ name: z.optional(z.string()) })])),
  pull_request: z.optional(z.unknown()),
  created_at: z.string(),
  updated_at: z.string(),
  closed_at: z.nullish(z.string()),
});

export type Issue = z.output<typeof issueSchema>;

/** GitHub takes label names in any case. */
export function labelsOf({ labels }: Issue): string[] {
  return labels.map((label) => (typeof label === 'string' ? label : (label.name ?? '')).toLowerCase());
}

export function labelsFor(task: QueuedTask): string[] {
  const states = Object.entries(STATE_LABELS).flatMap(([label, applies]) => (applies(task) ? label : []));
  return [TASK_LABEL, `mault-seq-${task.seq}`, ...states];
}

export function isOurLabel(label: string): boolean {
  return SEQ_LABEL.test(label) || Object.hasOwn(STATE_LABELS, label);
}

export function authorOf({ user }: Issue): string {
  return user?.login ?? GHOST;
}

export function seqOf(issue: Issue): number {
  const seqs = labelsOf(issue).flatMap((label) => SEQ_LABEL.exec(label)?.[1] ?? []);
  return seqs.length > 0 ? Math.max(...seqs.map(Number)) : 1;
}

/** Oldest first, so that an issue filed meanwhile does not shift the pages. */
export async function openIssues(github: GitHub): Promise<Issue[]> {
  const query = { labels: TASK_LABEL, state: 'open', sort: 'created', direction: 'asc' };
  const issues = (await github.pages('issues', query, z.array(issueSchema))).flat();
  return issues.filter((issue) => !issue.pull_request);
}

/** From the one changed last, down to a page that ends on one that `isKnown`. Pull requests are among them. */
export async function closedIssues(github: GitHub, isKnown: (issue: Issue) => boolean): Promise<Issue[]> {
  const query = { labels: TASK_LABEL, state: 'closed', sort: 'updated', direction: 'desc' };
  const isEnough = (page: Issue[]) => page.slice(-1).some(isKnown);
  return (await github.pages('issues', query, z.array(issueSchema), { isEnough })).flat();
}

/** Undefined unless it has the label. One that was moved to another repository answers under another number. */
export async function readIssue(github: GitHub, id: string): Promise<Issue | undefined> {
  const issue = /^\d{1,9}$/.test(id) ? await github.find('GET', `issues/${id}`, issueSchema) : undefined;
  const isTask = issue && String(issue.number) === id && !issue.pull_request && labelsOf(issue).includes(TASK_LABEL);
  return isTask ? issue : undefined;
}

/** `known` is the ledger's record of it, if it has one. */
export function taskOfIssue(issue: Issue, known: QueuedTask | undefined, terms: Terms): QueuedTask {
  const id = String(issue.number);
  const task: QueuedTask = {
    ...(known ?? blankTask(issue.created_at)),
    ...terms,
    id,
    title: issue.title,
    seq: seqOf(issue),
    branch: known?.claimedAt ? known.branch : branchName(id, issue.title),
  };
  const isNewer = Date.parse(issue.updated_at) >= Date.parse(task.updatedAt) - 1000;
  if (issue.state === 'open') {
    const isReopened = isFinished(task) && issue.state_reason === 'reopened' && isNewer;
    const earlierPull = task.merged?.pull ?? task.earlierPull;
    return isReopened ? { ...task, ...REOPENED, pull: undefined, merged: undefined, earlierPull } : task;
  }
  if (isFinished(task)) return task;
  const isDropped = ['not_planned', 'duplicate'].includes(issue.state_reason ?? '');
  const finishedAt = issue.closed_at ?? issue.updated_at;
  // The merge that closed it may have been killed, and then its note is the evidence.
  return {
    ...task,
    ...closed(isDropped ? 'cancelled' : 'done', finishedAt),
    merging: task.merging,
    enqueued: task.enqueued,
  };
}
