import { type Checkout, checkoutAt } from '../git/layout';
import { settle } from '../guard/watch/unreported';
import { log } from '../state/log';
import { trustPolicy } from '../state/policy-trust';
import { holdOf, type Session } from '../state/session';
import { listSessions, resealSession, updateSession } from '../state/sessions';
import { storeText } from '../state/stored';
import { taskPath } from '../state/task-file';
import { Problem } from '../support/problem';
import { listSome } from '../support/text';

interface Lifted {
  session: string;
  accepted: string[];
}

/** With no `id`, of the one session that is held. */
export function liftHolds(checkout: Checkout, id: string | undefined, restoreTask = false): Lifted[] {
  const lifted = heldSessions(checkout, id).map((session) => lift(checkout, session, restoreTask));
  trustPolicy(checkout);
  return lifted;
}

/** The session and its subagents. */
function heldSessions(checkout: Checkout, id: string | undefined): Session[] {
  const all = listSessions(checkout);
  const named = all.find((session) => session.id === id || (id !== undefined && session.hostSessions?.includes(id)));
  if (id !== undefined && !named) throw new Problem(`there is no session ${id}`, 'See the sessions with mault status.');
  const held = all.filter((session) => session.tampered?.length || holdOf(session) === 'stray');
  const families = [...new Set(held.map((session) => session.parent ?? session.id))];
  if (!named && families.length > 1)
    throw new Problem(`several sessions are held: ${families.join(', ')}`, 'Name the one to resume.');
  return held.filter((session) => !named || session.id === named.id || session.parent === named.id);
}

function lift(checkout: Checkout, session: Session, restoreTask: boolean): Lifted {
  const own = checkoutAt(session.worktree);
  const restored = restoreTask && own && session.taskBefore ? taskPath(own) : undefined;
  if (restored && session.taskBefore) storeText(restored, session.taskBefore);
  const accepted = [...(session.tampered ?? []), ...Object.keys(session.strays ?? {})].filter(
    (path) => path !== restored,
  );
  updateSession(checkout, session.id, (record) => {
    // With nothing on record as other people's, the next look takes all that it finds for theirs.
    Object.assign(record, { tampered: undefined, taskBefore: undefined, strays: undefined, foreign: undefined });
    if (session.tampered) settle(record, undefined);
  });
  resealSession(checkout, session.id);
  log(checkout, {
    kind: 'release',
    session: session.id,
    role: session.role,
    task: session.task,
    message: `a person lifted the hold, accepting ${listSome(accepted, 10)}`,
  });
  return { session: session.id, accepted };
}
