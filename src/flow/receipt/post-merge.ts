import { baseBranch, commitOf } from '../../git/base';
import type { Checkout } from '../../git/layout';
import { git, tryGit } from '../../git/run';
import { statusOf } from '../../git/status';
import type { Actor } from '../../guard/actor';
import type { Session } from '../../state/session';
import { Problem } from '../../support/problem';
import { type CheckRun, runChecks } from '../checks/run-checks';
import { withLock } from '../lock';
import { mergeCommitOf } from '../merge/github/gate';
import { disposableAt } from '../worktree/disposable';
import { prepareWorktree } from '../worktree/prepare';

type Merge = NonNullable<Session['merges']>[number];

/** Runs the policy's postMergeChecks on each commit that the session has merged since its last receipt. */
export async function runPostMergeChecks(actor: Actor): Promise<(CheckRun & { commit: string })[]> {
  const { policy, session } = actor;
  const commits = new Set<string>();
  for (const merge of policy.postMergeChecks.length > 0 ? (session.merges ?? []) : [])
    commits.add(await commitOfMerge(actor, merge));
  const runs: (CheckRun & { commit: string })[] = [];
  for (const commit of commits) {
    const setting = { policy, env: { MAULT_MERGED_COMMIT: commit } };
    const results = await inCheckoutOf(actor, commit, (place) => runChecks(place, policy.postMergeChecks, setting));
    runs.push(...results.map((run) => ({ ...run, commit })));
  }
  return runs;
}

/** When GitHub cannot say which commit a merge made, the tip of the base, which holds it, stands in. */
async function commitOfMerge({ checkout, policy }: Actor, { commit, pull, repo }: Merge): Promise<string> {
  const named =
    commit ??
    (pull === undefined ? undefined : await mergeCommitOf(checkout, policy, { selector: pull || undefined, repo }));
  if (named) return named;
  const base = baseBranch(checkout.root, policy) ?? 'HEAD';
  const isRemote =
    pull !== undefined && tryGit(checkout.root, ['remote', 'get-url', policy.queue.remote]) !== undefined;
  if (isRemote) git(checkout.root, ['fetch', '--quiet', policy.queue.remote, base]);
  const tip = commitOf(checkout.root, isRemote ? 'FETCH_HEAD' : base);
  if (tip) return tip;
  throw new Problem(`the merged commit cannot be found on ${base}`, 'Set base in .mault/policy.yaml.');
}

/** The session's own checkout if it is exactly that commit and needs no set-up, else the worktree that merges use. */
function inCheckoutOf<T>(
  { checkout, policy }: Actor,
  commit: string,
  work: (place: Checkout) => Promise<T>,
): Promise<T> {
  const { head, paths } = statusOf(checkout.root);
  if (head === commit && paths.length === 0 && !policy.worktrees.setup) return work(checkout);
  return withLock(checkout, 'merge', async () => {
    const worktree = await disposableAt(checkout, policy, 'merge', commit);
    await prepareWorktree(worktree, { policy, isUntouched: true, isDisposable: true, say: () => {} });
    return work(worktree);
  });
}
