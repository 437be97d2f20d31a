// What GitHub must say of a task's pull request before the merge is tried here.

import { isAncestor } from '../../../git/history';
import { fetchBranch } from '../../../git/remote';
import { Problem } from '../../../support/problem';
import { type Context, tipOfBase } from '../../queue/context';
import type { GitHub } from '../../queue/github/api';
import { reportsOn } from '../../queue/github/checks';
import { checksIn, type NotGreen, notGreen, type RemoteCheck } from '../../queue/github/green';
import { fetchHead, type Pull, readPull, updateBranch } from '../../queue/github/pulls';
import { changesRequested, markOf } from '../../queue/github/reviews';
import { type BranchRules, readRules } from '../../queue/github/rules';
import { Writers } from '../../queue/github/writers';
import type { NewFailure } from '../../queue/transitions';
import type { Candidate } from '../candidate';
import { afterEnqueuing } from './enqueue';
import { isWorkPlusBase } from './head';
import { noteWait, poll } from './waits';

export interface InspectedPull {
  pull: Pull;
  rules: BranchRules;
  /** Absent for one that GitHub finds in conflict, on which it runs no checks. */
  checks?: RemoteCheck[];
}

/** For GitHub to see a push, and to work out whether it can be merged. */
const CATCH_UP_MS = 10_000;
const UPDATE_MS = 60_000;
/** Within the ten minutes that a client gives a command. */
const MERGE_WAIT_SECONDS = 480;

/** A failure of the work is a NewFailure, and all that only takes time or a person is thrown. `again`: start over. */
export async function inspectPull(
  context: Context,
  github: GitHub,
  candidate: Candidate,
): Promise<NewFailure | InspectedPull | 'again'> {
  const { task, base, baseTip } = candidate;
  if (task.fault) throw new Problem(`task ${task.id} waits: ${task.fault}`, 'Correct its issue. It is still ready.');
  const pull = await currentPull(context, github, candidate);
  if (pull.merged_at) return 'again';
  if (task.enqueued) return afterEnqueuing(context, github, candidate, pull);
  const failure = movedHead(context, candidate, pull) ?? (await requestedChanges(context, github, candidate, pull));
  if (failure) return failure;
  const rules = await readRules(github, base);
  const lacksBase = !isAncestor(context.checkout.root, baseTip, pull.head.sha);
  if (lacksBase && pull.mergeable_state === 'dirty') return { pull, rules };
  const checks = checksIn(await reportsOn(github, pull.head.sha), rules.checks);
  const fault = notGreen(checks, pull.head.sha);
  if (fault?.kind === 'failing') return { kind: 'checks', reason: fault.fact, output: fault.details };
  if (pull.draft) {
    const awaits = { text: `pull request #${pull.number} to be no draft`, mark: await markOf(github, pull) };
    throw await noteWait(
      context,
      task,
      awaits,
      `Someone has made it one. When it may go on: gh pr ready ${pull.number}.`,
    );
  }
  if (lacksBase && !rules.hasMergeQueue && (rules.mustBeUpToDate || pull.mergeable_state === 'behind'))
    return bringUpToDate(context, github, candidate, { pull, rules });
  if (fault) throw notYet(fault, task.id, pull.number);
  return { pull, rules, checks };
}

async function currentPull({ checkout, policy }: Context, github: GitHub, { task, base }: Candidate): Promise<Pull> {
  const number = task.pull;
  if (number === undefined)
    throw new Problem(`task ${task.id} has no pull request`, `Send it back: mault task reject ${task.id}`);
  let tip: string | undefined;
  const read = async () => {
    const pull = await readPull(github, number);
    tip = pull.head.sha === tip ? tip : fetchBranch(checkout.root, policy.queue.remote, task.branch);
    return pull;
  };
  const isAtTip = ({ head, merged_at }: Pull) => Boolean(merged_at) || head.sha === (tip ?? head.sha);
  const pull = await poll(CATCH_UP_MS, read, (one) => isAtTip(one) && (one.mergeable !== null || one.state !== 'open'));
  if (!isAtTip(pull)) {
    throw new Problem(
      `pull request #${number} does not show the last push yet`,
      'Merge again. The task is still ready.',
    );
  }
  if (pull.base.ref === base) return pull;
  const cure = `Point it back: gh pr edit ${number} --base ${base}`;
  throw new Problem(`pull request #${number} would merge into ${pull.base.ref}, not ${base}`, cure);
}

