// Has GitHub merge a task's pull request, in a way that the repository allows.

import { isAncestor } from '../../../git/history';
import { swapRemoteRef } from '../../../git/remote';
import type { Evidence } from '../../../state/queue/record';
import { Problem } from '../../../support/problem';
import type { Context } from '../../queue/context';
import type { GitHub } from '../../queue/github/api';
import { askToMerge, closePull, readPull } from '../../queue/github/pulls';
import { markOf } from '../../queue/github/reviews';
import type { NewFailure } from '../../queue/transitions';
import type { Candidate } from '../candidate';
import { squashMessage } from '../squash-commit';
import { joinQueue } from './enqueue';
import { bringUpToDate, type InspectedPull } from './inspect';
import { needsOf, noteWait, poll } from './waits';

/** For GitHub to notice that the last check has passed. */
const UNBLOCKING_MS = 3000;

/** The result of tryMerge, with what GitHub says. Git here may merge what GitHub cannot, by a merge driver. */
export function withPull(
  tried: Evidence,
  { base, baseTip }: Candidate,
  { pull, rules, checks }: InspectedPull,
): Evidence | NewFailure {
  const onto = rules.methods[0] === 'rebase' && !rules.hasMergeQueue ? baseTip : undefined;
  if (checks) return { ...tried, onto, remoteChecks: checks.map(({ name, result }) => ({ name, result })) };
  const reason = `GitHub finds pull request #${pull.number} in conflict with ${base}`;
  return { kind: 'conflict', reason, output: `Merge ${base} in, and submit again.`, isExcused: true };
}

/** The commit that the base has gained. Undefined when the merge must start over. */
export async function mergePull(
  context: Context,
  github: GitHub,
  candidate: Candidate,
  inspected: InspectedPull,
  evidence: Evidence,
): Promise<string | undefined> {
  const { checkout, policy } = context;
  const { task, submitted, baseTip } = candidate;
  const { pull, rules } = inspected;
  // The base has all of it already.
  if (evidence.commit === baseTip) return closePull(github, pull.number).then(() => baseTip);
  if (rules.hasMergeQueue) throw await joinQueue(context, github, candidate, inspected, evidence);
  await demandUnblocked(context, github, candidate, inspected);
  let words = 'the repository allows no way of merging';
  for (const method of rules.methods) {
    const answer = await askToMerge(github, pull, method, squashMessage(checkout.root, candidate));
    if ('commit' in answer) {
      const updated = { ref: `refs/heads/${task.branch}`, from: pull.head.sha, to: undefined };
      if (pull.head.sha !== submitted.commit) swapRemoteRef(checkout.root, policy.queue.remote, updated);
      return answer.commit;
    }
    words = answer.refusal;
    if (!/merge(s| commits| method).* not allowed/i.test(words)) break;
  }
  // The rest is for rules that this login could not read.
  if (/Base branch was modified/i.test(words)) return undefined;
  if (/merge queue/i.test(words)) throw await joinQueue(context, github, candidate, inspected, evidence);
  const isBehind =
    /up.to.date|out.of.date|(is|are) expected/i.test(words) && !isAncestor(checkout.root, baseTip, pull.head.sha);
  if (isBehind) return bringUpToDate(context, github, candidate, inspected).then(() => undefined);
  const cure = `See why with gh pr view ${pull.number}, then merge again. The task is still ready.`;
  throw new Problem(`GitHub did not merge pull request #${pull.number}: ${words}`, cure);
}

/** Not left to GitHub, which lets an admin's merge past a protection rule without a word. */
async function demandUnblocked(context: Context, github: GitHub, { task }: Candidate, { pull, rules }: InspectedPull) {
  if (pull.mergeable_state !== 'blocked' && pull.mergeable_state !== 'unknown') return;
  const mark = await markOf(github, pull);
  const isKnownFree = ({ mergeable_state: state }: InspectedPull['pull']) => state !== 'blocked' && state !== 'unknown';
  const state = (await poll(UNBLOCKING_MS, () => readPull(github, pull.number), isKnownFree)).mergeable_state;
  if (state !== 'blocked') return;
  const awaits = { text: `${needsOf(rules)} on pull request #${pull.number}`, mark, state };
  throw await noteWait(context, task, awaits, `A person must see to that; then run mault task merge ${task.id} again.`);
}
