// What the check before a call leaves for the check after it: one file a call, so neither needs a lock.
import { appendFileSync, existsSync, mkdirSync, rmSync, statSync, unlinkSync, writeFileSync } from 'node:fs';
import type { Checkout } from '../git/layout';
import type { StashEntry } from '../git/stash';
import { digest } from '../support/digest';
import { statsOf } from '../support/disk';
import { listFolder, readText, rename } from '../support/files';
import { safeName, statePath } from './places';
import { readSealed, writeSealed } from './sealed';
import type { Identity } from './session';
import { tryJson } from './stored';

export interface CallNote {
  identity: Identity;
  agent?: { id?: string; type: string };
  /** A checksum of how the call begins, to know it by if its end comes under another id. */
  gist: string;
  /** The task file, and a checksum of the policy, as the call found them. */
  task: string;
  policy: string;
  /** It could change files, and among them some that it does not name. */
  writes: boolean;
  opaque: boolean;
  /** It rebases, merges or stashes, which rewrites files that the agent did not edit. */
  integrates: boolean;
  /** For a call that changes the stash: how, on which branch, and the entries that it found. */
  stash?: { pushes: boolean; removes: boolean; branch?: string; before: StashEntry[] };
  background: boolean;
  /** It runs the mault command, which asks whose call it is part of. */
  runsMault: boolean;
  makesReceipt: boolean;
  /** The files that it changes, if it does nothing else. */
  only?: string[];
  /** What it will have done, if it succeeds, that needs a receipt. */
  steps: string[];
  merges: { pull?: string; repo?: string }[];
  /** The plans and reports that it names. */
  notes: string[];
  /** The files that it names, as they were, for the code gates. */
  edits: { file: string; before?: string }[];
  /** What the model could not be told before the call. */
  warnings?: string[];
}

export interface OpenCall extends CallNote {
  id: string;
  /** By the clock that stamps files, which is coarser than Date.now(). */
  startedAt: number;
}

/** A call that the person declined gets no event afterwards; its note is disregarded from this age on. */
const ABANDONED_MS = 15 * 60_000;

function folderOf(checkout: Checkout, hostSession: string): string {
  return statePath(checkout, 'calls', safeName(hostSession));
}

export function openCall(checkout: Checkout, hostSession: string, id: string, note: CallNote): void {
  writeSealed(`${folderOf(checkout, hostSession)}/${safeName(id)}.json`, { ...note, id });
  const due = statePath(checkout, 'calls', 'due');
  if (!existsSync(due)) mkdirSync(due, { recursive: true });
}

/** Spares the check after a command that only reads from parsing it again. */
export function noteReading(checkout: Checkout, hostSession: string, id: string, command: string): void {
  const path = readingPath(checkout, hostSession, id, command);
  try {
    if (!existsSync(folderOf(checkout, hostSession))) mkdirSync(folderOf(checkout, hostSession), { recursive: true });
    writeFileSync(path, '');
  } catch {
    // Then it is parsed again.
  }
}

export function wasReading(checkout: Checkout, hostSession: string, id: string, command: string): boolean {
  return existsSync(readingPath(checkout, hostSession, id, command));
}

function readingPath(checkout: Checkout, hostSession: string, id: string, command: string): string {
  return `${folderOf(checkout, hostSession)}/${digest(id + command)}.reads`;
}

function duePrefix(session: string): string {
  return `${safeName(session)}.due.`;
}

/**
 * The call has run, and its check stays due until `closeCall`, even if this process fails or is killed.
 * A rename needs no room on the disk. Returns where the note now is.
 */
export function markDue(checkout: Checkout, hostSession: string, id: string, session: string): string {
  const open = `${folderOf(checkout, hostSession)}/${safeName(id)}.json`;
  const due = statePath(checkout, 'calls', 'due', duePrefix(session) + safeName(id));
  try {
    rename(open, due);
    return due;
  } catch {
    return open;
  }
}

export function dueCalls(checkout: Checkout, session: string): { path: string; startedAt: number }[] {
  const folder = statePath(checkout, 'calls', 'due');
  const names = existsSync(folder) ? listFolder(folder).filter((name) => name.startsWith(duePrefix(session))) : [];
  return names.flatMap((name) => {
    const stats = statSync(`${folder}/${name}`, { throwIfNoEntry: false });
    return stats ? { path: `${folder}/${name}`, startedAt: stats.mtimeMs } : [];
  });
}

export function closeCall(path: string): void {
  try {
    unlinkSync(path);
  } catch {
    // Another hook has made the same check.
  }
}

export function readCall(checkout: Checkout, hostSession: string, id: string): OpenCall | undefined {
  return load(`${folderOf(checkout, hostSession)}/${safeName(id)}.json`);
}

/** Calls that have one id may be open together, so each note gets a name of its own. */
export function uniqueCallId(id: string): string {
  return `${id}-${process.pid}`;
}

/** The newest, so that the oldest is still open for as long as any of them runs. */
export function newestCallWithId(checkout: Checkout, hostSession: string, id: string): OpenCall | undefined {
  return notesIn(folderOf(checkout, hostSession), `${safeName(id)}-`).at(-1);
}

/** Oldest first. */
export function openCalls(checkout: Checkout, hostSession: string): OpenCall[] {
  return notesIn(folderOf(checkout, hostSession)).filter(({ startedAt }) => startedAt > Date.now() - ABANDONED_MS);
}

export function conversationsWithCalls(checkout: Checkout): string[] {
  const folder = statePath(checkout, 'calls');
  return listFolder(folder).filter((name) => name !== 'due' && statsOf(`${folder}/${name}`)?.isDirectory());
}

function notesIn(folder: string, prefix = ''): OpenCall[] {
  const names = listFolder(folder).filter((name) => name.startsWith(prefix) && name.endsWith('.json'));
  return names.flatMap((name) => load(`${folder}/${name}`) ?? []).sort((a, b) => a.startedAt - b.startedAt);
}

export function closeAllCalls(checkout: Checkout, hostSession: string): void {
  rmSync(folderOf(checkout, hostSession), { recursive: true, force: true });
}

function load(path: string): OpenCall | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  try {
    const note = stats && readSealed<Omit<OpenCall, 'startedAt'>>(path);
    return note && { ...note, startedAt: stats.mtimeMs };
  } catch {
    // Without its note a call is checked more strictly, not less.
    return undefined;
  }
}

interface Grant {
  at: number;
  session: string;
  paths: string[];
}

const MAX_GRANTS_BYTES = 256 * 1024;
/** A granted call may wait this long for its permission prompt, or run this long, before it writes. */
const GRANT_LIFE_MS = 60_000;

/** Tells other sessions in the same checkout whose writes these are. */
export function noteGrant(checkout: Checkout, session: string, paths: string[]): void {
  const path = statePath(checkout, 'calls', 'granted.jsonl');
  try {
    if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) > MAX_GRANTS_BYTES) unlinkSync(path);
    appendFileSync(path, `${JSON.stringify({ version: 1, at: Date.now(), session, paths })}\n`);
  } catch {
    // At worst a session that runs beside this one is asked about a change that is not its own.
  }
}

/** The paths that sessions other than `self` were allowed to change around or after `since`. */
export function grantedToOthers(checkout: Checkout, self: string, since: number): string[] {
  const lines = (readText(statePath(checkout, 'calls', 'granted.jsonl')) ?? '').split('\n');
  return lines.flatMap((line) => {
    const { at = 0, session = self, paths = [] } = (tryJson(line) ?? {}) as Partial<Grant>;
    return session !== self && at > since - GRANT_LIFE_MS ? paths : [];
  });
}
