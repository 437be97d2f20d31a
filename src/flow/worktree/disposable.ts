// The worktrees that mault keeps for itself. They hold nobody's work, so each use begins by putting one back as set-up
// left it. Only one process uses each: a merge has the merge lock, and there is one run.
import { tmpdir } from 'node:os';
import type { Checkout } from '../../git/layout';
import { addEmptyWorktree, isFilled } from '../../git/worktrees';
import type { Policy } from '../../policy/policy';
import { ownAnchorPath, POLICY_FILE } from '../../state/places';
import { writeStored } from '../../state/stored';
import { digest } from '../../support/digest';
import { real, realDisk } from '../../support/disk';
import { isProblem, Problem } from '../../support/problem';
import { withLock } from '../lock';
import { isVacant, worktreeAt, worktreePath } from './places';
import { moveWorktree } from './prepare';
import { sweep } from './sweep';

type Purpose = 'merge' | 'review' | 'orchestrator';

export function isDisposable(worktree: Checkout): boolean {
  return realDisk.kind(ownAnchorPath(worktree, 'disposable.json')) !== undefined;
}

/** At exactly `commit`, with nothing in it but what set-up made. */
export async function disposableAt(
  main: Checkout,
  policy: Policy,
  purpose: Purpose,
  commit: string,
): Promise<Checkout> {
  // The lock that claims take too: git stumbles over a worktree that is half made.
  const worktree = await withLock(main, 'checkouts', () => findOrMake(main, policy, purpose, commit));
  await moveWorktree(worktree, commit, { isDisposable: true });
  sweep(worktree);
  return worktree;
}

function findOrMake(main: Checkout, policy: Policy, purpose: Purpose, commit: string): Checkout {
  const beside = worktreePath(main, policy, purpose) + (policy.worktrees.path.includes('{slot}') ? '' : `-${purpose}`);
  // For when that place is taken or cannot be written, as in a container that mounts only the repository.
  const fallback = real(`${tmpdir()}/mault-${purpose}-${digest(main.commonDir)}`);
  for (const path of [beside, fallback]) {
    if (isVacant(path)) tryToAdd(main, path, commit);
    const worktree = worktreeAt(main, path);
    if (!worktree || !realDisk.kind(worktree.gitDir) || (isFilled(worktree) && !isDisposable(worktree))) continue;
    writeStored(ownAnchorPath(worktree, 'disposable.json'), { purpose });
    return worktree;
  }
  throw new Problem(
    `no worktree can be made at ${beside}`,
    `Move away what is there, or set worktrees.path in ${POLICY_FILE}.`,
  );
}

function tryToAdd({ main }: Checkout, path: string, commit: string): void {
  try {
    addEmptyWorktree(main, path, commit);
  } catch (error) {
    if (!isProblem(error)) throw error;
  }
}
