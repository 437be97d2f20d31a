// GitHub's merge queue. REST's merge refuses a branch that has one.
import * as z from 'zod/mini';
import { Problem } from '../../../support/problem';
import type { GitHub } from './api';
import type { Pull } from './pulls';

const ENQUEUE = `mutation($id: ID!, $head: GitObjectID!) {
  enqueuePullRequest(input: { pullRequestId: $id, expectedHeadOid: $head }) { clientMutationId }
}`;
const DEQUEUE = 'mutation($id: ID!) { dequeuePullRequest(input: { id: $id }) { clientMutationId } }';
const PLACE = `query($owner: String!, $name: String!, $number: Int!) {
  repository(owner: $owner, name: $name) { pullRequest(number: $number) {
    state isInMergeQueue
    timelineItems(last: 1, itemTypes: [REMOVED_FROM_MERGE_QUEUE_EVENT]) {
      nodes { ... on RemovedFromMergeQueueEvent { reason beforeCommit { oid } } }
    }
  } }
}`;

const removalSchema = z.object({
  reason: z.nullish(z.string()),
  beforeCommit: z.nullish(z.object({ oid: z.string() })),
});
const placeSchema = z.object({
  repository: z.object({
    pullRequest: z.object({
      state: z.string(),
      isInMergeQueue: z.boolean(),
      timelineItems: z.object({ nodes: z.array(removalSchema) }),
    }),
  }),
});

export interface Place {
  isMerged: boolean;
  isQueued: boolean;
  /** Of its last removal: GitHub's word for why, and the commit that the queue was testing. */
  reason: string;
  commit?: string;
}

export async function placeOf(github: GitHub, number: number): Promise<Place> {
  const answer = await github.graphql(PLACE, { number }, placeSchema);
  if ('refusal' in answer) {
    throw new Problem(`the merge queue cannot be read: ${answer.refusal}`, `Look with: gh pr view ${number}`);
  }
  const { state, isInMergeQueue, timelineItems } = answer.data.repository.pullRequest;
  const [removal] = timelineItems.nodes;
  const reason = removal?.reason?.toLowerCase() ?? 'no reason given';
  return { isMerged: state === 'MERGED', isQueued: isInMergeQueue, reason, commit: removal?.beforeCommit?.oid };
}

/** Only at the head that `pull` has. Gives GitHub's words if it is not in the queue afterwards. */
export async function enqueue(github: GitHub, { number, node_id, head }: Pull): Promise<string | undefined> {
  const schema = z.object({ enqueuePullRequest: z.object({}) });
  const answer = await github.graphql(ENQUEUE, { id: node_id, head: head.sha }, schema);
  return 'data' in answer || (await placeOf(github, number)).isQueued ? undefined : answer.refusal;
}

export async function dequeue(github: GitHub, { number, node_id }: Pull): Promise<void> {
  const answer = await github.graphql(DEQUEUE, { id: node_id }, z.object({ dequeuePullRequest: z.object({}) }));
  if ('data' in answer || !(await placeOf(github, number)).isQueued) return;
  const fact = `pull request #${number} is still in the merge queue, and will be merged: ${answer.refusal}`;
  throw new Problem(fact, 'A person must take it out, on its page on GitHub.');
}
