// For a review that merges with gh itself, whichever backend keeps the tasks.
import type { Checkout } from '../../../git/layout';
import { fetchBranch } from '../../../git/remote';
import { tryGit } from '../../../git/run';
import type { Policy } from '../../../policy/policy';
import { isFinished, type QueuedTask } from '../../../state/queue/record';
import { isProblem, Problem } from '../../../support/problem';
import { harmless } from '../../../support/terminal';
import { inHookTime } from '../../deadline';
import { idInBranch, taskOfBranch } from '../../queue/branch-name';
import { type Context, update } from '../../queue/context';
import { readAbout } from '../../queue/github/about';
import { connect, type GitHub } from '../../queue/github/api';
import { reportsOn } from '../../queue/github/checks';
import { checksIn, notGreen } from '../../queue/github/green';
import { fetchHead, fetchMerge, type Pull } from '../../queue/github/pulls';
import { findQueueRepository } from '../../queue/github/repository';
import { readRules } from '../../queue/github/rules';
import { type PullName, selectPull } from '../../queue/github/selector';
import { openContext } from '../../queue/open';
import { breachOf, measure } from '../limits';
import { currentTasks } from '../missed-merges';
import { receiptFor } from './head';

interface PullMerge extends PullName {
  /** The commit that the call pins the merge to. */
  head?: string;
  auto?: boolean;
}

interface PullRefusal {
  fact: string;
  instead: string;
}

export function refusePullMerge(
  checkout: Checkout,
  policy: Policy,
  merge: PullMerge,
): Promise<PullRefusal | undefined> {
  return inHookTime(async () => {
    const refusal = await judge(checkout, policy, merge).catch((error) => {
      if (!isProblem(error)) throw error;
      return { fact: `the checks of that pull request cannot be confirmed: ${error.message}`, instead: error.cure };
    });
    return refusal && { fact: harmless(refusal.fact), instead: harmless(refusal.instead) };
  });
}

async function judge(checkout: Checkout, policy: Policy, merge: PullMerge): Promise<PullRefusal | undefined> {
  const { github, pull } = await selectPull(checkout, policy, merge, 'open');
  const { number, head } = pull;
  const [rules, reports] = await Promise.all([readRules(github, pull.base.ref), reportsOn(github, head.sha)]);
  const pinned = `gh pr merge ${number} --${rules.methods[0] ?? 'squash'} --match-head-commit ${head.sha}`;
  if (merge.head !== undefined && merge.head.toLowerCase() !== head.sha) {
    const fact = `the head of pull request #${number} is ${head.sha}, not ${merge.head}`;
    return { fact, instead: `review that commit, then run: ${pinned}` };
  }
  const found = await taskOfPull(checkout, policy, github, pull);
  const sendBack = howToSendBack(number, found?.task);
  const fault = notGreen(checksIn(reports, rules.checks), head.sha);
  if (fault) {
    const advice = {
      failing: sendBack,
      pending: `wait for them with gh pr checks ${number} --watch, then merge`,
      stalled:
        'a person must approve them or run them again: mault receipt --status blocked --summary "checks are stalled"',
      absent: 'wait until a check has run, or report it: mault receipt --status blocked --summary "no checks ran"',
    };
    return { fact: `pull request #${number} is not green: ${fault.fact}`, instead: advice[fault.kind] };
  }
  if (merge.auto) {
    return { fact: '--auto would merge whatever the head is later on, unchecked', instead: `merge it now: ${pinned}` };
  }
  if (!found) return undefined;
  const { context, task } = found;
  if (task.fault) {
    const instead = 'report it: mault receipt --status blocked --summary "its issue must be corrected"';
    return { fact: `pull request #${number} is task ${task.id}, which waits: ${task.fault}`, instead };
  }
  const flaw = flawOf(context, task, pull);
  if (flaw) return { fact: `pull request #${number} is task ${task.id}, and ${flaw}`, instead: sendBack };
  // So that the queue looks out for this merge.
  if (task.pull !== number && !isFinished(task)) await update(context, task.id, () => ({ pull: number }));
  return undefined;
}

function howToSendBack(number: number, task: QueuedTask | undefined): string {
  const step = task?.state === 'ready' ? `mault task reject ${task.id} --reason` : `gh pr comment ${number} --body`;
  return `send it back: ${step} "what must change"`;
}

function flawOf(context: Context, task: QueuedTask, pull: Pull): string | undefined {
  const { checkout, policy } = context;
  const fork = forkOf(context, pull);
  const breach = breachOf(measure(checkout.root, policy, task, fork, pull.head.sha), task);
  if (breach) return breach.reason;
  const { sha } = pull.head;
  return receiptFor(checkout, task, sha, fork) ? undefined : `no receipt covers its head, ${sha.slice(0, 7)}`;
}

async function taskOfPull(checkout: Checkout, policy: Policy, github: GitHub, pull: Pull) {
  if (!idInBranch(pull.head.ref) || !(await isQueueRepository(checkout, policy, github))) return undefined;
  const context = openContext(checkout, policy);
  const task = taskOfBranch(await context.store.read(), pull.head.ref);
  return task && { context, task };
}

/** By what GitHub calls each now, since the policy or the remote may still have an earlier name. */
async function isQueueRepository(checkout: Checkout, policy: Policy, github: GitHub): Promise<boolean> {
  const repository = findQueueRepository(checkout, policy);
  const own = repository ? connect(checkout, repository) : github;
  if (own === github) return true;
  const [one, other] = await Promise.all([readAbout(own), readAbout(github)]);
  return one.full_name.toLowerCase() === other.full_name.toLowerCase();
}

/** The commit of the base that the pull request builds on. */
function forkOf({ checkout: { root }, policy }: Context, pull: Pull): string {
  const { remote } = policy.queue;
  const baseTip = fetchBranch(root, remote, pull.base.ref);
  const fork = baseTip && fetchHead(root, remote, pull) && tryGit(root, ['merge-base', baseTip, pull.head.sha]);
  if (fork) return fork;
  throw new Problem(`its diff cannot be had from ${remote}`, `Run git fetch ${remote}, then try again.`);
}

/** The commit that a merged pull request became, fetched. Undefined when it is not merged. Its task is then done. */
export function mergeCommitOf(checkout: Checkout, policy: Policy, name: PullName): Promise<string | undefined> {
  return inHookTime(async () => {
    const { github, pull } = await selectPull(checkout, policy, name, 'all');
    if (!pull.merged_at) return undefined;
    const commit = fetchMerge(checkout.root, policy.queue.remote, pull);
    const found = await taskOfPull(checkout, policy, github, pull);
    if (found && !found.task.merged) {
      await update(found.context, found.task.id, () => ({ pull: pull.number }));
      await currentTasks(found.context);
    }
    return commit;
  });
}
