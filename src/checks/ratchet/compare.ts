import { type Entry } from './entry';
import { groupBy } from '../../support/group-by';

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

/** Ways in which a finding can be an accepted one, the surest first. Undefined where a way does not apply. */
const LIKENESSES: ((entry: Entry) => string | undefined)[] = [
  identity,
  // A long function that was renamed, and one that was moved to another file, as splitting a long file does.
  (entry) => (isFunction(entry) ? `${entry.file}\0${entry.size}` : undefined),
  (entry) => (isFunction(entry) && entry.key !== 'anonymous' ? entry.key : undefined),
];

/** Each accepted entry excuses one finding, no larger than itself. A second copy is therefore new. */
export function compare<T extends Entry>(findings: readonly T[], accepted: readonly Entry[]): Comparison<T> {
  const unused = new Set(accepted.toSorted((a, b) => (a.size ?? 0) - (b.size ?? 0)));
  const open = new Set(findings.toSorted((a, b) => (b.size ?? 0) - (a.size ?? 0)));
  const remaining: Entry[] = [];
  for (const likeness of LIKENESSES) {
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
  const outgrown = groupBy(unused, identity);
  const fresh = [...open].map((finding) => {
    const entry = outgrown.get(identity(finding))?.pop();
    if (entry) remaining.push(entry);
    return entry?.size === undefined ? finding : { ...finding, was: entry.size };
  });
  return { fresh, remaining, spare: [...outgrown.values()].flat() };
}
