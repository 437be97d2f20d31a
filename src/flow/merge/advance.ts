// Moves the local base branch, and with it the checkout that has it, without harm to uncommitted work.

import { commitOf } from '../../git/base';
import { isAncestor } from '../../git/history';
import type { Checkout } from '../../git/layout';
import { checkoutAt, operationUnderWay } from '../../git/layout';
import { fieldsOf, git, tryGit } from '../../git/run';
import { tryGitToEnd } from '../../git/run-to-end';
import { statusOf } from '../../git/status';
import { otherRoots, worktreesOn } from '../../git/worktrees';
import { isProblem, Problem } from '../../support/problem';
import { listSome } from '../../support/text';
import { submodulesOf, syncSubmodule } from '../worktree/submodules';

const AGAIN = 'then merge again. The task is still ready.';

export interface Move {
  base: string;
  from: string;
  to: string;
}

/** Gives the working tree that has the base checked out, if one does. */
export function demandBaseCanMove({ root }: Checkout, { base, from, to }: Move): Checkout | undefined {
  const [worktree] = worktreesOn(root, base);
  if (!worktree || from === to) return undefined;
  if (operationUnderWay(worktree)) {
    throw new Problem(`${worktree.root} is in the middle of a merge or rebase on ${base}`, `Finish that, ${AGAIN}`);
  }
  const changed = new Set(fieldsOf(git(root, ['diff-tree', '-r', '--no-renames', '--name-only', '-z', from, to])));
  const inTheWay = statusOf(worktree.root).paths.filter((path) => changed.has(path));
  if (inTheWay.length === 0) return worktree;
  const fact = `${worktree.root} has uncommitted changes to ${listSome(inTheWay, 5)}, which the merge changes too`;
  throw new Problem(fact, `A person must commit or stash them, ${AGAIN}`);
}

/** False when the base is no longer at `from`. */
export async function advanceBase(checkout: Checkout, move: Move): Promise<boolean> {
  const { base, from, to } = move;
  const ref = `refs/heads/${base}`;
  if (commitOf(checkout.root, ref) !== from) return false;
  const worktree = demandBaseCanMove(checkout, move);
  // A fast-forward refuses before it overwrites anything, and it too moves the branch only from where it found it.
  const fastForward = ['merge', '--quiet', '--ff-only', '--no-squash', '--no-autostash', '--no-overwrite-ignore', to];
  const { ok, output } = worktree
    ? await tryGitToEnd(worktree.root, fastForward)
    : await tryGitToEnd(checkout.root, ['update-ref', '-m', 'mault: merge', ref, to, from]);
  const tip = commitOf(checkout.root, ref);
  if (ok && worktree) await followSubmodules(worktree, from);
  if (tip && tip !== from) return isAncestor(checkout.root, to, tip);
  if (ok) return from === to;
  throw new Problem(`${base} cannot be moved: ${output}`, `A person must put right what git reports, ${AGAIN}`);
}

/** Those that the merge has moved, unless a person has them elsewhere. Left behind, they would look like a change. */
async function followSubmodules(worktree: Checkout, from: string): Promise<void> {
  const { root } = worktree;
  for (const submodule of submodulesOf(root)) {
    const here = checkoutAt(`${root}/${submodule.path}`) && commitOf(`${root}/${submodule.path}`, 'HEAD');
    if (!here || here === submodule.commit || here !== tryGit(root, ['rev-parse', `${from}:${submodule.path}`]))
      continue;
    await syncSubmodule(root, submodule, { others: otherRoots(worktree), say: () => {} }).catch((error) => {
      // The merge stands, and git status shows the submodule.
      if (!isProblem(error)) throw error;
    });
  }
}

/** After a merge on the remote, which stands whether or not this works. Gives a note when it does not. */
export async function followRemote(checkout: Checkout, base: string, to: string): Promise<string[]> {
  const from = commitOf(checkout.root, `refs/heads/${base}`);
  if (!from || isAncestor(checkout.root, to, from)) return [];
  const behind = `The local ${base} was left behind`;
  if (!isAncestor(checkout.root, from, to)) return [`${behind}: it has commits that the remote has not.`];
  try {
    return (await advanceBase(checkout, { base, from, to })) ? [] : [`${behind}: it moved meanwhile.`];
  } catch (error) {
    if (isProblem(error)) return [`${behind}: ${error.message}`];
    throw error;
  }
}
