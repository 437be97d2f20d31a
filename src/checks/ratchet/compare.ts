import { groupBy } from '../../support/group-by';
import type { Rulebook } from '../rulebook/model';
import type { Entry } from './entry';

export interface Comparison<T> {
  /** New, or larger than was accepted; then `was` is the accepted size. */
  fresh: (T & { was?: number })[];
  /** What is still accepted: each accepted finding as it is today, and the old entry of each that grew. */
  remaining: Entry[];
  /** The accepted entries that no finding answers to. */
  spare: Entry[];
}

const identity = ({ file, rule, key }: Entry) => `${file}\0${rule}\0${key ?? ''}`;
const isFunction = ({ rule }: Entry) => rule === 'function-length';

const sameName = (entry: Entry) => (isFunction(entry) && entry.key !== 'anonymous' ? entry.key : undefined);

type Likeness = (entry: Entry) => string | undefined;

/** Ways in which a finding can be an accepted one, the surest first. Undefined where a way does not apply. */
const LIKENESSES: Likeness[] = [
  identity,
  // A long function that was renamed, and one that was moved to another file, as splitting a long file does.
  (entry) => (isFunction(entry) ? `${entry.file}\0${entry.size}` : undefined),
  sameName,
];

/** For sizes that are not strict: a long function that was renamed or moved, and edited on the way. */
const LOOSE_LIKENESSES: Likeness[] = [sameName, (entry) => (isFunction(entry) ? entry.file : undefined)];

/** Each accepted entry excuses one finding, no larger than itself. A second copy is therefore new. */
export function compare<T extends Entry>(
  findings: readonly T[],
  accepted: readonly Entry[],
  rulebook?: Rulebook,
): Comparison<T> {
  const loose = rulebook?.detectors.monolithDetection.strict === false ? LOOSE_LIKENESSES : [];
  const unused = new Set(accepted.toSorted((a, b) => (a.size ?? 0) - (b.size ?? 0)));
  const open = new Set(findings.toSorted((a, b) => (b.size ?? 0) - (a.size ?? 0)));
  const remaining: Entry[] = [];
  for (const likeness of new Set([...LIKENESSES, ...loose])) {
    // A function that has grown where it was has not moved, whatever namesake has appeared elsewhere.
    const stayed = new Set(likeness === identity ? [] : [...open].map(identity));
    const groups = groupBy(
      [...unused].filter((entry) => !stayed.has(identity(entry))),
      (entry) => likeness(entry) ?? '',
    );
    for (const finding of open) {
      const group = groups.get(likeness(finding) ?? '\0') ?? [];
      const at = group.findIndex((entry) => (entry.size ?? 0) >= (finding.size ?? 0));
      const [entry] = at === -1 ? [] : group.splice(at, 1);
      if (!entry) continue;
      unused.delete(entry);
      open.delete(finding);
      remaining.push(finding);
    }
  }
  const outgrown = new Map<T, Entry>();
  for (const likeness of [identity, ...loose]) {
    const groups = groupBy(unused, (entry) => likeness(entry) ?? '');
    for (const finding of open) {
      const entry = outgrown.has(finding) ? undefined : groups.get(likeness(finding) ?? '\0')?.pop();
      if (!entry) continue;
      unused.delete(entry);
      outgrown.set(finding, entry);
    }
  }
  const fresh = [...open].map((finding) => {
    const was = outgrown.get(finding)?.size;
    return was === undefined ? finding : { ...finding, was };
  });
  return { fresh, remaining: [...remaining, ...outgrown.values()], spare: [...unused] };
}
