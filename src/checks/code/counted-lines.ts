import type { Range } from './outline';
import type { SourceFile } from './source-file';

const VALUE = /["'`@rbfRB](?=\s|[,:)\]}])|(?<![\w.])-?\d[\w.]*(?![\w.])|true|false|null|nil|None|True|False/.source;
const KEY = /(?<![\w$.])[A-Za-z_$][\w$.]* ?(?::|=(?!>))/.source;
const DATA = new RegExp(`${KEY}|${VALUE}|=>|[\\s,:[\\]{}()]+`, 'g');
/** One field or argument that is only handed on, as in `name: this.name,`. */
const HANDED_ON = /^\s*(?:(?:[\w$]+|["'] *) ?(?::|=>?) *)?[\w$]+(?:(?:\??\.|->|::)[\w$]+)*,\s*$/;
/** So many plain comments in a row are code that was switched off. */
const SWITCHED_OFF = /(?:^[ \t]*(?:\/\/(?![/!])|#).*(?:\n|$)){50,}/gm;

/** How many of a file's lines within `range` count towards its size. */
type LineCounter = (range: Range) => number;

export function allLines(file: SourceFile): LineCounter {
  return ({ offset, end }) => (end > offset ? file.placeOf(end - 1).line - file.placeOf(offset).line + 1 : 0);
}

/** Leaves out the lines that hold only comments, documentation, markup or data: no split makes those easier. */
export function codeLines(file: SourceFile, { withBlanks }: { withBlanks: boolean }): LineCounter {
  const written = file.text.replace(SWITCHED_OFF, (run) => run.replace(/.+/g, ';')).split('\n');
  const upTo = [0];
  for (const [at, line] of file.code.split('\n').entries()) {
    const isCode = /\S/.test(line) ? !isRow(line) : written[at] === ';';
    upTo.push((upTo[at] ?? 0) + Number(isCode || (withBlanks && written[at]?.trim() === '')));
  }
  return ({ offset, end }) =>
    end > offset ? (upTo[file.placeOf(end - 1).line] ?? 0) - (upTo[file.placeOf(offset).line - 1] ?? 0) : 0;
}

/** Of a table: keys, plain values and brackets up to a comma, the line that opens a row, or a label of a switch. */
function isRow(line: string): boolean {
  if (/^\s*(?:(?:case\b[^:]*|default):\s*\{?|break;?)\s*$/.test(line)) return true;
  return HANDED_ON.test(line) || (/[,[{]$/.test(line.trimEnd()) && line.replace(DATA, '') === '');
}
