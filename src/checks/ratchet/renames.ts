import { groupBy } from '../../support/group-by';
import { nameOf } from '../../support/paths';
import { folderOf } from '../code/kinds';
import type { Entry } from './entry';

export type Read = (path: string) => Buffer | undefined;

/** The share of the smaller file's lines that the other must have. */
const MIN_SHARED = 0.5;
/** A line in more files than this says nothing of which is which. */
const MAX_HOLDERS = 200;

export function linesOf(bytes: Buffer | undefined): Set<string> {
  const lines = bytes?.toString().split('\n') ?? [];
  return new Set(lines.map((line) => line.trim()).filter(Boolean));
}

/** Pairs files that vanished with files that appeared, by the lines that they share. */
export function pairByContent(gone: string[], readOld: Read, added: string[], readNew: Read): Map<string, string> {
  return pairByParts(
    new Map(gone.map((path) => [path, linesOf(readOld(path))])),
    new Map(added.map((path) => [path, linesOf(readNew(path))])),
  );
}

/** For when the old content is not to be had: pairs files by what was found in them. */
export function pairByFindings(gone: Entry[], added: Entry[]): Map<string, string> {
  return pairByParts(marksOf(gone), marksOf(added));
}

/** One to one, the closest pairs first; of equals, those that kept their name. */
function pairByParts(gone: Map<string, Set<string>>, added: Map<string, Set<string>>): Map<string, string> {
  const holders = groupBy(
    [...added].flatMap(([path, parts]) => [...parts].map((part) => ({ path, part }))),
    ({ part }) => part,
  );
  const namesakes = groupBy(added.keys(), nameOf);
  const pairs = [...gone].flatMap(([from, parts]) => {
    const candidates = new Set(namesakes.get(nameOf(from))?.slice(0, MAX_HOLDERS));
    for (const part of parts) {
      const paths = holders.get(part) ?? [];
      if (paths.length <= MAX_HOLDERS) for (const { path } of paths) candidates.add(path);
    }
    return [...candidates]
      .map((to) => ({ from, to, score: similarity(parts, added.get(to)) }))
      .filter(({ score }) => score > 0);
  });
  const keptName = ({ from, to }: { from: string; to: string }) => Number(nameOf(from) === nameOf(to));
  const [renames, taken] = [new Map<string, string>(), new Set<string>()];
  for (const { from, to } of pairs.sort((a, b) => b.score - a.score || keptName(b) - keptName(a))) {
    if (renames.has(from) || taken.has(to)) continue;
    renames.set(from, to);
    taken.add(to);
  }
  return renames;
}

/** Adds each folder that is gone, as renamed to where its files went. */
export function followFolders(
  renames: ReadonlyMap<string, string>,
  exists: (path: string) => boolean,
): Map<string, string> {
  const folders = new Map([...renames].map(([from, to]) => [folderOf(from), folderOf(to)]));
  return new Map([...renames, ...[...folders].filter(([from, to]) => from !== to && from !== '.' && !exists(from))]);
}

function similarity(a: Set<string>, b = new Set<string>()): number {
  let shared = 0;
  for (const part of a) if (b.has(part)) shared++;
  const [smaller, larger] = [Math.min(a.size, b.size), Math.max(a.size, b.size)];
  const isAlike = shared > 0 && shared >= smaller * MIN_SHARED && shared >= (larger * MIN_SHARED) / 2;
  return isAlike ? shared / larger : 0;
}

function marksOf(entries: Entry[]): Map<string, Set<string>> {
  const groups = [...groupBy(entries, ({ file }) => file)];
  return new Map(groups.map(([file, group]) => [file, new Set(group.map(({ rule, key }) => `${rule}\0${key}`))]));
}
