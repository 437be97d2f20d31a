// When HEAD moved, and how.
import { signatureOf, statsOf } from '../support/disk';
import type { Checkout } from './layout';
import { hasRefFiles, headLogFile } from './refs';
import { tryGit } from './run';

/** More than one call makes, and few enough to be quick where the log is years long. */
const MOST_ENTRIES = 1000;

interface Entry {
  commit: string;
  parent: string | undefined;
  seconds: number;
  /** "commit", "commit (amend)", "checkout" and so on. */
  action: string;
}

/** Newest first. */
function entriesOf({ root }: Checkout, most: number): Entry[] {
  const format = ['--no-show-signature', '--date=unix', '--format=%gd %H %P%x09%gs'];
  const log = tryGit(root, ['log', '--walk-reflogs', `--max-count=${most}`, ...format, 'HEAD', '--']) ?? '';
  return [...log.matchAll(/^\S*@\{(\d+)\} (\w+) (\w+)?[^\t\n]*\t([^:\n]*)/gm)].map(
    ([, seconds, commit = '', parent, action = '']) => ({ commit, parent, seconds: Number(seconds), action }),
  );
}

/** HEAD has not moved since then. */
function logWrittenAt(checkout: Checkout): number {
  const file = headLogFile(checkout);
  return file === undefined ? Number.POSITIVE_INFINITY : (statsOf(file)?.ctimeMs ?? 0);
}

/** The commits made in this checkout from about `time` on, oldest first. Runs git only if there may be one. */
export function commitsSince(checkout: Checkout, time: number): { from: string; to: string }[] {
  if (logWrittenAt(checkout) < time) return [];
  const entries = entriesOf(checkout, MOST_ENTRIES);
  const commits = entries.flatMap(({ commit, parent, seconds, action }, at) => {
    if (seconds < Math.floor(time / 1000) || !/^commit( \(amend\))?$/.test(action)) return [];
    const from = action === 'commit' ? parent : (entries[at + 1]?.commit ?? parent);
    return from ? { from, to: commit } : [];
  });
  return commits.reverse();
}

/** Whether HEAD has been pointed elsewhere from about `time` on. A commit on the same branch does not count. */
export function hasSwitchedSince(checkout: Checkout, time: number): boolean {
  if (hasRefFiles(checkout)) return (statsOf(`${checkout.gitDir}/HEAD`)?.ctimeMs ?? 0) >= time;
  const entries = logWrittenAt(checkout) < time ? [] : entriesOf(checkout, MOST_ENTRIES);
  return entries.some(({ seconds, action }) => seconds >= Math.floor(time / 1000) && /^(checkout|rebase)/.test(action));
}

/** 0 when it is not known to have moved. The log counts whole seconds, and its file may be written for other refs too. */
export function headMovedAt(checkout: Checkout): number {
  const [last] = entriesOf(checkout, 1);
  if (!last) return 0;
  const writtenAt = logWrittenAt(checkout);
  // The entry is stamped a moment before it is written.
  return writtenAt < (last.seconds + 2) * 1000 ? writtenAt : last.seconds * 1000 + 999;
}

/** Changes whenever HEAD moves. */
export function headStamp(checkout: Checkout): string {
  const file = headLogFile(checkout);
  return file === undefined ? (tryGit(checkout.root, ['rev-parse', 'HEAD']) ?? '') : signatureOf(file);
}
