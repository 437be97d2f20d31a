// What a new or worse size comes to. The gates, --since, --staged and the baseline all ask here.
import type { Hit } from '../detectors/detector';
import type { Rulebook } from '../rulebook/model';

type Fresh = Hit & { was?: number };

/** The share of its limit that something may gain with only a warning. */
const MODEST = 1 / 4;

/** What a rulebook that is not strict lets through: growth in a test, and a little in what was past its limit already. */
export function isModest({ size = 0, was = 0, limit, severity }: Fresh, { detectors }: Rulebook): boolean {
  if (detectors.monolithDetection.strict || limit === undefined) return false;
  return severity === 'warning' || (was > limit && size - was <= limit * MODEST);
}

/** Modest growth becomes a warning, and a file that is both long and heavy is reported once. */
export function asReported<T extends Fresh>(fresh: readonly T[], rulebook: Rulebook): T[] {
  const eased = fresh.map((hit): T => (isModest(hit, rulebook) ? { ...hit, severity: 'warning' } : hit));
  return reportedOnce(eased, ({ severity }) => severity === 'error');
}

/** By its lines, unless only its bytes are an error. The baseline keeps both, so neither is new when the other is fixed. */
export function reportedOnce<T extends Hit>(hits: readonly T[], isError: (hit: T) => boolean): T[] {
  const heavy = new Map(hits.filter(({ rule }) => rule === 'file-size').map((hit) => [hit.file, hit]));
  const doubles = hits.flatMap((hit) => {
    const other = hit.rule === 'file-length' ? heavy.get(hit.file) : undefined;
    return other ? [isError(other) && !isError(hit) ? hit : other] : [];
  });
  return hits.filter((hit) => !doubles.includes(hit));
}
