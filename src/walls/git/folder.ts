// The walls in the repository's git folder.
import { rmdirSync, rmSync } from 'node:fs';
import type { Checkout } from '../../git/layout';
import { attempt } from '../../support/attempt';
import { realDisk, statsOf } from '../../support/disk';
import { made, touched } from '../mount-points';
import { closed, type Mount, open } from '../mounts';
import { type Copy, viewOf } from './copy';
import { foldersFor } from './match';

/** Everyday commands add to these. In refs lie the stash and what was fetched. */
const OPEN = ['objects', 'refs', 'logs/refs', 'lfs', 'rr-cache'];
/** No command needs to see these. */
const LEFT_OUT = /^(mault|config|description|branches|COMMIT_EDITMSG|FETCH_HEAD|gc\..*|.*\.lock)$/;
/** What a linked worktree has its own of. */
const MAIN_ONLY = /^(logs|ORIG_HEAD)$/;
/** What git keeps of an operation in the main checkout. */
const UNDER_WAY = /^(rebase-\w+|sequencer|logs)$/;

/** `isWritten`: commands may change this checkout's index and HEAD. */
export function gitFolder(checkout: Checkout, copy: Copy, isWritten: boolean): Mount[] {
  const { gitDir, commonDir } = checkout;
  const at = (name: string) => `${commonDir}/${name}`;
  const isMain = gitDir === commonDir;
  return [
    ...(isMain && isWritten ? inPlace(commonDir) : inView(checkout, copy)),
    ...OPEN.map((name) => open(name === 'logs/refs' ? made(at(name)) : at(name))),
    ...refs(copy),
    ...(isMain || !isWritten ? [] : ownFolder(gitDir)),
  ];
}

/** Git makes lock files at the top for almost anything, so the top is the copy's, with the real entries put into it. */
function inView({ root, gitDir, commonDir }: Checkout, copy: Copy): Mount[] {
  const view = viewOf(copy);
  const isShown = (name: string) => !LEFT_OUT.test(name) && (gitDir === commonDir || !MAIN_ONLY.test(name));
  const names = realDisk.list(commonDir).filter((name) => isShown(name) && name !== 'packed-refs');
  removeStubs(view, [...names, 'packed-refs']);
  const entries = names.map((name) => closed(`${commonDir}/${name}`)).filter(({ path }) => path !== root);
  // A fetch with a depth would cut the history short, and only the copy would know where.
  made(`${view}/shallow.lock`);
  return [{ ...open(commonDir), from: view }, ...entries, ...(copy.rights.prunes ? [] : [packedRefs(commonDir)])];
}

/** Bubblewrap leaves an empty file or folder where it has mounted, which git would take for a merge under way. */
function removeStubs(view: string, wanted: readonly string[]): void {
  for (const name of realDisk.list(view).filter((one) => !wanted.includes(one) && !LEFT_OUT.test(one))) {
    const stats = statsOf(`${view}/${name}`);
    if (stats?.isDirectory()) attempt(() => rmdirSync(`${view}/${name}`));
    else if (stats?.size === 0) rmSync(`${view}/${name}`, { force: true });
  }
}

/** The main checkout has its index and HEAD at the top, so for a call that changes them the top is the real one. */
function inPlace(commonDir: string): Mount[] {
  for (const name of ['hooks', 'info']) made(`${commonDir}/${name}`);
  const isKept = (name: string) =>
    realDisk.kind(`${commonDir}/${name}`) === 'folder' ? !UNDER_WAY.test(name) : /^config(\.worktree)?$/.test(name);
  const kept = realDisk.list(commonDir).filter(isKept);
  return [
    { ...open(commonDir), isFixed: true },
    ...kept.map((name) => closed(`${commonDir}/${name}`)),
    packedRefs(commonDir),
    { path: `${commonDir}/mault`, access: 'hidden' },
  ];
}

/** It must exist, or git gc would pack the refs into a file that nobody else sees. */
function packedRefs(commonDir: string): Mount {
  return closed(touched(`${commonDir}/packed-refs`));
}

function refs({ folder, commonDir, rights }: Copy): Mount[] {
  // Replacements change what every commit looks like, to everyone.
  made(`${commonDir}/refs/replace`);
  const isFolder = (name: string) => realDisk.kind(`${commonDir}/${name}`) === 'folder';
  const others = realDisk.list(`${commonDir}/refs`).map((name) => `refs/${name}`);
  const copies = [...foldersFor(rights), 'logs/refs/heads'];
  for (const name of copies) made(`${commonDir}/${name}`);
  return [
    ...others.filter((name) => name !== 'refs/remotes' && isFolder(name)).map((name) => closed(`${commonDir}/${name}`)),
    ...copies.filter(isFolder).map((name) => ({ ...open(`${commonDir}/${name}`), from: made(`${folder}/${name}`) })),
  ];
}

/** Open, but for our records and what tells git where the repository and its settings are. */
function ownFolder(gitDir: string): Mount[] {
  const kept = [
    made(`${gitDir}/mault`),
    `${gitDir}/commondir`,
    `${gitDir}/gitdir`,
    touched(`${gitDir}/config.worktree`),
  ];
  return [open(gitDir), ...kept.map(closed)];
}
