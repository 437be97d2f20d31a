// .mault/sessions/<id>.json.
import { rmSync } from 'node:fs';
import type { Checkout } from '../git/layout';
import { listFolder, readText } from '../support/files';
import { withMutex } from '../support/mutex';
import { loadBundle } from '../support/package';
import { errorCode, isProblem, Problem } from '../support/problem';
import { safeName, statePath } from './places';
import { isSealed, unseal, writeSealed } from './sealed';
import type { Session } from './session';
import type * as Schema from './session-schema';
import { cannotWrite, hideFromGit } from './stored';

const SESSION_CACHES = ['fork', 'tally', 'claim', 'wake-ups', 'receipt-job', 'receipt-outcome'] as const;

export function sessionPath(checkout: Checkout, id: string): string {
  return statePath(checkout, 'sessions', `${safeName(id)}.json`);
}

export function readSession(checkout: Checkout, id: string): Session | undefined {
  return load(sessionPath(checkout, id))?.session;
}

/** For what is only shown: a damaged record counts as none. */
export function tryReadSession(checkout: Checkout, id: string): Session | undefined {
  try {
    return readSession(checkout, id);
  } catch (error) {
    if (isProblem(error)) return undefined;
    throw error;
  }
}

export function lostSession(checkout: Checkout, id: string): Problem {
  const cure = 'A person must start a new session, or run mault doctor --fix.';
  return new Problem(`the session record ${sessionPath(checkout, id)} is missing`, cure);
}

/** Records that cannot be read are left out; `mault doctor` names them. */
export function listSessions(checkout: Checkout): Session[] {
  return sessionIds(checkout).flatMap((id) => {
    try {
      return readSession(checkout, id) ?? [];
    } catch (error) {
      if (isProblem(error)) return [];
      throw error;
    }
  });
}

export function sessionIds(checkout: Checkout): string[] {
  const names = listFolder(statePath(checkout, 'sessions'));
  return names.filter((name) => name.endsWith('.json')).map((name) => name.slice(0, -'.json'.length));
}

/** Writes the record unless one of that id is there, and returns whichever stands. */
export function createSession(checkout: Checkout, session: Session): Session {
  hideFromGit(checkout.main);
  return locked(checkout, session.id, (path) => load(path)?.session ?? save(path, session));
}

/** `change` edits the newest state of the record in place, under a lock, so concurrent hooks lose nothing. */
export function updateSession(checkout: Checkout, id: string, change: (session: Session) => void): Session {
  return locked(checkout, id, (path) => {
    const loaded = load(path);
    if (!loaded) throw lostSession(checkout, id);
    const before = JSON.stringify(loaded.session);
    change(loaded.session);
    // A broken seal stays broken: an update must not make someone else's edit look like ours.
    return JSON.stringify(loaded.session) === before ? loaded.session : save(path, loaded.session, loaded.isIntact);
  });
}

/** Makes `session` the record, whatever was there. */
export function replaceSession(checkout: Checkout, session: Session): Session {
  return locked(checkout, session.id, (path) => save(path, session));
}

/** Accepts what a person has edited between calls. */
export function resealSession(checkout: Checkout, id: string): void {
  if (isIntact(checkout, id)) return;
  locked(checkout, id, (path) => {
    const loaded = load(path);
    if (loaded) save(path, loaded.session);
  });
}

export function isIntact(checkout: Checkout, id: string): boolean {
  return isSealed(readText(sessionPath(checkout, id)) ?? '');
}

export function removeSession(checkout: Checkout, id: string): void {
  rmSync(sessionPath(checkout, id), { force: true });
  for (const kind of SESSION_CACHES) rmSync(sessionCachePath(checkout, id, kind), { force: true });
}

export function sessionCachePath(checkout: Checkout, id: string, kind: (typeof SESSION_CACHES)[number]): string {
  return statePath(checkout, 'cache', `${kind}-${safeName(id)}`);
}

function load(path: string): { session: Session; isIntact: boolean } | undefined {
  const text = readText(path);
  if (text === undefined) return undefined;
  const isIntact = isSealed(text);
  return {
    isIntact,
    session: isIntact ? unseal(text, path) : loadBundle<typeof Schema>('parsing').parseSession(text, path),
  };
}

function save(path: string, session: Session, isIntact = true): Session {
  writeSealed(path, session, { broken: !isIntact });
  return session;
}

function locked<T>(checkout: Checkout, id: string, work: (path: string) => T): T {
  const path = sessionPath(checkout, id);
  try {
    return withMutex(`${path}.lock`, () => work(path));
  } catch (error) {
    throw errorCode(error) ? cannotWrite(path, error) : error;
  }
}
