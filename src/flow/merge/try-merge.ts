// Squashes a submission onto the base, away from everyone's work, and tests the result. No branch moves here.

import { isAncestor } from '../../git/history';
import { identityIn } from '../../git/identity';
import type { Checkout } from '../../git/layout';
import { fieldsOf, git, tryGit } from '../../git/run';
import { gitToEnd, tryGitToEnd } from '../../git/run-to-end';
import { noteMergeStep } from '../../state/merge-steps';
import type { Evidence } from '../../state/queue/record';
import { Problem } from '../../support/problem';
import { listSome } from '../../support/text';
import type { Context } from '../queue/context';
import type { NewFailure } from '../queue/transitions';
import { disposableAt } from '../worktree/disposable';
import { clearForMerge } from '../worktree/leftovers';
import type { Candidate } from './candidate';
import { breachOf, figuresOf, measure } from './limits';
import { checkMerged } from './merged-checks';
import { commitSquash } from './squash-commit';

/** `beforeChecks` may throw, to spare the checks a merge that could not land anyway. The caller has the merge lock. */
export async function tryMerge(
  context: Context,
  candidate: Candidate,
  beforeChecks: (commit: string) => void,
): Promise<NewFailure | Evidence> {
  const { checkout, policy, agent } = context;
  const { task, submitted, baseTip } = candidate;
  noteMergeStep(checkout, task.id, `squashing it onto ${candidate.base}`);
  const worktree = await disposableAt(checkout, policy, 'merge', baseTip);
  const { root } = worktree;
  const conflict = await squash(worktree, candidate);
  if (conflict) return conflict;
  const tree = git(root, ['write-tree']);
  const measured = measure(root, policy, task, baseTip, tree);
  const breach = breachOf(measured, task);
  if (breach) return breach;
  const commit = tree === git(root, ['rev-parse', 'HEAD^{tree}']) ? baseTip : commitSquash(root, tree, candidate);
  await gitToEnd(root, ['reset', '--quiet', '--soft', commit]);
  beforeChecks(commit);
  const checks = await checkMerged(context, worktree, candidate);
  if (!Array.isArray(checks)) return checks;
  return { commit, by: agent, pull: task.pull, receipt: submitted.receipt, ...figuresOf(measured), checks };
}

async function squash(worktree: Checkout, candidate: Candidate): Promise<NewFailure | undefined> {
  const { root } = worktree;
  const { submitted, base, baseTip } = candidate;
  if (tryGit(root, ['merge-base', 'HEAD', submitted.commit]) === undefined) {
    return { kind: 'conflict', reason: `its commit is gone, or shares no history with ${base}`, output: '' };
  }
  clearForMerge(worktree, submitted.commit);
  const args = ['-c', 'rerere.enabled=false', 'merge', '--squash', '--ff', '--no-autostash', submitted.commit];
  const { ok, output } = await tryGitToEnd(root, args, { env: identityIn(root) });
  if (ok) return undefined;
  const paths = fieldsOf(git(root, ['diff', '--name-only', '--diff-filter=U', '-z']));
  if (paths.length === 0)
    throw new Problem(`git merge failed: ${output}`, 'Put right what git reports, then merge again.');
  const reason = `it conflicts with ${base} in ${listSome(paths, 3)}`;
  return { kind: 'conflict', reason, output, baseTip, isExcused: !hasIgnoredConflict(root, candidate) };
}

/** That the base has moved is no fault of the work. Handing it in again with the same conflict unsettled is. */
function hasIgnoredConflict(root: string, { task, submitted }: Candidate): boolean {
  const known = task.failures.findLast(({ kind }) => kind === 'conflict')?.baseTip;
  return known !== undefined && !isAncestor(root, known, submitted.commit);
}
