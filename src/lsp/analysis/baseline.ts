// The baseline for a few files, with the verdict that a check of all of them would give.
import type { Detected } from '../../checks/detectors/all';
import { compare } from '../../checks/ratchet/compare';
import type { Entry } from '../../checks/ratchet/entry';
import { type BaselineHistory, holdTo } from '../../checks/ratchet/ratchet';
import type { Snapshot } from '../../checks/run/snapshot';

export interface Part {
  snapshot: Snapshot;
  files: ReadonlySet<string>;
  hitsIn(file: string): Detected[];
  /** Whether a file may differ from what it was when the baseline was recorded. */
  mayDiffer(file: string): boolean;
}

/**
 * An entry of another file excuses a finding only if that file no longer needs it, as when a long function has moved.
 * So those files are looked into as well, and the entries of all the rest are left out.
 */
export function freshIn(past: BaselineHistory, { snapshot, files, hitsIn, mayDiffer }: Part): Detected[] {
  const placeOf = ({ file }: Entry) => (snapshot.has(file) ? file : (past.histories.get(file)?.path ?? file));
  const identityOf = ({ rule, key }: Entry) => `${rule}\0${key}`;
  const hits = [...files].flatMap(hitsIn);
  const own = past.remaining.filter(({ file }) => files.has(file));
  const sought = new Set(compare(hits, own).fresh.flatMap((hit) => (hit.key === undefined ? [] : identityOf(hit))));
  const origins = new Set(
    past.accepted
      .filter((entry) => sought.has(identityOf(entry)))
      .map(placeOf)
      .filter((file) => !files.has(file) && snapshot.has(file) && mayDiffer(file)),
  );
  const counts = (entry: Entry) => {
    const file = placeOf(entry);
    return files.has(file) || origins.has(file) || !snapshot.has(file);
  };
  const narrowed = { ...past, accepted: past.accepted.filter(counts), remaining: past.remaining.filter(counts) };
  const { fresh } = holdTo(narrowed, { snapshot, hits: [...hits, ...[...origins].flatMap(hitsIn)] });
  return fresh.filter(({ file }) => files.has(file));
}
