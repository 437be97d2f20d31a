// The text of a file after the hunks of one "*** Update File:". They have no line numbers, and are found by their text.

interface Hunk {
  /** What follows `@@`: a line somewhere above the change. */
  anchor?: string;
  /** Each starts with a space, a minus or a plus. */
  lines: string[];
  isAtEnd?: boolean;
}

/** Lines are compared in each of these forms in turn, until some place fits. */
const FORMS: readonly ((line: string) => string)[] = [
  (line) => line,
  (line) => line.trimEnd(),
  (line) => line.trim(),
  (line) =>
    line
      .trim()
      .replace(/[\u2010-\u2015\u2212]/g, '-')
      .replace(/[\u2018-\u201b]/g, "'")
      .replace(/[\u201c-\u201f]/g, '"')
      .replace(/[\u00a0\u2002-\u200a\u202f\u205f\u3000]/g, ' '),
];

/** Undefined when the file is missing or a hunk does not fit it. Lines that stay keep their own ends. */
export function updated(before: string | undefined, body: readonly string[]): string | undefined {
  const hunks = hunksOf(body);
  if (before === undefined || !hunks) return undefined;
  const lineEnd = /\r?\n/.exec(before)?.[0] ?? '\n';
  const old = before === '' ? [] : before.replace(/(?<!\n)$/, lineEnd).split(/(?<=\n)/);
  const find = finderIn(old.map((line) => line.replace(/\r?\n$/, '')));
  const [made, appended]: [string[], string[]] = [[], []];
  let [copied, from] = [0, 0];
  for (const { anchor, lines, isAtEnd } of hunks) {
    const above = anchor === undefined ? from - 1 : find([anchor], from);
    if (above === undefined) return undefined;
    from = above + 1;
    if (sideBefore(lines).length === 0) {
      appended.push(lines.map((line) => line.slice(1) + lineEnd).join(''));
      continue;
    }
    const whole = find(sideBefore(lines), from, isAtEnd);
    const taken = whole === undefined ? withoutLastBlank(lines) : lines;
    const start = whole ?? find(sideBefore(taken), from, isAtEnd);
    if (start === undefined) return undefined;
    made.push(old.slice(copied, start).join(''));
    copied = start;
    for (const line of taken) {
      if (line[0] !== '-') made.push(line[0] === '+' ? line.slice(1) + lineEnd : (old[copied] ?? ''));
      if (line[0] !== '+') copied++;
    }
    from = copied;
  }
  return [made, old.slice(copied), appended].flat().join('');
}

function hunksOf(body: readonly string[]): Hunk[] | undefined {
  const hunks: Hunk[] = [];
  for (const line of body) {
    const last = hunks.at(-1);
    if (/^@@( |$)/.test(line)) hunks.push({ anchor: line.trimEnd().slice(3) || undefined, lines: [] });
    else if (last && line.trimEnd() === '*** End of File') last.isAtEnd = true;
    else if (!/^([ +-]|$)/.test(line)) return undefined;
    else if (!last) hunks.push({ lines: [line || ' '] });
    else if (!last.isAtEnd) last.lines.push(line || ' ');
  }
  return hunks.length > 0 && hunks.every(({ lines }) => lines.length > 0) ? hunks : undefined;
}

function sideBefore(lines: readonly string[]): string[] {
  return lines.flatMap((line) => (line.startsWith('+') ? [] : line.slice(1)));
}

/** A blank line at the end of either side may only stand for the end of the line above it. */
function withoutLastBlank(lines: readonly string[]): readonly string[] {
  const [old, now] = ['+', '-'].map((other) => lines.findLastIndex((line) => !line.startsWith(other)));
  if (lines[old ?? -1]?.length !== 1) return lines;
  return lines.flatMap((line, at) => {
    const isLastNew = at === now && line.length === 1;
    if (at === old) return line === ' ' && !isLastNew ? '+' : [];
    return isLastNew ? (line === ' ' ? '-' : []) : line;
  });
}

/** The search gives the first place, from `from` on, where the wanted lines stand. */
function finderIn(lines: readonly string[]) {
  const inForm: string[][] = [];
  return (wanted: readonly string[], from: number, isAtEnd = false): number | undefined => {
    const last = lines.length - wanted.length;
    for (const [index, form] of FORMS.entries()) {
      inForm[index] ??= lines.map(form);
      const [have, want] = [inForm[index], wanted.map(form)];
      for (let at = isAtEnd ? Math.max(last, from) : from; at <= last; at++) {
        if (want.every((line, offset) => have[at + offset] === line)) return at;
      }
    }
    return undefined;
  };
}
