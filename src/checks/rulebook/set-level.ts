// Changes the rulebook's level and nothing else: comments, line ends and the encoding stay as they were typed.

import { RULEBOOK_FILE } from '../../state/places';
import { loadBundle } from '../../support/package';
import { isProblem, Problem } from '../../support/problem';
import { decodeText, decodeVerbatim, encodingOf } from '../../support/text';
import type { Level } from './model';
import type * as Parsing from './parse';

export function withLevel(bytes: Buffer, level: Level): Buffer {
  const { parseRulebook } = loadBundle<typeof Parsing>('rulebook');
  const meaningOf = (content: Buffer) => parseRulebook(decodeText(content), RULEBOOK_FILE);
  const before = meaningOf(bytes);
  if (before.level === level && before.faults.length === 0) return bytes;
  const encoding = encodingOf(bytes);
  // As Latin-1, the bytes of any other encoding come back as they were.
  const text = encoding.startsWith('utf16') ? decodeVerbatim(bytes) : bytes.toString('latin1');
  for (const edited of edits(text, level)) {
    const content = Buffer.from(edited, encoding.startsWith('utf16') ? 'utf16le' : 'latin1');
    if (encoding === 'utf16be') content.swap16();
    try {
      const after = meaningOf(content);
      const hasNewTrouble = after.faults.length > before.faults.length || after.notices.length > before.notices.length;
      if (after.level === level && !hasNewTrouble) return content;
    } catch (error) {
      if (!isProblem(error)) throw error;
    }
  }
  throw new Problem(`there is no place for the level in ${RULEBOOK_FILE}`, `Write it there yourself: level: ${level}`);
}

/** The likeliest first. The parser says which of them is right. */
function* edits(text: string, level: Level): Generator<string> {
  const splice = (at: number, length: number, put: string) => text.slice(0, at) + put + text.slice(at + length);
  const end = /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';
  const keys = [...text.matchAll(/^([^#\r\n]*?\blevel["']?[ \t]*:)([ \t]*["']?)([^ \t\r\n#,}"']*)/gim)];
  for (const { index, 1: key = '', 2: gap = '', 3: old = '' } of keys) {
    const at = index + key.length;
    yield old ? splice(at + gap.length, old.length, level) : splice(at, 0, ` ${level}`);
  }
  const version = /^([ \t]*)version:[^\r\n]*/m.exec(text);
  if (version) yield splice(version.index + version[0].length, 0, `${end}${version[1]}level: ${level}`);
  yield `${text}${text === '' || text.endsWith(end) ? '' : end}level: ${level}${end}`;
  if (text.includes('{')) yield splice(text.indexOf('{') + 1, 0, ` "level": "${level}",`);
}
