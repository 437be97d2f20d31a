// A task's way into GitHub's merge queue, and out of it again.
import type { Evidence } from '../../../state/queue/record';
import { Problem } from '../../../support/problem';
import { type Context, update } from '../../queue/context';
import type { GitHub } from '../../queue/github/api';
import { reportsOn } from '../../queue/github/checks';
import { checksIn, notGreen } from '../../queue/github/green';
import { enqueue, placeOf } from '../../queue/github/merge-queue';
import type { Pull } from '../../queue/github/pulls';
import { markOf } from '../../queue/github/reviews';
import type { BranchRules } from '../../queue/github/rules';
import type { NewFailure } from '../../queue/transitions';
import type { Candidate } from '../candidate';
import { needsOf, noteWait } from './waits';

/** Gives what to tell the caller: it waits either way, in the queue or for what the queue still wants. */
export async function joinQueue(
  context: Context,
  github: GitHub,
  { task }: Candidate,
  { pull, rules }: { pull: Pull; rules: BranchRules },
  evidence: Evidence,
) {
  const mark = await markOf(github, pull);
  const refusal = await enqueue(github, pull);
  if (!refusal) return noteQueued(context, { ...task, enqueued: { head: pull.head.sha, evidence } }, pull, mark);
  const text = `${needsOf(rules)} on pull request #${pull.number}, which the merge queue refused: ${refusal}`;
  const cure = `A person must see to that; then run mault task merge ${task.id} again.`;
  return noteWait(context, task, { text, mark, state: pull.mergeable_state }, cure);
}

export async function afterEnqueuing(
  context: Context,
  github: GitHub,
  { task }: Candidate,
  pull: Pull,
): Promise<NewFailure | 'again'> {
  const mark = await markOf(github, pull);
  const { isMerged, isQueued, reason, commit } = await placeOf(github, pull.number);
  if (isMerged) return 'again';
  if (isQueued) throw await noteQueued(context, task, pull, mark);
  const checks = reason === 'failed_checks' && commit ? checksIn(await reportsOn(github, commit)) : [];
  const fault = notGreen(checks, commit ?? '');
  const fact = `pull request #${pull.number} was taken out of the merge queue (${reason})`;
  if (reason === 'failed_checks' && fault?.kind !== 'stalled' && fault?.kind !== 'pending')
    return {
      kind: 'checks',
      reason: fault?.kind === 'failing' ? `${fact}: ${fault.fact}` : fact,
      output: fault?.details ?? '',
    };
  await update(context, task.id, () => ({ enqueued: undefined, awaits: undefined }));
  if (reason === 'merge_conflict' || pull.head.sha !== task.enqueued?.head) return 'again';
  throw new Problem(fact, `To put it back, run mault task merge ${task.id} again. The task is still ready.`);
}

function noteQueued(context: Context, task: Candidate['task'], pull: Pull, mark: string): Promise<Problem> {
  const awaits = { text: `the merge queue, which has pull request #${pull.number}`, mark };
  const cure = 'Nothing more is needed: it is done once GitHub has merged it.';
  return noteWait(context, task, awaits, cure, { enqueued: task.enqueued });
}
