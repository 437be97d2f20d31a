// Keeps the copied folders of refs and the real ones alike.
import { mkdirSync, rmSync } from 'node:fs';
import { realDisk, signatureOf } from '../../support/disk';
import { type Copy, gitOutside, mayMove, mayRemove } from './copy';
import { readPacked } from './packed-refs';
import { readPlain, replaceFile } from './plain-file';

const OBJECT_ID = /^([0-9a-f]{40}|[0-9a-f]{64})$/;

export function haveRefsMoved(copy: Copy): boolean {
  const own = ownRef(copy);
  // Its own is read, since two changes in one tick of the clock leave one signature.
  const differs = (base: string) =>
    (readPlain(`${base}/${own}`)?.trim() ?? copy.refs[own ?? '']) !== copy.refs[own ?? ''];
  return stampOf(copy) !== copy.stamp || (own !== undefined && [copy.folder, copy.commonDir].some(differs));
}

/** Carries over what may be, and then makes the copy follow the repository. */
export function matchRefs(copy: Copy): void {
  const { folder, commonDir, refs: before } = copy;
  const inside = readRefs(folder, copy.folders);
  const changed = keysOf(inside.refs, before).filter((ref) => inside.refs[ref] !== before[ref]);
  const kept = changed.filter((ref) => carryOver(copy, ref, inside.refs[ref]));
  const outside = readRefs(commonDir, copy.folders);
  const own = ownRef(copy);
  // Always loose in the copy, since a command that is under way goes on seeing the packed-refs that it began with.
  const packed = own && !outside.refs[own] && readPacked(`${commonDir}/packed-refs`)[own];
  if (own && packed) outside.refs[own] = packed;
  for (const ref of keysOf(inside.refs, outside.refs)) {
    const wanted = outside.refs[ref];
    if (wanted === inside.refs[ref] || (kept.includes(ref) && wanted === before[ref])) continue;
    if (wanted === undefined) rmSync(`${folder}/${ref}`, { force: true });
    else {
      makeFolder(folder, ref.slice(0, ref.lastIndexOf('/')));
      replaceFile(copy, `${folder}/${ref}`, `${wanted}\n`);
    }
  }
  for (const name of copy.folders) if (!outside.refs[name]) makeFolder(folder, name);
  copy.refs = outside.refs;
  copy.watched = [...new Set([...inside.folders, ...outside.folders])];
  copy.stamp = stampOf(copy);
}

/** Says whether the copy keeps what the repository did not get. */
function carryOver(copy: Copy, ref: string, value: string | undefined): boolean {
  const before = copy.refs[ref];
  const name = ref.replace(/^refs\/\w+\//, '');
  const isAllowed =
    value === undefined ? mayRemove(copy.rights, ref) : mayMove(copy.rights, ref) && OBJECT_ID.test(value);
  if (!isAllowed) {
    // A tag that was fetched stays for this session's commands.
    if (ref.startsWith('refs/tags/') && before === undefined) return true;
    copy.news.push(
      `The walls let a command move only its own branch, so ${name} is as it was${value ? `, and not at ${value.slice(0, 12)}` : ''}. Keep your commits on your own branch.`,
    );
    return false;
  }
  if (readPlain(`${copy.commonDir}/${ref}`)?.trim() === value) return false;
  const change = value === undefined ? ['-d', ref] : ['-m', 'mault: moved inside the walls', ref, value];
  if (gitOutside(copy, ['update-ref', ...change, ...(before ? [before] : [])])) return false;
  copy.news.push(
    `${name} could not be moved to ${value?.slice(0, 12) ?? 'nothing'}: something outside has moved it too, or holds its lock. See git log ${name}, and merge that commit if it is missing.`,
  );
  return false;
}

function ownRef({ rights: { own } }: Copy): string | undefined {
  return own === undefined ? undefined : `refs/heads/${own}`;
}

function keysOf(...tables: Record<string, string>[]): string[] {
  return [...new Set(tables.flatMap(Object.keys))];
}

function stampOf({ folder, commonDir, watched }: Copy): string {
  const paths = watched.flatMap((name) => [`${folder}/${name}`, `${commonDir}/${name}`]);
  return [...paths, `${commonDir}/packed-refs`].map(signatureOf).join(' ');
}

function readRefs(base: string, tops: readonly string[]): { refs: Record<string, string>; folders: string[] } {
  const refs: Record<string, string> = {};
  const folders = new Set(tops);
  for (const folder of folders) {
    if (realDisk.kind(`${base}/${folder}`) !== 'folder') continue;
    for (const name of realDisk.list(`${base}/${folder}`).filter((one) => !/^\.|\.lock$/.test(one))) {
      const ref = `${folder}/${name}`;
      const value = readPlain(`${base}/${ref}`)?.trim();
      if (value) refs[ref] = value;
      else if (realDisk.kind(`${base}/${ref}`) === 'folder') folders.add(ref);
    }
  }
  return { refs, folders: [...folders] };
}

/** A link that a command has left on the way would lead this write out of the copy. */
function makeFolder(base: string, name: string): void {
  const path = `${base}/${name}`;
  if (name.includes('/')) makeFolder(base, name.slice(0, name.lastIndexOf('/')));
  if (realDisk.kind(path) === 'folder') return;
  rmSync(path, { force: true });
  mkdirSync(path, { recursive: true });
}
