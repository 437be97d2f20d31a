// What a chat or a web page leaves in a skill or agent file. Claude Code reads past none of it.
import type { Edit, Flaw } from './flaw';

export const DASHES = /^---\s*$/;

const ODD_SPACE = /[\u00A0\u2002-\u200A\u202F\u3000]/g;
/** A line's indentation, its list dash and its key, with the spaces around them. */
const LAYOUT = /^\s*(?:-\s+)?(?:[\w-]+\s*:(?:\s+|$))?/;
const OPENING = /^\s*(`{3,}|~{3,})[\w -]*\s*$/;

/** A Markdown fence around the whole file, or around its frontmatter. Indexes count from 0. */
export interface Wrapper {
  opening: number;
  /** Where the frontmatter begins. */
  start: number;
  /** Undefined when the fence is never closed. */
  closing?: number;
}

export function wrapperOf(lines: readonly string[]): Wrapper | undefined {
  const nextAfter = (index: number) => lines.findIndex((line, at) => at > index && line.trim() !== '');
  const opening = nextAfter(-1);
  const marks = OPENING.exec(lines[opening] ?? '')?.[1];
  const start = nextAfter(opening);
  if (!marks || !DASHES.test(lines[start] ?? '')) return undefined;
  const end = lines.findIndex((line, at) => at > start && DASHES.test(line));
  const last = lines.findLastIndex((line) => line.trim() !== '');
  // With an odd number of marks before it, the last line closes a block of the body instead.
  const isFree = lines.slice(start, last).filter((line) => line.trim().startsWith(marks)).length % 2 === 0;
  const closing = [nextAfter(end), isFree ? last : -1].find((at) => lines[at]?.trim() === marks);
  return { opening, start, closing };
}

export function unwrapping(lines: readonly string[], { start, closing }: Wrapper): Edit {
  if (closing === undefined) return { line: 1, count: start, lines: [] };
  return { line: 1, count: closing + 1, lines: lines.slice(start, closing) };
}

/** Puts plain spaces, in place, where no-break spaces lay the frontmatter out. Those within a text stay. */
export function mendSpaces(block: string[]): Flaw[] {
  const flaws: Flaw[] = [];
  let inText = false;
  for (const [at, typed] of block.entries()) {
    const layout = inText && /^\s/.test(typed) ? /^[^\S ]*/ : LAYOUT;
    const text = typed.replace(layout, (part) => part.replace(ODD_SPACE, ' '));
    if (/^[\w-]/.test(text)) inText = /:\s+[^\s#]/.test(text);
    if (text === typed || text.trim() === '') continue;
    block[at] = text;
    flaws.push({
      line: at + 1,
      reason: 'a no-break space stands where a space must',
      tolerated: false,
      edit: { line: at + 1, count: 1, lines: [text] },
      fix: 'Type a plain space in its place; mault lint --fix does it.',
    });
  }
  return flaws;
}
