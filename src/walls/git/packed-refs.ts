// As a rule packed-refs is closed, which also stops git gc. A call that prunes gets a copy, and its changes follow.
import { writeFileSync } from 'node:fs';
import { realDisk, signatureOf } from '../../support/disk';
import { readBytes } from '../../support/files';
import { type Copy, gitOutside, mayMove, mayRemove, viewOf } from './copy';
import { replaceFile } from './plain-file';

/** Those that commands write in the repository itself. */
const OPEN_REFS = /^refs\/(remotes\/|stash$)/;

export function readPacked(path: string): Record<string, string> {
  const lines = (realDisk.text(path) ?? '').matchAll(/^([0-9a-f]+) (refs\/.+)$/gm);
  return Object.fromEntries([...lines].map(([, id, ref]) => [ref, id]));
}

export function havePackedMoved(copy: Copy): boolean {
  return copy.rights.prunes ? stampOf(copy) !== copy.packed : false;
}

export function matchPacked(copy: Copy): void {
  if (!havePackedMoved(copy)) return;
  const [mine, base] = [`${viewOf(copy)}/packed-refs`, `${copy.folder}/packed-refs`];
  if (copy.packed && realDisk.kind(mine) === 'file') carryOver(copy, readPacked(base), readPacked(mine));
  const content = readBytes(`${copy.commonDir}/packed-refs`) ?? '';
  writeFileSync(base, content);
  replaceFile(copy, mine, content);
  copy.packed = stampOf(copy);
}

function carryOver(copy: Copy, before: Record<string, string>, after: Record<string, string>): void {
  for (const ref of Object.keys({ ...before, ...after })) {
    const id = after[ref];
    const isAllowed = OPEN_REFS.test(ref) || (id ? mayMove : mayRemove)(copy.rights, ref);
    // One that has been written loose since is newer.
    const isLoose = OPEN_REFS.test(ref) && realDisk.kind(`${copy.commonDir}/${ref}`);
    if (id !== before[ref] && isAllowed && !isLoose)
      gitOutside(copy, ['update-ref', ...(id ? [ref, id] : ['-d', ref])]);
  }
}

function stampOf(copy: Copy): string {
  return [copy.commonDir, viewOf(copy)].map((folder) => signatureOf(`${folder}/packed-refs`)).join(' ');
}
