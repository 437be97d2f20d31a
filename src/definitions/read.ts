import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { targetStatsOf } from '../support/disk';
import { errorCode, messageOf } from '../support/problem';
import { decodeText, encodingOf } from '../support/text';
import { drafts } from './drafts';

export interface TextFile {
  bytes: Buffer;
  text: string;
  /** False for a legacy code page, whose letters `text` has lost. */
  isUnicode: boolean;
}

/** One file that cannot be read is a finding, not the end of the run. */
export function readDefinition(path: string): TextFile | { failure: string } {
  const [file, draft] = [readFromDisk(path), drafts().get(path)];
  if (draft === undefined) return file;
  const bytes = Buffer.from(draft);
  const text = decodeText(bytes);
  // Only the bytes of the file tell a legacy code page.
  return 'text' in file && file.text === text ? file : { bytes, text, isUnicode: true };
}

function readFromDisk(path: string): TextFile | { failure: string } {
  try {
    const bytes = readFileSync(path);
    return { bytes, text: decodeText(bytes), isUnicode: encodingOf(bytes).startsWith('utf16') || isUtf8(bytes) };
  } catch (error) {
    return { failure: errorCode(error) ?? messageOf(error) };
  }
}

const MAX_TEXT_BYTES = 2 * 1024 * 1024;

/** Undefined for a file that is large, binary or unreadable. */
export function readSmallText(path: string): TextFile | undefined {
  const file = (targetStatsOf(path)?.size ?? 0) <= MAX_TEXT_BYTES ? readDefinition(path) : undefined;
  return !file || 'failure' in file || file.text.includes('\0') ? undefined : file;
}
/** The text files of a skill other than SKILL.md, by their path within it. */

export type SkillFiles = ReadonlyMap<string, TextFile>;
