// What git knows of the files in a baseline since it was last committed: where they went, and what was fixed in them.
import { tryGit } from '../../git/run';
import { groupBy } from '../../support/group-by';
import { decodeText } from '../../support/text';
import { SourceFile } from '../code/source-file';
import { detectInFile, readsOneFile } from '../detectors/all';
import type { Check } from '../run/examine';
import { readObjects, readStored } from '../run/snapshot';
import { BASELINE_FILE } from './baseline';
import { compare } from './compare';
import type { Entry } from './entry';

/** What became of one file. */
export interface FileHistory {
  path: string;
  /** The versions that were committed, oldest first. */
  versions: { path: string; id: string }[];
  /** Its last content, when it was deleted. */
  lastId?: string;
  /** Whether some commit deleted it, whatever came after. */
  wasDeleted?: boolean;
}

const MAX_COMMITS = 500;
const MAX_REPLAYED_VERSIONS = 200;
const CHANGE = /:\d+ \d+ ([\da-f]+) ([\da-f]+) (?:R\d*\0([^\0]*)\0([^\0]*)|([A-Z])\0([^\0]*))\0/g;

/** The last commit that changed the baseline. */
export function recordingCommit(root: string): string | undefined {
  return tryGit(root, ['rev-list', '-1', '--first-parent', 'HEAD', '--', BASELINE_FILE]) || undefined;
}

/** By the paths that the baseline has for them. */
export function historiesOf(
  root: string,
  recorded: string | undefined,
  files: Iterable<string>,
): Map<string, FileHistory> {
  const histories = new Map([...files].map((path): [string, FileHistory] => [path, { path, versions: [] }]));
  const flags = [
    '-z',
    '--raw',
    '--no-abbrev',
    '--format=',
    '-M',
    '-m',
    '--first-parent',
    '--reverse',
    '--no-show-signature',
  ];
  const log = recorded ? tryGit(root, ['log', ...flags, `-${MAX_COMMITS}`, `${recorded}..HEAD`, '--']) : '';
  const byPath = new Map(histories);
  for (const [, oldId, id = '', from, to, status, same = ''] of (log ?? '').matchAll(CHANGE)) {
    const history = byPath.get(from ?? same);
    if (!history) continue;
    byPath.delete(history.path);
    history.path = to ?? same;
    byPath.set(history.path, history);
    history.lastId = status === 'D' ? oldId : undefined;
    if (status === 'D') history.wasDeleted = true;
    else history.versions.push({ path: history.path, id });
  }
  return histories;
}

export function isCommitted(root: string, text: string): boolean {
  const committed = readStored(root, 'HEAD', BASELINE_FILE);
  return committed !== undefined && decodeText(committed) === text;
}

/** The entries, less what some commit since has fixed, even if nobody tightened the baseline then. */
export function withoutPastFixes(entries: Entry[], histories: Map<string, FileHistory>, check: Check): Entry[] {
  const byFile = groupBy(entries, ({ file }) => file);
  const edited = [...histories].filter(([file, { versions }]) => byFile.has(file) && versions.length > 0);
  const each = Math.max(1, Math.floor(MAX_REPLAYED_VERSIONS / edited.length));
  const replays = edited
    .slice(0, MAX_REPLAYED_VERSIONS)
    .map(([file, { versions }]) => ({ file, versions: versions.slice(-each) }));
  const blobs = readObjects(
    check.root,
    replays.flatMap(({ versions }) => versions.map(({ id }) => id)),
  );
  for (const { file, versions } of replays) {
    for (const { path, id } of versions) {
      const version = new SourceFile(path, () => blobs.get(id));
      byFile.set(file, remainingIn(version, byFile.get(file) ?? [], file, check));
    }
  }
  return [...byFile.values()].flat();
}

function remainingIn(version: SourceFile, entries: Entry[], file: string, check: Check): Entry[] {
  const hits = detectInFile(version, check.detectors, check).map((hit) => ({ ...hit, file }));
  if (version.isSkipped || version.syntaxFault || check.matcher.faults.length > 0) return entries;
  // A long function that left this file may live on in another.
  const hasLeft = ({ rule, key }: Entry) =>
    rule === 'function-length' && !version.outline?.functions.some(({ name }) => name === key);
  const isJudged = (entry: Entry) =>
    readsOneFile(entry.detector) && check.detectors.some((name) => name === entry.detector) && !hasLeft(entry);
  const { remaining } = compare(hits, entries.filter(isJudged));
  return [...entries.filter((entry) => !isJudged(entry)), ...remaining];
}
