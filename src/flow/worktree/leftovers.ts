// Keeps what is nobody's work out of git's way: files that set-up made or changed, or that git only calls modified.
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { pathChanges } from '../../git/diff';
import type { Checkout } from '../../git/layout';
import { git, runGit, tryGit } from '../../git/run';
import { type Status, statusOf } from '../../git/status';
import { ABSENT, trackedLeftovers } from '../../state/leftovers';
import { expireSetup, readSetup, writeSetup } from '../../state/slot-setup';

/** So that git add -A leaves them out. One that the task may change stays in sight, since it may become work. */
export function hideLeftovers(checkout: Checkout, isTheTasks: (path: string) => boolean): void {
  const { root } = checkout;
  showLeftovers(checkout);
  const hidden = trackedLeftovers(checkout, statusOf(root)).filter((path) => !isTheTasks(path));
  if (hidden.length === 0) return;
  writeSetup(checkout, { hidden });
  git(root, ['update-index', '--assume-unchanged', '-z', '--stdin'], { input: terminated(hidden) });
}

export function showLeftovers(checkout: Checkout): void {
  const hidden = readSetup(checkout)?.hidden ?? [];
  if (hidden.length === 0) return;
  // One at a time would be slow, and all at once fails on a path that has left the index.
  const tracked = new Set(git(checkout.root, ['ls-files', '-z']).split('\0'));
  const input = terminated(hidden.filter((path) => tracked.has(path)));
  git(checkout.root, ['update-index', '--no-assume-unchanged', '-z', '--stdin'], { input });
  writeSetup(checkout, { hidden: undefined });
}

/**
 * Before a move to another commit. Gives the flags that let git overwrite them, which are none unless they are all
 * that has changed. What set-up wrote comes back with `writeAgain`.
 */
export function flagsToLeave(checkout: Checkout, target: string): string[] {
  showLeftovers(checkout);
  // Git will not write over an untracked file, such as a lockfile that set-up made before the project had one.
  if (readSetup(checkout)?.left.length)
    removeAmong(checkout, leftIn(checkout, statusOf(checkout.root)), 'HEAD', target);
  const status = statusOf(checkout.root);
  const leftovers = trackedLeftovers(checkout, status);
  const tracked = status.paths.filter((path) => !status.untracked.has(path));
  return leftovers.length > 0 && leftovers.length === tracked.length ? ['--force'] : [];
}

/**
 * In a worktree with no work in it, before `commit` is merged in: removes the leftovers that git would not merge over.
 * True if the merge touches one, or a file that set-up would change again.
 */
export function clearForMerge(checkout: Checkout, commit: string): boolean {
  const status = statusOf(checkout.root);
  const lying = [...leftIn(checkout, status), ...trackedLeftovers(checkout, status)];
  const changed = readSetup(checkout)?.changed ?? {};
  const fork = lying.length + Object.keys(changed).length > 0 && tryGit(checkout.root, ['merge-base', 'HEAD', commit]);
  if (!fork) return false;
  return removeAmong(checkout, lying, fork, commit).some(
    (path) => lying.includes(path) || Object.hasOwn(changed, path),
  );
}

function leftIn(checkout: Checkout, { untracked }: Status): string[] {
  return readSetup(checkout)?.left.filter((path) => untracked.has(path)) ?? [];
}

/** Removes those of `paths` that differ between two commits, and gives all that differ. */
function removeAmong(checkout: Checkout, paths: readonly string[], from: string, to: string): string[] {
  const differing = pathChanges(checkout.root, from, to).map(({ path }) => path);
  const lying = new Set(paths);
  for (const path of differing.filter((one) => lying.has(one))) {
    rmSync(`${checkout.root}/${path}`, { force: true });
    expireSetup(checkout);
  }
  return differing;
}

/** Gives untouched files the content that set-up gave them. False when git no longer has it. */
export function writeAgain(checkout: Checkout): boolean {
  const { root } = checkout;
  const changed = Object.entries(readSetup(checkout)?.changed ?? {});
  const touched = new Set(changed.length > 0 ? statusOf(root).paths : []);
  return changed.every(([path, content]) => touched.has(path) || writeContent(root, path, content));
}

function writeContent(root: string, path: string, content: string): boolean {
  const [mode, blob = ''] = content.split(' ');
  const read = content === ABSENT ? undefined : runGit(root, ['cat-file', 'blob', blob]);
  if (read && read.status !== 0) return false;
  rmSync(`${root}/${path}`, { force: true });
  if (!read) return true;
  writeFileSync(`${root}/${path}`, read.stdout);
  if (mode === '100755') chmodSync(`${root}/${path}`, 0o755);
  return true;
}

function terminated(paths: readonly string[]): string {
  return paths.map((path) => `${path}\0`).join('');
}
