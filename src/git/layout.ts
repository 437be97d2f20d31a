// What git's own files say about a checkout. Reading them is far cheaper than running git.
import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { real, realDisk } from '../support/disk';
import { childOf, nameOf, parentOf } from '../support/paths';
import { hasOwnRef, headRef } from './refs';

export interface Checkout {
  /** The top of this working tree. */
  root: string;
  /** The top of the repository's main working tree, where the policy and the shared state live. */
  main: string;
  gitDir: string;
  commonDir: string;
}

/** The nearest checkout at or above `folder`, which need not exist. */
export function findCheckout(folder: string): Checkout | undefined {
  for (let root = real(folder, '/'); ; root = parentOf(root)) {
    const checkout = checkoutAt(root);
    if (checkout || parentOf(root) === root) return checkout;
  }
}

export function checkoutAt(root: string): Checkout | undefined {
  const marker = childOf(root, '.git');
  const kind = realDisk.kind(marker);
  if (!kind) return undefined;
  const pointer = kind === 'file' ? /^gitdir: (.+)$/m.exec(realDisk.text(marker) ?? '')?.[1] : undefined;
  const gitDir = pointer ? real(pointer.trim(), root) : marker;
  const common = pointer && realDisk.text(`${gitDir}/commondir`)?.trim();
  const commonDir = common ? real(isAbsolute(common) ? common : `${gitDir}/${common}`) : gitDir;
  return { root, main: mainOf(root, gitDir, commonDir), gitDir, commonDir };
}

function configOf(commonDir: string): string {
  return ['config', 'config.worktree'].map((name) => realDisk.text(`${commonDir}/${name}`) ?? '').join('\n');
}

export function isBare(commonDir: string, config = configOf(commonDir)): boolean {
  return /^\s*bare\s*(=\s*(true|yes|on|1)\b|$)/im.test(config);
}

/** The worktrees that were added to the repository and are still on disk. */
export function linkedWorktrees(commonDir: string): { gitDir: string; root: string }[] {
  return realDisk.list(`${commonDir}/worktrees`).flatMap((name) => {
    const gitDir = `${commonDir}/worktrees/${name}`;
    const marker = realDisk.text(`${gitDir}/gitdir`)?.trim();
    return marker && existsSync(real(marker, gitDir)) ? { gitDir, root: parentOf(real(marker, gitDir)) } : [];
  });
}

function mainOf(root: string, gitDir: string, commonDir: string): string {
  const config = configOf(commonDir);
  if (isBare(commonDir, config)) return mainOfBare(root, commonDir);
  if (gitDir === commonDir) return root;
  if (nameOf(commonDir) === '.git') return parentOf(commonDir);
  // A submodule's git folder lies elsewhere, and names its working tree.
  const named = /^\s*worktree\s*=\s*(.+)$/im.exec(config)?.[1];
  return named ? real(named.trim(), commonDir) : root;
}

/** A bare repository has only linked worktrees. The main one is where mault's records are, at first the default branch's. */
function mainOfBare(root: string, commonDir: string): string {
  const linked = linkedWorktrees(commonDir);
  const candidates = [root, ...linked.map((worktree) => worktree.root)];
  const holding = (name: string, folders = candidates) =>
    folders.find((folder) => existsSync(`${folder}/.mault/${name}`));
  const headOf = (gitDir: string) => currentBranch({ root: gitDir, main: gitDir, gitDir, commonDir });
  const onDefault = () => linked.find(({ gitDir }) => headOf(gitDir) === headOf(commonDir))?.root;
  return (
    holding('queue', [...candidates, parentOf(commonDir)]) ??
    holding('schemas') ??
    holding('sessions') ??
    onDefault() ??
    root
  );
}

/** Undefined when HEAD is detached. During a rebase, the branch being rebased. */
export function currentBranch(checkout: Checkout): string | undefined {
  const rebased = (folder: string) => realDisk.text(`${checkout.gitDir}/${folder}/head-name`);
  const ref = headRef(checkout) ?? rebased('rebase-merge') ?? rebased('rebase-apply');
  return /^refs\/heads\/(.+)$/m.exec(ref ?? '')?.[1]?.trim();
}

/** For judging a call in a folder that is no repository. */
export function folderAsCheckout(folder: string): Checkout {
  const root = real(folder);
  return { root, main: root, gitDir: `${root}/.git`, commonDir: `${root}/.git` };
}

const OPERATIONS = {
  'rebase-merge': 'rebase',
  'rebase-apply': 'rebase',
  MERGE_HEAD: 'merge',
  CHERRY_PICK_HEAD: 'cherry-pick',
  REVERT_HEAD: 'revert',
  BISECT_LOG: 'bisect',
};

/** What ends an operation that is under way, for messages. */
export function waysToEnd(operation: string): string {
  return operation === 'bisect'
    ? 'end it: git bisect reset'
    : `finish it with git ${operation} --continue, or give it up: git ${operation} --abort`;
}

/** The git command that has stopped half way in this checkout. */
export function operationUnderWay(checkout: Checkout): string | undefined {
  // MERGE_HEAD is a file in every format, since it may name several commits.
  const exists = (name: string) =>
    /^(CHERRY_PICK|REVERT)_HEAD$/.test(name) ? hasOwnRef(checkout, name) : realDisk.kind(`${checkout.gitDir}/${name}`);
  return Object.entries(OPERATIONS).find(([name]) => exists(name))?.[1];
}

export function mainCheckoutOf(checkout: Checkout): Checkout {
  return checkoutAt(checkout.main) ?? checkout;
}
