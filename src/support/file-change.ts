import { chmodSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { real } from './disk';
import { writeAtomically } from './files';
import { errorCode, messageOf } from './problem';

/** What happened to one file. `path` is relative to the project's root. */
export interface Change<Outcome> {
  path: string;
  outcome: Outcome;
  note?: string;
  /** The step could not be done, and the note says what is left to do. */
  incomplete?: true;
}

export type Installed = Change<'written' | 'updated' | 'kept'>;
export type Removed = Change<'removed' | 'updated' | 'kept'>;

/** Writes through a link and keeps the file's mode, as an editor would. */
export function rewrite(path: string, content: string | Uint8Array): void {
  const target = real(path);
  const mode = statSync(target, { throwIfNoEntry: false })?.mode;
  writeAtomically(target, content);
  if (mode !== undefined) chmodSync(target, mode);
}

/** Takes the folders that this leaves empty too. */
export function removeFile(root: string, path: string): void {
  rmSync(join(root, path));
  try {
    for (let folder = dirname(path); folder !== '.'; folder = dirname(folder)) rmdirSync(join(root, folder));
  } catch {
    // The folder holds something else.
  }
}

/** A file that cannot be read or written is reported, and does not stop the others. */
export function orKept<Result>(path: string, change: () => Result): Result | Change<'kept'> {
  try {
    return change();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return { path, outcome: 'kept', note: `could not be changed (${messageOf(error)}); put that right and try again` };
  }
}
