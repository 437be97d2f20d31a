import type { Checkout } from '../git/layout';
import type { Caller, Environment } from '../hosts/host';
import type { Policy, Role } from '../policy/policy';
import type { Task } from '../policy/task';
import type { Refusal } from '../rules/refusal';
import { writesCode } from '../rules/scope';
import { log, type NewEntry } from '../state/log';
import type { Session } from '../state/session';
import { updateSession } from '../state/sessions';

/** All that judging a call needs to know of who makes it. */
export interface Assignment {
  caller: Caller;
  env: Environment;
  checkout: Checkout;
  policy: Policy;
  /** The role that it works in. */
  role: Role;
  /** Roles that bind it as well: for a subagent, its own beside its parent's. */
  alsoBoundBy: Role[];
  task: Task | undefined;
  session?: Session;
}

/** A managed session, or one of its subagents. */
export interface Actor extends Assignment {
  session: Session;
  /** A subagent that helps with its parent's work and has none of its own to account for. */
  isHelper: boolean;
  /** Why it may not work where it is. */
  misplaced?: Refusal;
}

export function rolesOf({ role, alsoBoundBy }: Assignment): Role[] {
  return [role, ...alsoBoundBy];
}

export function isUnrestricted(assignment: Assignment): boolean {
  return rolesOf(assignment).every(({ unrestricted }) => unrestricted);
}

/** What its receipt runs. A role that changes no code has nothing to prove by the project's checks, the tester apart. */
export function checksFor({ role, task, policy }: Assignment): string[] {
  const delegates = policy.roles.filter(({ name }) => role.delegates.includes(name));
  const answersForCode = role.unrestricted || role.lineage.includes('tester') || [role, ...delegates].some(writesCode);
  return task?.checks ?? (answersForCode ? policy.checks : []);
}

/** Changes the actor's record, and keeps the actor up to date with it. */
export function remember(actor: Actor, change: (session: Session) => void): void {
  actor.session = updateSession(actor.checkout, actor.session.id, change);
}

export function logFor({ checkout, session, caller, role, task }: Assignment, entry: NewEntry): void {
  const who = {
    session: session?.id,
    hostSession: caller.hostSession,
    role: role.name,
    task: task?.id ?? session?.task,
  };
  log(checkout, { ...who, agent: caller.agent?.type, ...entry });
}

/** The name under which a caller's open calls and active skills are kept. */
export function conversationOf(caller: Caller): string {
  return caller.hostSession ?? 'unnamed';
}
