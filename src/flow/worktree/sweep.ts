// Keeps a worktree of mault's own as set-up left it: what came later is removed, and a change to the rest shows.
import { chmodSync, rmSync } from 'node:fs';
import * as z from 'zod/mini';
import { type Checkout, checkoutAt } from '../../git/layout';
import { fieldsOf, git } from '../../git/run';
import { ownAnchorPath } from '../../state/places';
import { expireSetup } from '../../state/slot-setup';
import { tryJson, writeStored } from '../../state/stored';
import { realDisk, statsOf } from '../../support/disk';
import { readText } from '../../support/files';
import { submodulesOf } from './submodules';

const FOLDER = 'folder';
const listSchema = z.object({ files: z.record(z.string(), z.string()) });

function listPath(checkout: Checkout): string {
  return ownAnchorPath(checkout, 'untracked.json');
}

/** Notes all that git does not track, as it is now. */
export function noteUntracked(checkout: Checkout): void {
  const files: [string, string][] = [];
  walkUntracked(checkout.root, (path, stamp) => files.push([path, stamp]) > 0);
  writeStored(listPath(checkout), { files: Object.fromEntries(files) });
}

/** Where set-up's own files have not stayed as they were, it is due again. */
export function sweep(checkout: Checkout): void {
  const { root } = checkout;
  const noted = new Map(
    Object.entries(listSchema.safeParse(tryJson(readText(listPath(checkout)) ?? '')).data?.files ?? {}),
  );
  const found = new Set<string>();
  walkUntracked(root, (path, stamp) => {
    if (noted.get(path) === stamp) return found.add(path).size > 0;
    remove(`${root}/${path}`);
    return false;
  });
  if (found.size < noted.size || !realDisk.kind(listPath(checkout))) expireSetup(checkout);
}

export function removeUntracked(checkout: Checkout): void {
  rmSync(listPath(checkout), { force: true });
  sweep(checkout);
}

/** `visit` says whether to look into a folder. */
function walkUntracked(root: string, visit: (path: string, stamp: string) => boolean): void {
  const pending = untrackedIn(root).filter((path) => path !== '.mault' && !path.startsWith('.mault/'));
  for (let path = pending.pop(); path !== undefined; path = pending.pop()) {
    const stats = statsOf(`${root}/${path}`);
    if (!stats) continue;
    // Not by ctime, which changes whenever another worktree links to the same file of a package store.
    const stamp = stats.isDirectory() ? FOLDER : `${stats.size}:${stats.mtimeMs}:${stats.mode}`;
    if (!visit(path, stamp) || stamp !== FOLDER) continue;
    for (const name of realDisk.list(`${root}/${path}`)) pending.push(`${path}/${name}`);
  }
}

function untrackedIn(root: string): string[] {
  const own = fieldsOf(git(root, ['ls-files', '-z', '--others', '--directory'])).map((path) => path.replace(/\/$/, ''));
  const inner = submodulesOf(root).flatMap(({ path }) =>
    checkoutAt(`${root}/${path}`) ? untrackedIn(`${root}/${path}`).map((name) => `${path}/${name}`) : [],
  );
  return [...own, ...inner];
}

function remove(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true, maxRetries: 2 });
  } catch {
    // Some tools, such as Go, leave folders that cannot be written.
    makeWritable(path);
    rmSync(path, { recursive: true, force: true });
  }
}

function makeWritable(path: string): void {
  if (realDisk.kind(path) !== 'folder') return;
  chmodSync(path, 0o755);
  for (const name of realDisk.list(path)) makeWritable(`${path}/${name}`);
}
