import type { Outline, Range } from './outline';

/** With spaces in place of `ranges`, so that offsets and lines stay what they were. */
export function blanked(text: string, ranges: readonly Range[]): string {
  let result = '';
  for (const { offset, end } of ranges.toSorted((a, b) => a.offset - b.offset)) {
    if (end <= result.length) continue;
    const from = Math.max(offset, result.length);
    result += text.slice(result.length, from) + text.slice(from, end).replace(/.+/g, (run) => ' '.repeat(run.length));
  }
  return result + text.slice(result.length);
}

export function isWithin(ranges: readonly Range[], at: number): boolean {
  return ranges.some(({ offset, end }) => offset <= at && at < end);
}

/** Less comments, documentation and markup. Of a string only its first character is left, as a quote. */
export function bareCode(text: string, { nonCode, literals }: Pick<Outline, 'nonCode' | 'literals'>): string {
  const strings = literals.filter(({ offset }) => !/\d/.test(text[offset] ?? ''));
  return blanked(text, [...nonCode, ...strings.map(({ offset, end }) => ({ offset: offset + 1, end }))]);
}
