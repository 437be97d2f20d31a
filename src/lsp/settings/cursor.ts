// Where the cursor stands in YAML or JSON. A parser would not do: what is being typed seldom parses.

export interface Cursor {
  /** The keys that lead here. Lists add nothing to it. */
  path: string[];
  /** An item of a list may be a value, or the first key of a map. */
  expects: 'key' | 'value' | 'item';
  /** The word at the cursor, without its quotes, and where it lies with them. */
  word: string;
  start: number;
  end: number;
  hasColon: boolean;
  /** The other keys of the same map. */
  siblings: Set<string>;
}

interface Frame {
  /** A bracket, or the column of a block's keys. */
  opener: '{' | '[' | number;
  key?: string;
  keys: Set<string>;
}

const MARK = '\0';
const QUOTED = /"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|["'][\w.\0-]*/.source;
const plain = (stops: string) =>
  `(?:[^\\s:${stops}]|:(?![\\s${stops}]|$))(?:[^\\s:${stops}]|:(?![\\s${stops}]|$)| +(?=[^\\s#:${stops}]))*`;
const token = (stops: string) =>
  new RegExp(`\\s*(?:#.*|(?<mark>[{}[\\],]|-(?=\\s))|(?<word>${QUOTED}|${plain(stops)})(?<colon> *:)?|\\S)`, 'y');
const TOKEN = { block: token(''), flow: token(',{}[\\]') };

/** Undefined in a comment. */
export function cursorAt(typed: string, offset: number): Cursor | undefined {
  const text = typed.slice(0, offset) + MARK + typed.slice(offset);
  const frames: Frame[] = [];
  let cursor: Cursor | undefined;
  let previous = '';
  for (let at = 0; ; ) {
    const isFlow = typeof frames.at(-1)?.opener === 'string';
    const pattern = isFlow ? TOKEN.flow : TOKEN.block;
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (!match) return cursor;
    const { mark, word, colon } = match.groups ?? {};
    const start = at + match[0].search(/\S/);
    const column = start - text.lastIndexOf('\n', start) - 1;
    const startsLine = at === 0 || start - column > at;
    at = pattern.lastIndex;
    if (!isFlow && (startsLine || previous === '-') && (word || mark === '-')) leaveBlocks(frames, column);
    if (mark === '{' || mark === '[') frames.push({ opener: mark, keys: new Set() });
    else if (isFlow && (mark === '}' || mark === ']')) frames.pop();
    else if (isFlow && mark === ',') delete frames.at(-1)?.key;
    if (word !== undefined) {
      const isValue = previous === ':' && (isFlow || !startsLine);
      if (!isFlow && !isValue && frames.at(-1)?.opener !== column) frames.push({ opener: column, keys: new Set() });
      const frame = frames.at(-1);
      const name = word
        .replace(MARK, '')
        .replace(/^["']|["']$/g, '')
        .trim();
      if (frame && !isValue) delete frame.key;
      if (word.includes(MARK)) {
        const isItem = previous === '-' || frame?.opener === '[';
        cursor = {
          path: frames.flatMap(({ key }) => key ?? []),
          expects: isValue ? 'value' : isItem ? 'item' : 'key',
          word: name,
          start,
          end: start + word.length - MARK.length,
          hasColon: colon !== undefined,
          siblings: frame?.keys ?? new Set(),
        };
      } else if (colon && !isValue) frame?.keys.add(name);
      if (frame && colon && !isValue) frame.key = name;
    }
    if (mark || word) previous = colon ? ':' : (mark ?? '');
  }
}

function leaveBlocks(frames: Frame[], column: number): void {
  while (Number(frames.at(-1)?.opener) > column) frames.pop();
}
