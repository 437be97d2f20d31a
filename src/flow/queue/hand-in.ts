// The two ways in which a worker parts with its task: submitting it, and giving it back.

import { commitOf } from '../../git/base';
import { currentBranch } from '../../git/layout';
import { remoteFault, swapRemoteRef } from '../../git/remote';
import { git, tryGit } from '../../git/run';
import { statusOf } from '../../git/status';
import { pathsOfTask } from '../../guard/rights';
import { isHeldIn, whyNotHeld } from '../../state/queue/claims';
import type { QueuedTask, Submission } from '../../state/queue/record';
import { readReceipts } from '../../state/receipts';
import { removeTask } from '../../state/task-file';
import { realDisk } from '../../support/disk';
import { messageOf, Problem } from '../../support/problem';
import { confine } from '../../walls/confine';
import { withLock } from '../lock';
import { unfinishedWork } from '../worktree/unfinished';
import { detach } from '../worktree/vacate';
import { baseOf, type Context, findTask, logTask, now, update } from './context';
import { proposePull } from './github/pulls';
import { idInTaskFile, isAbandoned } from './holders';
import type { Outcome } from './queue';

const CLAIM = 'Take a task with: mault task claim';

export async function submitTask(context: Context, tasks: QueuedTask[], id?: string): Promise<Outcome> {
  const { checkout, github } = context;
  const held = taskMeant(context, tasks, id);
  // A submit that was killed before it freed the worktree is finished by the next.
  if (held.state === 'ready' && held.submitted?.commit === commitOf(checkout.root, 'HEAD')) {
    return { task: held, notes: await freeWorktree(context, held) };
  }
  demandHeld(context, held);
  const submitted = submissionOf(context, held);
  if (github) publishBranch(context, held);
  const pull = github ? await proposePull(github, held, baseOf(context, held), submitted) : held.pull;
  const task = await update(context, held.id, (before) => {
    demandHeld(context, before);
    return { state: 'ready', holder: undefined, submitted, submittedAt: now(), pull };
  });
  logTask(context, task, `submitted ${submitted.commit}`);
  return { task, notes: await freeWorktree(context, task) };
}

function submissionOf(context: Context, task: QueuedTask): Submission {
  const { checkout, agent } = context;
  const { id, branch } = task;
  if (currentBranch(checkout) !== branch) {
    throw new Problem(`this worktree is not on ${branch}, the branch of task ${id}`, `Run: git switch ${branch}`);
  }
  const unfinished = unfinishedWork(checkout, pathsOf(context, task));
  if (unfinished) throw new Problem(`this worktree has ${unfinished}`, 'Commit the work, then submit again.');
  const [submodule] = statusOf(checkout.root).dirtySubmodules.filter(pathsOf(context, task));
  if (submodule) {
    const cure = `Commit them in ${submodule}, commit its new pointer here, make the receipt again, then submit.`;
    throw new Problem(`the submodule ${submodule} has uncommitted changes`, cure);
  }
  const [commit = '', tree] = git(checkout.root, ['rev-parse', 'HEAD', 'HEAD^{tree}']).split('\n');
  const receipts = readReceipts(checkout, id).filter(({ status }) => status === 'done');
  const receipt = receipts.findLast(({ fingerprint }) => fingerprint === tree);
  if (receipt)
    return { commit, receipt: receipt.token, summary: receipt.summary, session: agent.session, role: receipt.role };
  const fact = receipts.length > 0 ? `task ${id} has changed since its last receipt` : `task ${id} has no receipt`;
  throw new Problem(fact, 'Run mault receipt --summary "what you did", then submit again.');
}

function pathsOf({ checkout, policy, agent }: Context, { zone }: QueuedTask): (path: string) => boolean {
  return pathsOfTask(checkout, policy, { role: agent.role ?? 'worker', zone });
}

