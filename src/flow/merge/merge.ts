import { setTimeout as sleep } from 'node:timers/promises';
import { noteMergeStep } from '../../state/merge-steps';
import type { Evidence, QueuedTask } from '../../state/queue/record';
import { Problem } from '../../support/problem';
import { withLock } from '../lock';
import { baseOf, type Context, findTask, now, tipOfBase, update } from '../queue/context';
import { holderHere, isBeingMerged } from '../queue/holders';
import type { Outcome } from '../queue/queue';
import { demandReady, markMerged, type NewFailure, sendBack } from '../queue/transitions';
import { behindUpstream } from '../queue/upstream';
import { advanceBase, demandBaseCanMove, followRemote } from './advance';
import type { Candidate } from './candidate';
import { type InspectedPull, inspectPull } from './github/inspect';
import { mergePull, withPull } from './github/merge-pull';
import { currentTasks, retireBranch } from './missed-merges';
import { tryMerge } from './try-merge';

const MAX_TRIES = 5;
const TURN_PAUSE_MS = 1000;
const TURN_PATIENCE_MS = 6 * 60_000;

/** One merge at a time in a repository, so that each is tested on the base that it lands on. */
export function mergeTask(context: Context, id: string): Promise<Outcome> {
  return withLock(context.checkout, 'merge', async () => {
    const { state, merged } = findTask(await context.store.read(), id);
    if (state === 'done' && merged) {
      throw new Problem(`task ${id} is merged already, as ${merged.commit}`, 'See what is ready: mault task list');
    }
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const outcome = await attempt(context, findTask(await currentTasks(context), id));
      if (outcome) return outcome;
    }
    throw new Problem(
      `the base or task ${id} changed during each of ${MAX_TRIES} tries`,
      'Merge again when it is quieter.',
    );
  });
}

/** Undefined when what it tested is out of date. */
async function attempt(context: Context, task: QueuedTask): Promise<Outcome | undefined> {
  const { checkout, policy, github } = context;
  if (task.state === 'done' && task.merged) return { task, notes: ['The base had its merge already.'] };
  demandReady(task);
  const { submitted } = task;
  if (!submitted) throw new Problem(`task ${task.id} names no commit`, `Send it back: mault task reject ${task.id}`);
  const base = baseOf(context, task);
  const candidate = { task, submitted, base, baseTip: tipOfBase(context, base) };
  const fail = async (failure: NewFailure) => ({
    task: await sendBack(context, task.id, failure, submitted.commit),
    notes: [],
  });
  if (github) noteMergeStep(checkout, task.id, 'looking at its pull request');
  const inspected = github && (await inspectPull(context, github, candidate));
  if (inspected === 'again') return undefined;
  if (inspected && 'kind' in inspected) return fail(inspected);
  const canMove = (to: string) => github ?? demandBaseCanMove(checkout, { base, from: candidate.baseTip, to });
  const tried = await tryMerge(context, candidate, canMove);
  const evidence = inspected && !('kind' in tried) ? withPull(tried, candidate, inspected) : tried;
  if ('kind' in evidence) return fail(evidence);
  noteMergeStep(checkout, task.id, `landing it on ${base}`);
  const commit =
    (await announce(context, candidate, evidence)) && (await land(context, candidate, evidence, inspected));
  if (!commit) return undefined;
  const merged = await markMerged(context, task.id, { ...evidence, commit });
  const notes = github
    ? await followRemote(checkout, base, tipOfBase(context, base))
    : behindUpstream(checkout.root, policy);
  return { task: merged, notes: [...notes, ...(await retireBranch(context, merged, submitted.commit))] };
}

/** Notes the merge in the queue, which also gives it its turn among clones. False when the task has been edited. */
async function announce(context: Context, { task, submitted }: Candidate, evidence: Evidence): Promise<boolean> {
  const termsOf = ({ zone, budget, checks, fault }: QueuedTask) =>
    JSON.stringify([zone, budget.files, budget.loc, checks, fault]);
  const merging = { evidence, holder: holderHere(context) };
  for (const giveUpAt = Date.now() + TURN_PATIENCE_MS; Date.now() < giveUpAt; ) {
    let isOutdated = false;
    const announced = await context.store.change((tasks) => {
      const newest = findTask(tasks, task.id);
      isOutdated = newest.state === 'done' || termsOf(newest) !== termsOf(task);
      if (isOutdated) return undefined;
      demandReady(newest, submitted.commit);
      if (tasks.some((other) => isBeingMerged(context, other))) return undefined;
      return { ...newest, merging, updatedAt: now() };
    });
    if (announced || isOutdated) return announced !== undefined;
    await sleep(TURN_PAUSE_MS);
  }
  throw new Problem('another merge is under way and does not end', 'End that mault task merge, then merge again.');
}

/** The commit that the base has gained; undefined when the base has moved since it was tested. */
async function land(
  context: Context,
  candidate: Candidate,
  evidence: Evidence,
  inspected?: InspectedPull,
): Promise<string | undefined> {
  const { checkout, github } = context;
  const { task, base, baseTip } = candidate;
  const tested = evidence.commit;
  let commit: string | undefined;
  try {
    if (!github || !inspected)
      commit = (await advanceBase(checkout, { base, from: baseTip, to: tested })) ? tested : undefined;
    // A merge queue tests it again on whatever the base has become.
    else if (inspected.rules.hasMergeQueue || tipOfBase(context, base) === baseTip)
      commit = await mergePull(context, github, candidate, inspected, evidence);
    return commit;
  } finally {
    if (!commit) await update(context, task.id, () => ({ merging: undefined }));
  }
}
