import { isTest } from '../code/kinds';
import type { Detected } from '../detectors/all';
import { plain, splitTestName, subjectsOf } from '../pyramid/names';
import { compare } from '../ratchet/compare';
import { type Entry, renamed } from '../ratchet/entry';
import { asReported } from '../ratchet/growth';
import { followMoves, movesBetween, throughRenames } from '../ratchet/moves';
import { followFolders } from '../ratchet/renames';
import type { Changes } from './changes';
import { allHits, type Check, checkedAmong, examine, openIn } from './examine';
import type { OnProgress } from './pool';
import type { Snapshot } from './snapshot';

/**
 * What is new or worse in the later version, judged against the real content of the earlier one. So what was fixed
 * there cannot come back, whatever the baseline still lists. `excused` are accepted besides.
 */
export function newHits(changes: Changes, check: Check, excused: Entry[] = [], onProgress?: OnProgress): Detected[] {
  const { before, after, renames } = changes;
  const wanted = new Set([...changes.changed, ...orphans(changes)]);
  const hits = hitsIn(after, wanted, check, onProgress);
  if (hits.length === 0) return [];
  const earlier = hitsIn(before, new Set([...wanted, ...renames.keys(), ...changes.deleted]), check);
  const { fresh, spare } = compare(hits, renamed(earlier, followFolders(renames, after.has)), check.rulebook);
  const hasMoved = movesBetween(throughRenames(before.read, renames), after.read);
  return asReported(compare(followMoves(fresh, spare, hasMoved).fresh, excused).fresh, check.rulebook);
}

function hitsIn(snapshot: Snapshot, wanted: Set<string>, check: Check, onProgress?: OnProgress): Detected[] {
  const files = checkedAmong(snapshot.files, check);
  const paths = files.filter((path) => wanted.has(path));
  snapshot.expect(paths);
  const results = paths.map((path, done) => {
    onProgress?.(done, paths.length);
    return examine(openIn(snapshot, path), { ...check, judgesChange: true });
  });
  return allHits(snapshot, files, results, check);
}

/** Files that did not change, but may have lost their test. */
function orphans({ after, deleted, renames }: Changes): string[] {
  const subjects = new Set(
    [...deleted, ...renames.keys()].filter(isTest).map((test) => plain(splitTestName(test).subject)),
  );
  if (subjects.size === 0) return [];
  return after.files.filter((path) => subjectsOf(path).some((subject) => subjects.has(plain(subject))));
}
