// Finding the record of the session that an event comes from, and making one at its first event.
import { type Checkout, findCheckout } from '../git/layout';
import type { Caller, Environment } from '../hosts/host';
import { isSolo, type Role } from '../policy/policy';
import type { Task } from '../policy/task';
import { liveOwner, ownerOf, sessionOfHost, setOwner, tieHost, withOwnership } from '../state/anchors';
import { safeName } from '../state/places';
import { type Identity, isLive, type Session } from '../state/session';
import { createSession, lostSession, readSession, updateSession } from '../state/sessions';
import { Problem } from '../support/problem';
import { birthOf } from '../support/processes';

export interface Recorded {
  /** Some checkout of the repository that keeps the record. */
  repository: Checkout;
  session: Session;
}

const MOST_HOST_SESSIONS = 20;

/** Where a caller's record may be kept, likeliest first. */
export function* repositoriesOf(caller: Caller, env: Environment): Generator<Checkout> {
  for (const folder of new Set([caller.projectDir, env.MAULT_ROOT, caller.cwd])) {
    const checkout = folder ? findCheckout(folder) : undefined;
    if (checkout) yield checkout;
  }
}

export function findRecord(caller: Caller, env: Environment): Recorded | undefined {
  for (const repository of repositoriesOf(caller, env)) {
    const session = env.MAULT_SESSION ? readSession(repository, env.MAULT_SESSION) : recordOfHost(repository, caller);
    if (session) return { repository, session };
  }
  if (!env.MAULT_SESSION) return undefined;
  throw new Problem(
    `MAULT_SESSION names the session ${env.MAULT_SESSION}, which has no record here`,
    'A person must start it again with mault start.',
  );
}

function recordOfHost(repository: Checkout, { hostSession, pid }: Caller): Session | undefined {
  const known = hostSession === undefined ? undefined : tiedRecord(repository, hostSession);
  if (known || pid === undefined) return known;
  // /clear gives the same client a new session id.
  const id = sessionOfHost(repository, `pid-${pid}`);
  const session = id === undefined ? undefined : readSession(repository, id);
  return session?.pid === pid && isLive(session) && session.worktree === repository.root ? session : undefined;
}

export function tiedRecord(repository: Checkout, key: string): Session | undefined {
  const id = sessionOfHost(repository, key);
  const session = id === undefined ? undefined : readSession(repository, id);
  if (id !== undefined && !session) throw lostSession(repository, id);
  return session;
}

export function newRecord(
  caller: Caller,
  identity: Pick<Identity, 'id' | 'role' | 'source' | 'worktree'> & Partial<Identity>,
): Session {
  const { pid } = caller;
  return {
    pid,
    birth: pid === undefined ? undefined : birthOf(pid),
    startedAt: new Date().toISOString(),
    ...identity,
    id: safeName(identity.id),
  };
}

/** The session that last worked in this checkout; its holds and its budget's warning outlive a client. */
export function lastRecord(checkout: Checkout): Session | undefined {
  const owner = ownerOf(checkout);
  const session = owner && readSession(checkout, owner.session);
  return session?.worktree === checkout.root ? session : undefined;
}

/** A new client goes on with the last record of the same work, unless that one's client still runs. */
export function recordForTask(checkout: Checkout, caller: Caller, task: Task, role: Role): Session {
  return withOwnership(checkout, () => {
    const last = lastRecord(checkout);
    // Ordinary conversations share a checkout's zone, and nothing else.
    const isOwnWork = isSolo(role) && caller.hostSession !== undefined;
    const isSameWork =
      !isOwnWork &&
      last?.role === task.role &&
      last.task === taskKey(task) &&
      (!isLive(last) || last.pid === caller.pid);
    if (last && (isSameWork || last.tampered?.length)) return last;
    const id = caller.hostSession ?? `${task.role}-${Date.now().toString(36)}`;
    const record = newRecord(caller, { id, role: task.role, source: 'task', worktree: checkout.root });
    const session = createSession(checkout, { ...record, task: taskKey(task) });
    if (!liveOwner(checkout)) setOwner(checkout, session.id, role.zone);
    return session;
  });
}

export function taskKey(task: Task | undefined): string | undefined {
  return task && (task.id ?? '');
}

/** Notes the client's ids in the record, so that resume, clear and compaction lead back to it. */
export function tieToCaller(checkout: Checkout, session: Session, { hostSession, pid }: Caller): Session {
  const isNewId = hostSession !== undefined && !session.hostSessions?.includes(hostSession);
  const isNewClient = pid !== undefined && pid !== session.pid && !isLive(session);
  if (!isNewId && !isNewClient) return session;
  if (hostSession !== undefined) tieHost(checkout, hostSession, session.id);
  if (pid !== undefined) tieHost(checkout, `pid-${pid}`, session.id);
  return updateSession(checkout, session.id, (record) => {
    if (isNewId)
      record.hostSessions = [...new Set([...(record.hostSessions ?? []), hostSession])].slice(-MOST_HOST_SESSIONS);
    if (isNewClient) Object.assign(record, { pid, birth: birthOf(pid) });
  });
}
