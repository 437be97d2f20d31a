// A session that has its role from a task file, or from a zone, is an ordinary one again once a person takes that away.
import { type Checkout, checkoutAt } from '../git/layout';
import type { Caller } from '../hosts/host';
import { SOLO } from '../policy/policy';
import { ownerOf, setOwner, untieHost } from '../state/anchors';
import { dueCalls, openCalls } from '../state/calls';
import { log } from '../state/log';
import type { Session } from '../state/session';
import { replaceSession } from '../state/sessions';
import { taskPath, wasPersonsTask } from '../state/task-file';
import { CLOCK_LAG_MS, realDisk } from '../support/disk';
import { conversationOf } from './actor';
import type { CallerQuery } from './actor-of';

/** Says whether the session is free now. */
export function freeIfTaskIsGone({ caller, env, peek }: CallerQuery, session: Session, repository: Checkout): boolean {
  if (session.source !== 'task' || session.room || session.tampered?.length || env.MAULT_SESSION) return false;
  const checkout = repository.root === session.worktree ? repository : checkoutAt(session.worktree);
  if (!checkout || realDisk.kind(taskPath(checkout))) return false;
  const isPersons = session.role === SOLO || wasPersonsTask(checkout, Date.parse(session.startedAt ?? '') || 0);
  // What one of its own programs may have deleted is left to the check after that call.
  const isUnchecked = session.backgroundSince !== undefined || dueCalls(checkout, session.id).length > 0;
  if (!isPersons || isUnchecked || runsProgram(checkout, caller, session)) return false;
  if (!peek) retire(checkout, session);
  return true;
}

/** Whether a call that cannot be seen into is under way. One from before this turn was declined or interrupted. */
export function runsProgram(checkout: Checkout, caller: Caller, session: Session): boolean {
  const turnBegan = session.turn?.at ?? 0;
  return openCalls(checkout, conversationOf(caller)).some(
    ({ opaque, startedAt }) => opaque && startedAt >= turnBegan - CLOCK_LAG_MS,
  );
}

/** The record stays for the log's sake, with nothing in it that a later task would inherit. */
function retire(checkout: Checkout, { id, role, source, worktree, startedAt, task, pid, hostSessions = [] }: Session) {
  for (const key of [...hostSessions, `pid-${pid}`]) untieHost(checkout, key, id);
  if (ownerOf(checkout)?.session === id) setOwner(checkout, id, false);
  replaceSession(checkout, { id, role, source, worktree, startedAt });
  log(checkout, { kind: 'release', session: id, role, task, message: 'a person has freed the session of its role' });
}
