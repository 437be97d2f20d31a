// The zone of ordinary sessions. A checkout's is its task file, in the role solo; a conversation's is in its record.
import { commitOf } from '../git/base';
import type { Checkout } from '../git/layout';
import { newRecord, tieToCaller } from '../guard/records';
import type { Caller } from '../hosts/host';
import { type Policy, SOLO } from '../policy/policy';
import { type Bounds, describeBudget, takenAway, validZone } from '../policy/wish';
import { log } from '../state/log';
import type { Session } from '../state/session';
import { createSession, listSessions, updateSession } from '../state/sessions';
import { readTask, removeTask, taskPath, writeTask } from '../state/task-file';
import { Problem } from '../support/problem';
import { notesOnMissing } from './typed-paths';

type SoloBounds = NonNullable<Session['room']>;

/** Throws where the task file gives another role. */
export function zoneOfCheckout(checkout: Checkout, policy: Policy): SoloBounds | undefined {
  const task = readTask(checkout, policy, { keep: false });
  if (!task || task.role === SOLO) return task && { zone: task.zone, budget: task.budget, base: task.base };
  throw new Problem(
    `${taskPath(checkout)} gives sessions here the role ${task.role}`,
    'Widen that task with /mault:allow or mault task edit --add-zone. If you wrote the file yourself, you can delete it.',
  );
}

/** The sessions there that have a zone of their own. */
export function zonedSessions(checkout: Checkout): Session[] {
  return soloSessions(checkout).filter((session) => session.room);
}

function soloSessions(checkout: Checkout): Session[] {
  return listSessions(checkout).filter(({ role, worktree }) => role === SOLO && worktree === checkout.root);
}

/** A budget is counted from the commit at which it was set. */
export function newBounds({ root }: Checkout, { zone = [], budget }: Bounds): SoloBounds {
  return { zone: validZone(zone), budget, base: commitOf(root, 'HEAD') };
}

/** Undefined lifts it. */
export function setZoneOfCheckout(checkout: Checkout, bounds: SoloBounds | undefined): void {
  if (bounds) writeTask(checkout, { role: SOLO, ...bounds }, { isPersons: true });
  else removeTask(checkout, { isPersons: true });
  for (const { id } of soloSessions(checkout)) updateSession(checkout, id, lookAnew);
  log(checkout, { kind: 'task', role: SOLO, message: `a person ${describeChange(bounds)} of the checkout` });
}

export function setZoneOfSession(checkout: Checkout, { id }: Session, bounds: SoloBounds | undefined): void {
  updateSession(checkout, id, (record) => lookAnew(Object.assign(record, { room: bounds })));
  log(checkout, {
    kind: 'task',
    session: id,
    role: SOLO,
    message: `a person ${describeChange(bounds)} of the conversation`,
  });
}

/** A record for a conversation that has had no role. */
export function recordAsSolo(checkout: Checkout, caller: Caller, id: string): Session {
  const record = newRecord(caller, { id, role: SOLO, source: 'task', worktree: checkout.root });
  createSession(checkout, record);
  return tieToCaller(
    checkout,
    updateSession(checkout, record.id, (old) => Object.assign(old, record)),
    caller,
  );
}

/** Work that now lies outside the zone must be on record as it is, or an undo would take it back too. */
function lookAnew(session: Session): void {
  Object.assign(session, { foreign: undefined, warned: undefined });
}

function describeChange(bounds: Bounds | undefined): string {
  return bounds ? `made ${describeBounds(bounds)} the zone` : 'lifted the zone';
}

/** "src/cart, docs, with a budget of 5 files" */
export function describeBounds({ zone = ['**'], budget }: Bounds): string {
  return zone.join(', ') + (describeBudget(budget) && `, with a budget of ${describeBudget(budget)}`);
}

/** What a person should know of a zone that replaces another. */
export function notesOnChange({ root }: Checkout, before: Bounds | undefined, after: Bounds): string[] {
  const { zone = [] } = after;
  const lost = takenAway(before?.zone ?? [], zone);
  if (describeBudget(before?.budget) && !after.budget) lost.push(`the budget of ${describeBudget(before?.budget)}`);
  const added = zone.filter((glob) => !before?.zone?.includes(glob));
  return [...(lost.length > 0 ? [`Taken away: ${lost.join(', ')}`] : []), ...notesOnMissing(root, added)];
}
