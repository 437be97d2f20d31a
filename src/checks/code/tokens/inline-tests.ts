import type { Range } from '../outline';

const TEST_ATTRIBUTE =
  /#(!?)\[\s*(?:cfg\(\s*(?:test|all\((?:[^()]*,)?\s*test\b[^\]]*)\s*\)|(?:\w+::)?(?:rs)?test\b[^\]]*)\s*\]/g;

/** The items of a Rust file that are compiled only for tests. `code` has its comments and strings blanked. */
export function inlineTestsIn(code: string): Range[] {
  const ranges: Range[] = [];
  for (const { 0: attribute, 1: isInner, index } of code.matchAll(TEST_ATTRIBUTE)) {
    if (index < (ranges.at(-1)?.end ?? 0)) continue;
    ranges.push({ offset: index, end: isInner ? code.length : endOfItem(code, index + attribute.length) });
  }
  return ranges;
}

/** An item ends with its block or its semicolon; a field or a variant, with what holds it at the latest. */
function endOfItem(code: string, from: number): number {
  let depth = 0;
  for (let at = from; at < code.length; at++) {
    const char = code[at] ?? '';
    if ('{(['.includes(char)) depth++;
    else if ('})]'.includes(char)) depth--;
    if (depth < 0 || (depth === 0 && (char === '}' || char === ';'))) return at + 1;
  }
  return code.length;
}
