import * as z from 'zod/mini';
import { objectExists } from '../../../git/base';
import { fetchBranch, fetchTip } from '../../../git/remote';
import type { QueuedTask, Submission } from '../../../state/queue/record';
import { Problem } from '../../../support/problem';
import { hideSecrets } from '../../../support/secrets';
import { readAbout } from './about';
import type { GitHub } from './api';
import { quoted } from './quoted';
import { wordsOf } from './replies';
import type { MergeMethod } from './rules';

const commitId = z.string().check(z.regex(/^[0-9a-f]{40,64}$/));
const repositorySchema = z.nullish(z.object({ full_name: z.string() }));

export const pullSchema = z.object({
  number: z.int(),
  node_id: z.optional(z.string()),
  state: z.string(),
  draft: z.optional(z.boolean()),
  head: z.object({ ref: z.string(), sha: commitId, repo: repositorySchema }),
  base: z.object({ ref: z.string(), repo: repositorySchema }),
  updated_at: z.nullish(z.string()),
  merged_at: z.nullish(z.string()),
  merge_commit_sha: z.nullish(z.string()),
  /** These are not in lists. Null until GitHub has worked it out. */
  mergeable: z.nullish(z.boolean()),
  mergeable_state: z.optional(z.string()),
  merged_by: z.nullish(z.object({ login: z.string() })),
});

export type Pull = z.output<typeof pullSchema>;

const RECENT = 30;
/** For the difference between GitHub's clock and that of the machine which claimed. */
const CLOCK_MARGIN_MS = 3600_000;

export function readPull(github: GitHub, number: number): Promise<Pull> {
  return github.call('GET', `pulls/${number}`, pullSchema);
}

/** Newest first. `branch` is one of the repository's own, or OWNER:BRANCH. */
export async function pullsOf(github: GitHub, branch: string, state: 'open' | 'closed' | 'all'): Promise<Pull[]> {
  const from = async (head: string) => {
    const pulls = (await github.pages('pulls', { head, state }, z.array(pullSchema))).flat();
    return pulls.filter((pull) => head.endsWith(`:${pull.head.ref}`));
  };
  if (branch.includes(':')) return from(branch);
  const { owner } = github.repository;
  const pulls = await from(`${owner}:${branch}`);
  // A redirect leads to a repository that has moved, but the filter needs its new owner.
  const [present] = pulls.length > 0 ? [owner] : (await readAbout(github)).full_name.split('/');
  return present?.toLowerCase() === owner.toLowerCase() ? pulls : from(`${present}:${branch}`);
}

/** Each task's closed pull requests. The newest few of all usually reach back far enough, and take one request. */
export async function closedPulls(github: GitHub, tasks: readonly QueuedTask[]): Promise<Map<QueuedTask, Pull[]>> {
  const found = new Map<QueuedTask, Pull[]>();
  if (tasks.length === 0) return found;
  const path = `pulls?state=closed&sort=updated&direction=desc&per_page=${RECENT}`;
  const recent = await github.call('GET', path, z.array(pullSchema));
  const reach = recent.length < RECENT ? 0 : Date.parse(recent.at(-1)?.updated_at ?? '') + CLOCK_MARGIN_MS;
  for (const task of tasks) {
    const isCovered = reach < Date.parse(task.claimedAt ?? task.createdAt);
    const pulls = isCovered ? recent : await pullsOf(github, task.branch, 'closed');
    const isOwn = ({ number, head, base }: Pull) =>
      number === task.pull || (head.ref === task.branch && head.repo?.full_name === base.repo?.full_name);
    found.set(task, pulls.filter(isOwn));
  }
  return found;
}

/** Opens the task's pull request, unless an earlier submit or the worker itself has. */
export async function proposePull(github: GitHub, task: QueuedTask, base: string, work: Submission): Promise<number> {
  const open = (await pullsOf(github, task.branch, 'open')).find((pull) => pull.base.ref === base);
  if (open?.draft) await markReady(github, open);
  if (open) return open.number;
  // A merge queue may make the commit's message of the title and the body.
  const body = `Closes #${task.id}\n\n${quoted(closingNothing(hideSecrets(`${work.summary}\n\n${work.receipt}`)))}`;
  const fields = { title: closingNothing(task.title), head: task.branch, base, body };
  return (await github.call('POST', 'pulls', pullSchema, fields)).number;
}

/** If GitHub refuses, the merge says that it is a draft. */
async function markReady(github: GitHub, { node_id }: Pull): Promise<void> {
  const query =
    'mutation($id: ID!) { markPullRequestReadyForReview(input: { pullRequestId: $id }) { clientMutationId } }';
  await github.graphql(query, { id: node_id }, z.unknown());
}

/** "Fixes #7" in a commit on the base closes issue 7, and the queue would take that task for done. */
export function closingNothing(message: string): string {
  const closing =
    /\b(close[sd]?|fix(?:e[sd])?|resolve[sd]?)(:\s*|\s+)(?=(?:[\w.-]+\/[\w.-]+)?#\d|gh-\d|https?:\S+\/issues\/\d)/gi;
  return message.replace(closing, '$1$2issue ');
}

/** GitHub merges only if the head is still that of `pull`. */
export async function askToMerge(
  github: GitHub,
  { number, head }: Pull,
  method: MergeMethod,
  { subject, body }: { subject: string; body: string },
): Promise<{ commit: string } | { refusal: string }> {
  const path = `pulls/${number}/merge`;
  const message = { commit_title: `${closingNothing(subject)} (#${number})`, commit_message: closingNothing(body) };
  const reply = await github.request('PUT', path, { sha: head.sha, merge_method: method, ...message });
  if (reply.status === 405 || reply.status === 409) return { refusal: wordsOf(reply) };
  return { commit: github.valueOf(reply, path, z.object({ sha: commitId })).sha };
}

/** Only starts the update. False when the base conflicts with it. */
export async function updateBranch(github: GitHub, { number, head }: Pull): Promise<boolean> {
  const path = `pulls/${number}/update-branch`;
  const reply = await github.request('PUT', path, { expected_head_sha: head.sha });
  if (reply.status === 422 && /conflict/i.test(wordsOf(reply))) return false;
  // Someone else has just moved the branch, which the caller sees as it would its own update.
  if (reply.status !== 422 || !/expected head/i.test(wordsOf(reply))) github.valueOf(reply, path, z.unknown());
  return true;
}

export async function closePull(github: GitHub, number: number): Promise<void> {
  await github.call('PATCH', `pulls/${number}`, z.unknown(), { state: 'closed' });
}

/** Whether its head commit could be had. */
export function fetchHead(root: string, remote: string, { number, head }: Pull): boolean {
  for (const ref of [`refs/pull/${number}/head`, `refs/heads/${head.ref}`]) {
    if (!objectExists(root, head.sha)) fetchTip(root, remote, ref);
  }
  return objectExists(root, head.sha);
}

export function fetchMerge(root: string, remote: string, pull: Pull): string {
  fetchBranch(root, remote, pull.base.ref);
  const commit = commitId.safeParse(pull.merge_commit_sha).data;
  if (commit && objectExists(root, commit)) return commit;
  const fact = `pull request #${pull.number} is merged, but ${remote}/${pull.base.ref} does not have its commit`;
  throw new Problem(fact, 'Try again in a moment. If it stays so, check that queue.remote is that repository.');
}
