// What preparing a worktree last did there. Hooks read it after calls, so it is checked by hand.
import type { Checkout } from '../git/layout';
import { readText } from '../support/files';
import { ownAnchorPath } from './places';
import { tryJson, writeStored } from './stored';

/** The command did not finish, or its result has been disturbed since. */
export const DUE = 'due';

interface SetupNote {
  /** A checksum of the set-up command and its inputs; empty where it has never run, or `DUE`. */
  key: string;
  /** Untracked files that it made. */
  left: string[];
  /** Tracked files that it changed, each with its mode and blob afterwards. */
  changed?: Record<string, string>;
  /** Tracked files that git has been told not to look at, since they are nobody's work. */
  hidden?: string[];
  /** The copies that .worktreeinclude asked for, each with the signatures of the original and the copy. */
  included?: Record<string, string>;
}

/** A damaged note counts as none: the command runs again. */
export function readSetup(slot: Checkout): SetupNote | undefined {
  const note = tryJson(readText(ownAnchorPath(slot, 'setup.json')) ?? '') as Partial<SetupNote> | null | undefined;
  if (typeof note?.key !== 'string' || !Array.isArray(note.left)) return undefined;
  const { key, left, changed, hidden, included } = note;
  return { key, left, changed, hidden, included };
}

/** Fields that are not given stay as they are. */
export function writeSetup(slot: Checkout, fields: Partial<SetupNote>): void {
  writeStored(ownAnchorPath(slot, 'setup.json'), { key: '', left: [], ...readSetup(slot), ...fields });
}

export function expireSetup(slot: Checkout): void {
  if (readSetup(slot)?.key) writeSetup(slot, { key: DUE });
}
