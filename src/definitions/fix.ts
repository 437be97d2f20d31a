import { chmodSync, statSync } from 'node:fs';
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { writeAtomically } from '../support/files';
import { errorCode, messageOf, Problem } from '../support/problem';
import { hideSecrets } from '../support/secrets';
import { harmless, harmlessLines } from '../support/terminal';
import { decodeVerbatim, type Encoding, encodingOf } from '../support/text';
import { realOf } from './discovery/walk';
import type { Edit } from './flaw';
import { inspect, type Settings } from './inspect';
import { readDefinition } from './read';
import { type Definition, textOf } from './source';

/** Both texts keep the file's byte-order mark and line ends. */
export interface Change {
  path: string;
  encoding: Encoding;
  before: string;
  after: string;
  /** Set when a skill gets another name. */
  renamed?: { from: string; to: string };
}

/** One mend can bring the next to light, and only one is made on a line at a time. */
const MAX_PASSES = 50;

/** Undefined when there is nothing to mend. Writes nothing. */
export function planFix(definition: Definition, settings: Settings): Change | undefined {
  const file = readDefinition(definition.path);
  if ('failure' in file) return undefined;
  const before = decodeVerbatim(file.bytes);
  const mark = /^\uFEFF*/.exec(before)?.[0] ?? '';
  const { text, renamed } = mendText(definition, before.slice(mark.length), settings);
  const after = mark + text;
  if (after === before) return undefined;
  return { path: definition.path, encoding: encodingOf(file.bytes), before, after, renamed };
}

/** For a text that need not be on the disk, such as an editor's. Its line ends stay. */
export function mendText(
  definition: Definition,
  typed: string,
  settings: Settings,
): Pick<Change, 'renamed'> & { text: string } {
  const look = (text: string) => inspect(definition, text.replace(/\r\n?/g, '\n'), settings);
  let text = typed;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const { notes, source } = look(text);
    // Inside a fence, nothing else is where its mend expects it.
    const mendable = source?.wrapper ? notes.filter(({ rule }) => rule === 'frontmatter-missing') : notes;
    const edits = mendable.flatMap(({ edit }) => edit ?? []);
    const next = applyEdits(text, edits);
    if (next === text || (source?.frontmatter.fields && !look(next).source?.frontmatter.fields)) break;
    text = next;
  }
  const [from, to = ''] = [typed, text].map((content) => textOf(look(content).source?.fields.name));
  return { text, renamed: from && from !== to ? { from, to } : undefined };
}

/** From the last line up, so that line numbers hold; an edit that overlaps another waits for the next pass. */
function applyEdits(text: string, edits: Edit[]): string {
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  const endOf = (at: number) => /\r?\n$|\r$/.exec(lines[at] ?? '')?.[0] ?? '';
  let untouched = Number.POSITIVE_INFINITY;
  for (const { line, count, lines: added } of edits.toSorted((a, b) => b.line - a.line)) {
    if (line + count > untouched) continue;
    lines.splice(line - 1, count, ...added.map((content, at) => content + endOf(line - 1 + at)));
    untouched = line;
  }
  return lines.join('');
}

/** A link stays a link, and the file keeps its encoding and mode. */
export function writeFix({ path, encoding, after }: Change): void {
  const bytes = Buffer.from(after, encoding.startsWith('utf16') ? 'utf16le' : 'utf8');
  try {
    const real = realOf(path);
    const { mode } = statSync(real);
    writeAtomically(real, encoding === 'utf16be' ? bytes.swap16() : bytes);
    chmodSync(real, mode);
  } catch (error) {
    const reason = errorCode(error) ?? messageOf(error);
    throw new Problem(`${path} cannot be written: ${reason}`, 'Make its folder writable, or add --dry-run.');
  }
}

/** A unified diff that `git apply` takes, unless a credential had to be hidden in it. */
export function diffOf({ before, after }: Change, file: string): string {
  const [old, mended] = [hideSecrets(before), hideSecrets(after)];
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  const name = harmless(file);
  const patch = createTwoFilesPatch(`a/${name}`, `b/${name}`, old, mended, undefined, undefined, options);
  return patch.replace(/\n$/, '').replace(/(?:[^\r\n]|\r(?!\n|$))+/g, harmlessLines);
}