function movedHead(context: Context, { submitted, base }: Candidate, pull: Pull): NewFailure | undefined {
  const { checkout, policy } = context;
  const { sha } = pull.head;
  if (sha === submitted.commit) return undefined;
  // The base anew, since the branch may have been updated after it was read.
  const isCovered =
    fetchHead(checkout.root, policy.queue.remote, pull) &&
    isWorkPlusBase(checkout, submitted.commit, sha, tipOfBase(context, base));
  if (isCovered) return undefined;
  const reason = `pull request #${pull.number} has moved on from the commit that was submitted`;
  return { kind: 'rejected', reason, output: `No receipt covers ${sha}. Make one, and submit again.` };
}

/** A request on an earlier submission has been answered, and it is for its reviewer to look again. */
async function requestedChanges(context: Context, github: GitHub, { submitted }: Candidate, pull: Pull) {
  const writers = new Writers(github, context.policy.queue.trustedBots);
  const open = (await changesRequested(github, writers, pull.number)).filter(
    ({ commit_id }) => commit_id === submitted.commit || commit_id === pull.head.sha,
  );
  if (open.length === 0) return undefined;
  const reason = `${open.map(({ login }) => login).join(' and ')} asked for changes in pull request #${pull.number}`;
  const lines = `Comments on lines: gh api repos/{owner}/{repo}/pulls/${pull.number}/comments`;
  const output = [...open.map(({ login, body }) => `${login}: ${body ?? ''}`), lines].join('\n\n');
  return { kind: 'rejected', reason, output } satisfies NewFailure;
}

/** Has GitHub merge the base into the branch, and waits for the checks of that commit. */
export async function bringUpToDate(
  { policy }: Context,
  github: GitHub,
  { task }: Candidate,
  { pull, rules }: InspectedPull,
): Promise<InspectedPull | 'again'> {
  if (!(await updateBranch(github, pull))) return { pull, rules };
  const hasMoved = ({ head }: Pull) => head.sha !== pull.head.sha;
  const updated = await poll(UPDATE_MS, () => readPull(github, pull.number), hasMoved);
  if (!hasMoved(updated)) {
    throw new Problem(
      `GitHub has not yet updated pull request #${pull.number}`,
      'Merge again. The task is still ready.',
    );
  }
  const { sha } = updated.head;
  const fault = await poll(
    (policy.queue.mergeWait ?? MERGE_WAIT_SECONDS) * 1000,
    async () => notGreen(checksIn(await reportsOn(github, sha), rules.checks), sha),
    (found) => found?.kind !== 'pending' && found?.kind !== 'absent',
  );
  if (!fault || fault.kind === 'failing') return 'again';
  throw notYet({ ...fault, fact: `its branch is brought up to date, and ${fault.fact}` }, task.id, pull.number);
}

function notYet({ kind, fact, details }: NotGreen, id: string, number: number): Problem {
  const steps = {
    pending: `Wait for them with gh pr checks ${number} --watch`,
    stalled: 'A person must approve them or run them again (gh run rerun)',
    absent: 'Have a check run on pull requests',
  };
  const step = kind === 'failing' ? steps.pending : steps[kind];
  const cure = `${step}, then run mault task merge ${id} again. The task is still ready.`;
  return new Problem(kind === 'stalled' ? `${fact}\n${details}` : fact, cure);
}
