// Code that moves to another file takes its findings along, as when a long file is split.

import { groupBy } from '../../support/group-by';
import type { Entry } from './entry';
import { linesOf, type Read } from './renames';

type HasMoved = (from: string, to: string) => boolean;

/** One line alone, such as an import, is as likely to have been fixed here and written anew there. */
const MIN_MOVED_LINES = 2;

/** Each `spare` entry, which its own file no longer needs, excuses the same finding in a file that got its code. */
export function followMoves<T extends Entry>(
  findings: readonly T[],
  spare: readonly Entry[],
  hasMoved: HasMoved,
): { fresh: T[]; moved: T[] } {
  const likeness = ({ rule, key }: Entry) => `${rule}\0${key}`;
  const movable = groupBy(
    spare.filter(({ key, size }) => key !== undefined && size === undefined),
    likeness,
  );
  const [fresh, moved]: [T[], T[]] = [[], []];
  for (const finding of findings) {
    const entries = movable.get(likeness(finding)) ?? [];
    const at = entries.findIndex(({ file }) => file !== finding.file && hasMoved(file, finding.file));
    if (at !== -1) entries.splice(at, 1);
    (at === -1 ? fresh : moved).push(finding);
  }
  return { fresh, moved };
}

/** Whether lines that one file lost are among those that another gained. Both readers take today's paths. */
export function movesBetween(readOld: Read, readNew: Read): HasMoved {
  const [lost, gained] = [linesOnlyIn(readOld, readNew), linesOnlyIn(readNew, readOld)];
  return (from, to) => [...lost(from)].filter((line) => gained(to).has(line)).length >= MIN_MOVED_LINES;
}

function linesOnlyIn(read: Read, readOther: Read): (path: string) => Set<string> {
  const known = new Map<string, Set<string>>();
  return (path) => {
    const found = known.get(path);
    if (found) return found;
    const other = linesOf(readOther(path));
    const lines = new Set([...linesOf(read(path))].filter((line) => /\w/.test(line) && !other.has(line)));
    known.set(path, lines);
    return lines;
  };
}

/** Reads the earlier version of a file by the path that it has today. */
export function throughRenames(read: Read, renames: ReadonlyMap<string, string>): Read {
  const origins = new Map([...renames].map(([from, to]) => [to, from]));
  return (path) => read(origins.get(path) ?? path);
}
