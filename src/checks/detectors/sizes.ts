import { allLines, codeLines } from '../code/counted-lines';
import { isDeclaration, isTest } from '../code/kinds';
import type { Range, Span } from '../code/outline';
import { isSideCode } from '../code/side-code';
import type { SourceFile } from '../code/source-file';
import type { Sizes, Switches } from '../rulebook/model';
import { aboutPath, atOffset, type FileDetector, type Hit } from './detector';

type Settings = Sizes & Switches;

const SPLIT = 'Move a part that has one job into a file of its own.';

export const monolithDetection: FileDetector = (file, { rulebook, judgesChange }) => {
  const sizes = rulebook.detectors.monolithDetection;
  if (!file.language) return [];
  const long = longFile(file, sizes);
  const isTooLong = long.some(({ severity }) => severity === 'error');
  const hits = [...long, ...heavyFile(file, sizes, isTooLong), ...longFunctions(file, sizes)];
  if (sizes.strict || hits.length === 0) return hits;
  if (holdsOnlyTypes(file)) return [];
  // A long test or script is seldom worth splitting as it stands, but whoever adds to it can start another.
  return judgesChange ? hits : hits.filter(({ rule, key }) => !isSideCode(file) && !(rule === 'file-length' && key));
};

/** Such a file is for looking things up, and nobody reads it through. */
function holdsOnlyTypes(file: SourceFile): boolean {
  return isDeclaration(file.path) || (file.outline?.hasBehaviour === false && /\b(?:interface|type)\b/.test(file.code));
}

export function lineLimits(isOfTests: boolean, sizes: Sizes): { warn: number; fail: number } {
  if (isOfTests) return { warn: sizes.testWarnLoc, fail: sizes.testFailLoc };
  return { warn: sizes.sourceWarnLoc, fail: sizes.sourceFailLoc };
}

/** Inline tests are held to the limits of tests, apart from the source around them. */
function longFile(file: SourceFile, sizes: Settings): Hit[] {
  const { path, text, lineCount } = file;
  // Counting code takes the parser, which a hook is spared while a file is short by any count.
  if (lineCount <= Math.min(lineLimits(isTest(path), sizes).warn, sizes.testWarnLoc)) return [];
  const count = sizes.strict ? allLines(file) : codeLines(file, { withBlanks: true });
  const inline = sum(inlineTestsOf(file).map(count));
  const parts = [
    { size: count({ offset: 0, end: text.length }) - inline, inTest: isTest(path), subject: 'The file has' },
    { size: inline, inTest: true, subject: "The file's inline tests have", key: 'tests' },
  ];
  return parts.flatMap(({ subject, inTest, ...part }) => {
    const { warn, fail } = lineLimits(inTest, sizes);
    if (part.size <= warn) return [];
    const passed = part.size > fail ? `the limit of ${fail}` : `the ${warn} advised (the limit is ${fail})`;
    const message = `${subject} ${linesOf(part.size, sizes)}, over ${passed}; a long file is hard to read and to change safely.`;
    const fix = inTest ? 'Put the cases of one behaviour in a test file of their own.' : SPLIT;
    // A baseline may hold one entry for both parts, which must not leave an error for the other.
    const mayFail = !part.key && (sizes.strict || !isSideCode(file));
    const severity = part.size > fail && mayFail ? 'error' : 'warning';
    return aboutPath(path, { rule: 'file-length', severity, ...part, limit: fail, message, fix });
  });
}

/** A file that is too long already is judged by its lines, so the bytes of a few more lines do not refuse them. */
function heavyFile(file: SourceFile, { maxFileKb: limit, strict }: Settings, isTooLong: boolean): Hit[] {
  if (kilobytes(file.text) <= limit) return [];
  const left = [...inlineTestsOf(file), ...((!strict && file.outline?.nonCode) || [])];
  const size = kilobytes(file.text) - Math.floor(sum(left.map(({ offset, end }) => end - offset)) / 1024);
  if (size <= limit) return [];
  const message = `The file takes ${size} KB, over the limit of ${limit} KB; it is too much to take in at once.`;
  const fix = `${SPLIT} Keep data in data files.`;
  const severity = strict || isTooLong || isSideCode(file) ? 'warning' : 'error';
  return [aboutPath(file.path, { rule: 'file-size', severity, size, limit, message, fix })];
}

function longFunctions(file: SourceFile, sizes: Settings): Hit[] {
  const { maxFunctionLoc: limit, strict } = sizes;
  if (file.lineCount <= limit || isDeclaration(file.path) || (!strict && isSideCode(file))) return [];
  const functions = file.outline?.functions ?? [];
  const long = functions.filter((span) => allLines(file)(span) > limit);
  const count = strict || long.length === 0 ? allLines(file) : codeLines(file, { withBlanks: false });
  return long.flatMap((span) => {
    // A function that only holds others, as a store or a component does, is split already.
    const size = strict
      ? count(span)
      : count({ ...span, offset: span.body }) -
        sum(nestedIn(span, functions).map((inner) => Math.max(0, count(inner) - 1)));
    if (size <= limit) return [];
    const { name, offset } = span;
    const message = `Function ${name} has ${linesOf(size, sizes)}, over the limit of ${limit}; a long function is hard to test.`;
    const fix = 'Extract its steps into named functions.';
    return [
      atOffset(file, offset, { rule: 'function-length', severity: 'error', key: name, size, limit, message, fix }),
    ];
  });
}

/** The outermost only. `functions` are in the order in which they start. */
function nestedIn(outer: Span, functions: readonly Span[]): Span[] {
  const nested: Span[] = [];
  for (const span of functions) {
    if (span !== outer && span.offset >= (nested.at(-1)?.end ?? outer.offset) && span.end <= outer.end)
      nested.push(span);
  }
  return nested;
}

function inlineTestsOf(file: SourceFile): Range[] {
  return (file.language === 'rust' && !isTest(file.path) && file.outline?.inlineTests) || [];
}

function linesOf(size: number, { strict }: Settings): string {
  return strict ? `${size} lines` : `${size} lines, comments and data aside`;
}

function kilobytes(text: string): number {
  return Math.ceil(Buffer.byteLength(text) / 1024);
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
