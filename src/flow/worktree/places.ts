// Where mault's worktrees lie.
import { homedir } from 'node:os';
import { type Checkout, checkoutAt } from '../../git/layout';
import type { Policy } from '../../policy/policy';
import { real, realDisk } from '../../support/disk';
import { listFolder } from '../../support/files';
import { nameOf } from '../../support/paths';

export function worktreePath({ main }: Checkout, { worktrees }: Policy, name: string): string {
  const path = worktrees.path
    .replaceAll('\\', '/')
    .replace(/^~(?=\/)/, homedir)
    .replace(/{(repo|slot)}/g, (_, key) => (key === 'repo' ? nameOf(main) : name));
  return real(path, main);
}

/** Undefined unless `path` is a linked worktree of this repository. */
export function worktreeAt(main: Checkout, path: string): Checkout | undefined {
  const found = checkoutAt(path);
  return found?.commonDir === main.commonDir && found.root !== main.main ? found : undefined;
}

export function isVacant(path: string): boolean {
  return !realDisk.kind(path) || (realDisk.kind(path) === 'folder' && listFolder(path).length === 0);
}
