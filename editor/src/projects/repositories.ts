// The repositories that the workspace's folders belong to. It reads files, and starts no process.
import { existsSync } from 'node:fs';
import { workspace } from 'vscode';
import { findCheckout } from '../../../src/git/layout';
import { POLICY_FILE } from '../../../src/state/places';
import { real } from '../../../src/support/disk';
import { relativeTo } from '../../../src/support/paths';
import { ownCopyOf } from '../mault/choose';

export interface Repository {
  /** The main checkout. Linked worktrees share its queue and its agents, so they are one repository. */
  main: string;
  /** The checkout of its first folder, where commands run. */
  root: string;
  /** As the editor spells them, and the checkout of each. */
  folders: { path: string; root: string }[];
  isSetUp: boolean;
  ownCopy?: string;
}

export function findRepositories(): Repository[] {
  const repositories = new Map<string, Repository>();
  for (const { uri } of workspace.workspaceFolders ?? []) {
    const checkout = uri.scheme === 'file' && findCheckout(uri.fsPath);
    if (!checkout) continue;
    const { main, root } = checkout;
    const repository: Repository = repositories.get(main) ?? { main, root, folders: [], isSetUp: false };
    repository.folders.push({ path: uri.fsPath, root });
    repository.isSetUp ||= [main, root].some((folder) => existsSync(`${folder}/${POLICY_FILE}`));
    repository.ownCopy ??= ownCopyOf(real(uri.fsPath), root, main);
    repositories.set(main, repository);
  }
  return [...repositories.values()];
}

/** Where a file or folder lies: `path` is from the root of its checkout. */
export function whereIs(file: string): { main: string; root: string; path: string } | undefined {
  const checkout = findCheckout(file);
  const path = checkout && relativeTo(checkout.root, real(file));
  return checkout && path !== undefined ? { main: checkout.main, root: checkout.root, path } : undefined;
}
