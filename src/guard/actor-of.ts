// From a session's record to its role, its task and its checkout.

import { type Checkout, checkoutAt } from '../git/layout';
import type { Caller, Environment } from '../hosts/host';
import { type Policy, type Role, roleNamed, SOLO } from '../policy/policy';
import type { Task } from '../policy/task';
import { loadPolicy, policyPath, shippedPolicy } from '../state/policy-file';
import { demandTrustedPolicy } from '../state/policy-trust';
import type { Session } from '../state/session';
import { createSession, readSession, updateSession } from '../state/sessions';
import { readTask } from '../state/task-file';
import { realDisk } from '../support/disk';
import { Problem } from '../support/problem';
import type { Actor } from './actor';
import { rolesByName } from './declarations';
import { misplacement, takeCheckout } from './ownership';
import { taskKey, tieToCaller } from './records';

export interface CallerQuery {
  caller: Caller;
  env: Environment;
  /** Write nothing: a session that has no record yet gets one that exists only in memory. */
  peek?: boolean;
  /** Asked by the mault command, which cannot tell where the session started, and so never ties it to a record. */
  isCommand?: boolean;
}

export function keep({ peek }: CallerQuery, checkout: Checkout, record: Session): Session {
  return readSession(checkout, record.id) ?? (peek ? record : createSession(checkout, record));
}

export function actorOf(query: CallerQuery, recorded: Session, repository: Checkout): Actor | undefined {
  const { caller, env, peek } = query;
  const checkout = checkoutOf(recorded, repository);
  const ties = !peek && !query.isCommand && recorded.source !== 'visit';
  let session = ties ? tieToCaller(checkout, recorded, caller) : recorded;
  const known = { caller, env, checkout, isHelper: false };
  if (session.tampered?.length) return { ...known, session, ...withoutRights(session) };
  demandTrustedPolicy(checkout);
  const policy = loadPolicy(checkout, { keep: !peek });
  const {
    roles: [role, ...alsoBoundBy],
    task,
  } = rolesAndTask(session, { ...query, checkout, policy });
  if (!role) return undefined;
  if (!peek) session = followTask(checkout, session, role, task);
  if (!peek && role.zone && session.source !== 'visit' && session.source !== 'agent') takeCheckout(checkout, session);
  return {
    ...known,
    policy,
    session,
    role,
    alsoBoundBy,
    task,
    misplaced: misplacement(checkout, session, role, caller),
  };
}

function rolesAndTask(
  session: Session,
  place: CallerQuery & { checkout: Checkout; policy: Policy },
): { roles: Role[]; task?: Task } {
  const { caller, checkout, policy, peek } = place;
  if (session.source === 'agent') {
    const named = caller.agent?.id === undefined ? caller.agent?.type : undefined;
    return { roles: rolesByName(named ?? session.agent ?? '', place) };
  }
  const filed = readTask(checkout, policy, { keep: !peek });
  const task = session.room && (filed?.role ?? SOLO) === SOLO ? { role: SOLO, ...session.room } : filed;
  // A zone narrows an agent that has a role by its name, and must not free it of that.
  const isNamed =
    task?.role === SOLO && caller.agent && caller.agent.id === undefined && realDisk.kind(policyPath(checkout));
  const named = isNamed ? rolesByName(caller.agent?.type ?? '', place) : [];
  // A person may change the role in a task file; the one given by mault start is fixed.
  if (session.source !== 'start') return { roles: [roleNamed(policy, task?.role ?? session.role), ...named], task };
  const role = roleNamed(policy, session.role);
  const fits = task && (role.lineage.includes(task.role) || (role.zone && roleNamed(policy, task.role).zone));
  return { roles: [role], task: fits ? task : undefined };
}

/** What was tampered with grants nothing, so none of it is read. */
export function withoutRights(session: Pick<Session, 'role'>): Pick<Actor, 'policy' | 'role' | 'alsoBoundBy' | 'task'> {
  const policy = shippedPolicy();
  const role = { ...roleNamed(policy, 'compliance'), name: session.role, lineage: [session.role], write: [] };
  return { policy, role, alsoBoundBy: [], task: undefined };
}

/** A new task starts with a fresh budget warning, and owes nothing for the last one. */
export function followTask(checkout: Checkout, session: Session, role: Role, task: Task | undefined): Session {
  if (session.task === taskKey(task) && session.role === role.name) return session;
  return updateSession(checkout, session.id, (record) => {
    record.role = role.name;
    if (record.task === taskKey(task)) return;
    const fresh = {
      warned: undefined,
      overBudget: undefined,
      startCommit: undefined,
      settled: undefined,
      turn: undefined,
    };
    Object.assign(record, { task: taskKey(task), ...fresh });
  });
}

export function checkoutOf(session: Pick<Session, 'worktree'>, repository: Checkout): Checkout {
  const checkout = repository.root === session.worktree ? repository : checkoutAt(session.worktree);
  if (checkout) return demandRepository(checkout);
  throw new Problem(
    `the checkout of this session, ${session.worktree}, has been deleted or moved`,
    'A person must run mault doctor --fix in the repository, or start a new session.',
  );
}

export function demandRepository(checkout: Checkout): Checkout {
  if (realDisk.kind(`${checkout.gitDir}/HEAD`)) return checkout;
  throw new Problem(
    `${checkout.root} belongs to a repository that is no longer at ${checkout.gitDir}`,
    'A person must run mault doctor --fix in the main checkout, where it is now.',
  );
}
