// Queries are run against GitHub's own schema, which refuses one that GitHub would refuse.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema, type GraphQLSchema, graphqlSync } from 'graphql';
import type { Item, Repository } from './repository';

const SCHEMA = join(__dirname, '../../../node_modules/@octokit/graphql-schema/schema.graphql');
let schema: GraphQLSchema | undefined;

/** Here a bot's login has no brackets. */
const actorOf = (login: string) => ({
  __typename: login.endsWith('[bot]') ? 'Bot' : 'User',
  login: login.replace('[bot]', ''),
});

function issueOf({ body = '', login, bodies }: Item) {
  const edits = bodies.length > 1 ? bodies.toReversed() : [];
  const nodes = edits.map((edit) => ({ diff: edit.body, editedAt: edit.at, editor: actorOf(edit.login) }));
  const [last] = nodes;
  return {
    body,
    author: actorOf(login),
    editor: last?.editor,
    lastEditedAt: last?.editedAt,
    userContentEdits: { nodes },
  };
}

function pullOf({ state, merged_at, isQueued = false, events }: Item) {
  const removals = events.filter(({ event }) => event === 'removed_from_merge_queue');
  const nodes = removals.slice(-1).map(({ reason, commit }) => ({
    __typename: 'RemovedFromMergeQueueEvent',
    reason,
    beforeCommit: commit && { oid: commit },
  }));
  return { state: merged_at ? 'MERGED' : state.toUpperCase(), isInMergeQueue: isQueued, timelineItems: { nodes } };
}

function rootOf(repo: Repository) {
  const named = (id: number | string) => {
    const item = repo.item(String(id).replace('PR_', ''));
    if (item) return item;
    throw new Error(`Could not resolve to a node with the number ${id}.`);
  };
  const { isClassic, approvals = 0, linearHistory = false, mergeQueue } = repo.rules ?? {};
  const rule = {
    requiredApprovingReviewCount: approvals,
    requiresLinearHistory: linearHistory,
    requiresCodeOwnerReviews: false,
    requiresConversationResolution: false,
    requiresSignatures: false,
  };
  return {
    repository: {
      issue: ({ number }: { number: number }) => issueOf(named(number)),
      pullRequest: ({ number }: { number: number }) => pullOf(named(number)),
      // Only what is enforced on the viewer, which by default an admin is not.
      ref: { refUpdateRule: isClassic && repo.permissions[repo.login] !== 'admin' ? rule : null },
      mergeQueue: mergeQueue ? { id: 'MQ_1' } : null,
    },
    markPullRequestReadyForReview({ input }: { input: { pullRequestId: string } }) {
      repo.patch(named(input.pullRequestId), { draft: false });
      return {};
    },
    enqueuePullRequest({ input }: { input: { pullRequestId: string; expectedHeadOid?: string } }) {
      const item = named(input.pullRequestId);
      const isMoved = input.expectedHeadOid && input.expectedHeadOid !== repo.headOf(item);
      const obstacle = isMoved ? 'Expected head oid does not match' : repo.obstacleTo(item)?.[1];
      if (obstacle || item.isQueued) throw new Error(`Pull request ${obstacle ?? 'is already in the queue'}`);
      item.isQueued = true;
      item.events.push({ event: 'added_to_merge_queue' });
      return { mergeQueueEntry: { position: 1 } };
    },
    dequeuePullRequest({ input }: { input: { id: string } }) {
      if (!named(input.id).isQueued) throw new Error('Pull request is not in the merge queue');
      repo.dequeue(named(input.id), 'manual');
      return {};
    },
  };
}

export function answerQuery(repo: Repository, sent: { query: string; variables?: Record<string, unknown> }) {
  schema ??= buildSchema(readFileSync(SCHEMA, 'utf8'), { assumeValid: true, noLocation: true });
  return graphqlSync({ schema, source: sent.query, variableValues: sent.variables, rootValue: rootOf(repo) });
}
