// The baseline file: a version line, one finding a line in order, and a closing line.
import * as z from 'zod/mini';
import { groupBy } from '../../support/group-by';
import { Problem } from '../../support/problem';
import type { Entry } from './entry';

export const BASELINE_FILE = 'docs/mault-baseline.jsonl';

export interface Baseline {
  entries: Entry[];
  /** The commit at which a person accepted findings that had come back. It makes the file differ, to be committed. */
  renewed?: string;
  /** The blank lines after the entries of each file. */
  gaps: Map<string, number>;
}

const VERSION = 1;
const MAX_GAP = 3;

const Line = z.union([
  z.object({
    file: z.string(),
    rule: z.string(),
    key: z.optional(z.string()),
    size: z.optional(z.number()),
    detector: z.string(),
  }),
  z.object({ version: z.number(), renewed: z.optional(z.string()) }),
  z.object({ end: z.literal(true) }),
]);

export function parseBaseline(text: string): Baseline {
  const baseline: Baseline = { entries: [], gaps: new Map() };
  for (const [at, written] of text.trimEnd().split('\n').entries()) {
    if (written.trim() === '') {
      const file = baseline.entries.at(-1)?.file ?? '';
      baseline.gaps.set(file, (baseline.gaps.get(file) ?? 0) + 1);
      continue;
    }
    const line = parseLine(written, at + 1);
    if ('rule' in line) baseline.entries.push(line);
    if (!('version' in line)) continue;
    if (line.version !== VERSION)
      throw Problem.at(BASELINE_FILE, at + 1, `is of version ${line.version}`, 'Upgrade mault.');
    baseline.renewed = line.renewed;
  }
  return baseline;
}

/**
 * Git cannot merge changes to lines that touch. So a blank line parts one file's entries from the next, and stays when
 * they go: two branches that fix neighbouring files then merge cleanly.
 */
export function formatBaseline({ entries, renewed, gaps }: Baseline): string {
  const byFile = groupBy(entries, ({ file }) => file);
  const files = [...new Set(['', ...byFile.keys(), ...gaps.keys()])].sort();
  const body = files.flatMap((file) => [
    ...(byFile.get(file) ?? []).map(formatEntry).sort(),
    ...Array(gaps.get(file) ?? 1).fill(''),
  ]);
  const text = [JSON.stringify({ version: VERSION, renewed }), ...body, '{"end":true}\n'].join('\n');
  return text.replace(/\n+/g, (breaks) => breaks.slice(0, MAX_GAP + 1));
}

function formatEntry({ file, rule, key, size, detector }: Entry): string {
  return JSON.stringify({ file, rule, key, size, detector });
}

function parseLine(written: string, number: number): z.infer<typeof Line> {
  try {
    return Line.parse(JSON.parse(written));
  } catch {
    if (/^[<=>|]{7}/.test(written)) {
      const cure = 'Keep the lines of both sides and delete the marks; mault check then drops what is fixed.';
      throw Problem.at(BASELINE_FILE, number, 'holds a merge conflict', cure);
    }
    throw Problem.at(
      BASELINE_FILE,
      number,
      'is not a line of a baseline',
      `Put it back with git restore ${BASELINE_FILE}`,
    );
  }
}
