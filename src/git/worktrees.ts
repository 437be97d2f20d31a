import { existsSync } from 'node:fs';
import { real } from '../support/disk';
import { type Checkout, checkoutAt, currentBranch, findCheckout, linkedWorktrees } from './layout';
import { git } from './run';

/** The roots of the repository's working trees that are still on disk, the main one first. */
export function worktreeRoots(root: string): string[] {
  const checkout = findCheckout(root);
  if (!checkout) return [];
  const linked = linkedWorktrees(checkout.commonDir).map((worktree) => worktree.root);
  const roots = [checkout.main, ...linked.sort()].filter((path) => existsSync(`${path}/.git`));
  return [...new Set(roots.map((path) => real(path)))];
}

export function otherRoots({ root, commonDir }: Checkout): string[] {
  return existsSync(`${commonDir}/worktrees`) ? worktreeRoots(root).filter((other) => other !== root) : [];
}

/** Quick in any repository, since it writes no file of the project; `moveWorktree` fills it. */
export function addEmptyWorktree(root: string, path: string, commit: string): void {
  // --force lets the path be one that git remembers but that was deleted by hand.
  git(root, ['worktree', 'add', '--force', '--quiet', '--detach', '--no-checkout', path, commit]);
}

export function isFilled({ gitDir }: Checkout): boolean {
  return existsSync(`${gitDir}/index`);
}

export function removeWorktree({ main, root }: Checkout): void {
  git(main, ['worktree', 'remove', '--force', root]);
}

/** The working trees that have the branch checked out, or are rebasing it. */
export function worktreesOn(root: string, branch: string): Checkout[] {
  const worktrees = worktreeRoots(root).flatMap((path) => checkoutAt(path) ?? []);
  return worktrees.filter((worktree) => currentBranch(worktree) === branch);
}
