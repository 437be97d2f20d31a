import type { Finding } from '../../findings/finding';
import { RULEBOOK_FILE } from '../../state/places';
import { groupBy } from '../../support/group-by';
import { decodeText, plural } from '../../support/text';
import type { Changes } from '../run/changes';
import type { Snapshot } from '../run/snapshot';
import { BASELINE_FILE, parseBaseline } from './baseline';
import { type Comparison, compare } from './compare';
import { type Entry, renamed } from './entry';
import { followMoves } from './moves';
import { followFolders, pairByFindings } from './renames';

export function entriesIn(snapshot: Snapshot): Entry[] | undefined {
  const bytes = snapshot.read(BASELINE_FILE);
  return bytes && parseBaseline(decodeText(bytes)).entries;
}

/** The entries of the later baseline, held to those of the earlier one. */
export function compareBaselines({ before, after, changed, renames }: Changes): Comparison<Entry> {
  if (!changed.includes(BASELINE_FILE)) return compare([], []);
  const moves = followFolders(renames, after.has);
  const [earlier, later] = [renamed(entriesIn(before) ?? [], moves), renamed(entriesIn(after) ?? [], moves)];
  // A file renamed before the earlier version may be getting its new name in the baseline only now.
  const listed = new Set(earlier.map(({ file }) => file));
  const stale = earlier.filter(({ file }) => !before.has(file) && !after.has(file));
  const unlisted = later.filter(({ file }) => !listed.has(file) && before.has(file));
  return compare(later, renamed(earlier, pairByFindings(stale, unlisted)));
}

/** A first baseline loosens nothing, and a change that adds a rule may accept what the rule finds. */
export function loosenings(changes: Changes): Finding[] {
  const { fresh, spare } = compareBaselines(changes);
  // The code may have moved before the earlier version. If it is new instead, it is reported itself.
  const added = followMoves(fresh, spare, () => true).fresh;
  const earlier = added.length > 0 ? entriesIn(changes.before) : undefined;
  if (!earlier) return [];
  const knownRules = new Set(earlier.map(({ rule }) => rule));
  return [...groupBy(added, ({ file, rule }) => `${rule} in ${file}`)].map(([what, group]) => {
    const [{ rule = '', size = 0, was = undefined } = {}] = group;
    const isNewRule = changes.changed.includes(RULEBOOK_FILE) && !knownRules.has(rule);
    const extent = was === undefined ? plural(group.length, 'more finding') : `${size}, up from ${was}`;
    return {
      rule: 'baseline-loosened',
      severity: isNewRule ? 'warning' : 'error',
      file: BASELINE_FILE,
      line: 1,
      message: `The baseline was loosened: it now accepts ${what} (${extent}).`,
      fix: 'Put the baseline back and fix the code, or have a maintainer accept this change.',
    };
  });
}
