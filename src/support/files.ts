import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { errorCode } from './problem';
import { sleepSync } from './processes';
import { system } from './system/system';
import { decodeText } from './text';

/** About two seconds in all. */
const RENAME_PAUSES_MS = [1, 2, 5, 10, 20, 50, 100, 200, 400, 500, 700];

function isMissing(error: unknown): boolean {
  const code = errorCode(error);
  return code === 'ENOENT' || code === 'ENOTDIR';
}

export function readBytes(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

/** A file that a person may have typed, in any encoding; undefined when it does not exist. */
export function readText(path: string): string | undefined {
  try {
    // Both the exception for a missing file and a detour through bytes cost a hook more than this.
    const text = statSync(path, { throwIfNoEntry: false }) && readFileSync(path, 'utf8');
    return text && /[\0\r\uFEFF\uFFFD]/.test(text) ? decodeText(readFileSync(path)) : text;
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

export function listFolder(path: string): string[] {
  try {
    return readdirSync(path);
  } catch (error) {
    if (isMissing(error)) return [];
    throw error;
  }
}

/** Windows renames nothing that another program has open, nor onto it, so this waits a little. */
export function rename(from: string, to: string): void {
  for (const pause of RENAME_PAUSES_MS) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!system().isBusy(errorCode(error))) throw error;
    }
    sleepSync(pause);
  }
  renameSync(from, to);
}

/** Readers see the old content or the new, never a part, even if this process is killed. Makes the folder. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const draft = `${path}.${process.pid}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(draft, content);
    rename(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

/** A copy where the system allows no link. Makes the folder. */
export function linkOrCopy(target: string, path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  try {
    symlinkSync(target, path, statSync(target, { throwIfNoEntry: false })?.isDirectory() ? 'junction' : 'file');
  } catch (error) {
    if (errorCode(error) !== 'EPERM') throw error;
    if (statSync(target, { throwIfNoEntry: false })) cpSync(target, path, { recursive: true });
  }
}
