// Small pointers to session records, so that finding one never means reading them all.
import { rmSync } from 'node:fs';
import type { Checkout } from '../git/layout';
import { listFolder } from '../support/files';
import { withMutex } from '../support/mutex';
import { anchorPath, ownAnchorPath, safeName } from './places';
import { readSealed, writeSealed } from './sealed';
import { isLive, type Session } from './session';
import { readSession, sessionIds } from './sessions';

interface Pointer {
  session: string;
  exclusive?: boolean;
}

/** `key` is a host's session id, or `pid-N` for its process. */
export function sessionOfHost(checkout: Checkout, key: string): string | undefined {
  return readSealed<Pointer>(anchorPath(checkout, 'hosts', safeName(key)))?.session;
}

export function tieHost(checkout: Checkout, key: string, session: string): void {
  writeSealed(anchorPath(checkout, 'hosts', safeName(key)), { session });
}

export function untieHost(checkout: Checkout, key: string, session: string): void {
  if (sessionOfHost(checkout, key) === session) rmSync(anchorPath(checkout, 'hosts', safeName(key)), { force: true });
}

/** The processes of clients that have had a session here; most have ended. */
export function tiedPids(checkout: Checkout): number[] {
  return listFolder(anchorPath(checkout, 'hosts')).flatMap((name) => Number(/^pid-(\d+)$/.exec(name)?.[1]) || []);
}

/** Pointers that are damaged, or lead to no record. */
export function looseTies(checkout: Checkout): string[] {
  const known = new Set(sessionIds(checkout));
  const folder = anchorPath(checkout, 'hosts');
  const paths = [...listFolder(folder).map((name) => `${folder}/${name}`), ownAnchorPath(checkout, 'owner.json')];
  return paths.filter((path) => {
    try {
      const pointer = readSealed<Pointer>(path);
      return pointer !== undefined && !known.has(safeName(pointer.session));
    } catch {
      return true;
    }
  });
}

export function removeLooseTies(checkout: Checkout): void {
  for (const path of looseTies(checkout)) rmSync(path, { force: true });
}

/** The session that last took this checkout. An `exclusive` one shares it with nobody while it lives. */
export function ownerOf(checkout: Checkout): Pointer | undefined {
  return readSealed<Pointer>(ownAnchorPath(checkout, 'owner.json'));
}

export function setOwner(checkout: Checkout, session: string, exclusive: boolean): void {
  writeSealed(ownAnchorPath(checkout, 'owner.json'), { session, exclusive });
}

/** The live session, other than `self`, that has this checkout to itself. */
export function liveOwner(checkout: Checkout, self?: string): Session | undefined {
  const owner = ownerOf(checkout);
  const session = owner?.exclusive && owner.session !== self ? readSession(checkout, owner.session) : undefined;
  return session && isLive(session) && session.worktree === checkout.root ? session : undefined;
}

/** Looking at the owner and becoming it are one step inside `work`. */
export function withOwnership<T>(checkout: Checkout, work: () => T): T {
  return withMutex(ownAnchorPath(checkout, 'owner.lock'), work);
}