export async function releaseTask(context: Context, tasks: QueuedTask[], id?: string, force = false): Promise<Outcome> {
  const { checkout, policy } = context;
  const meant = taskMeant(context, tasks, id);
  const task = await update(context, meant.id, (before) => {
    const mayTake = before.state === 'claimed' && (force || isAbandoned(context, before));
    if (!mayTake) demandHeld(context, before, 'A person or the supervisor can take a claim away with --force.');
    // Work that was sent back keeps its zone and its place at the front.
    return { state: before.strikes > 0 || before.failures.at(-1)?.isExcused ? 'needs-fix' : 'open', holder: undefined };
  });
  logTask(context, task, 'released');
  if (!isHeldIn(checkout, policy, meant)) return { task, notes: [] };
  return { task, notes: [...shareWork(context, task), ...(await freeWorktree(context, task))] };
}

/** Lets a worker on another machine go on from the commits of a task that is given up. */
export function shareWork(context: Context, task: QueuedTask): string[] {
  try {
    if (context.github) publishBranch(context, task);
    return [];
  } catch (error) {
    return [`Its commits are only in this clone: ${messageOf(error)}`];
  }
}

/** With a lease on what this clone last saw of the branch, since the worker may have rebased. */
function publishBranch({ checkout, policy }: Context, { branch }: QueuedTask): void {
  const { root } = checkout;
  const { remote } = policy.queue;
  const ref = `refs/heads/${branch}`;
  const to = commitOf(root, ref);
  const from = commitOf(root, `refs/remotes/${remote}/${branch}`);
  // The pre-push hook runs the task's code.
  const hook = tryGit(root, ['rev-parse', '--path-format=absolute', '--git-path', 'hooks/pre-push']);
  const walls = hook && realDisk.kind(hook) ? confine(checkout, policy) : undefined;
  const complaint = to && swapRemoteRef(root, remote, { ref, from, to, hooks: true, within: walls?.words });
  walls?.end();
  if (!complaint) return;
  if (!complaint.includes('stale info')) throw remoteFault(`cannot push ${branch}`, complaint, remote);
  const cure = `Run git fetch --prune ${remote}, merge what ${remote}/${branch} has gained, then submit again.`;
  throw new Problem(`${branch} has changed on ${remote}`, cure);
}

function taskMeant({ checkout, policy }: Context, tasks: QueuedTask[], id?: string): QueuedTask {
  if (id !== undefined) return findTask(tasks, id);
  const inFile = idInTaskFile(checkout);
  const task = tasks.find((one) => isHeldIn(checkout, policy, one)) ?? tasks.find((one) => one.id === inFile);
  if (task) return task;
  const head = commitOf(checkout.root, 'HEAD');
  const handedIn = tasks.find(({ state, submitted }) => state === 'ready' && submitted?.commit === head);
  const reason = handedIn ? `: task ${handedIn.id} is submitted already` : '';
  throw new Problem(`this checkout holds no task of the queue${reason}`, CLAIM);
}

function demandHeld({ checkout, policy }: Context, task: QueuedTask, cureWhenTaken = CLAIM): void {
  const reason = whyNotHeld(checkout, policy, task);
  if (reason) throw new Problem(reason, task.state === 'claimed' ? cureWhenTaken : CLAIM);
}

/** No file of the project changes. With uncommitted work it stays on the branch, so that the next claim finds that. */
function freeWorktree(context: Context, task: QueuedTask): Promise<string[]> {
  const { checkout } = context;
  const { id, branch } = task;
  return withLock(checkout, 'checkouts', async () => {
    const isOnBranch = currentBranch(checkout) === branch;
    const unfinished =
      isOnBranch && unfinishedWork(checkout, task.state === 'ready' ? pathsOf(context, task) : undefined);
    if (isOnBranch && !unfinished) await detach(checkout);
    if (idInTaskFile(checkout) === id) removeTask(checkout);
    return unfinished ? [`This worktree stays on ${branch}, since it has ${unfinished}.`] : [];
  });
}
