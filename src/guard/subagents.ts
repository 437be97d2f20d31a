import { type Checkout, findCheckout } from '../git/layout';
import type { Caller } from '../hosts/host';
import { ofAnyClient } from '../hosts/table';
import type { Role } from '../policy/policy';
import { tieHost } from '../state/anchors';
import { loadPolicy, policyPath } from '../state/policy-file';
import { demandTrustedPolicy } from '../state/policy-trust';
import { realDisk } from '../support/disk';
import { type Actor, conversationOf, remember, rolesOf } from './actor';
import { type CallerQuery, checkoutOf, followTask, keep, withoutRights } from './actor-of';
import { rolesByName } from './declarations';
import { newRecord, tiedRecord } from './records';

/**
 * A subagent is bound by its parent's role and task, and by its own role too; a role that the parent delegates to
 * replaces the parent's. One with a role or a worktree of its own also gets a record of its own.
 */
export function asSubagent(query: CallerQuery, parent: Actor | undefined): Actor | undefined {
  const { caller, env, peek } = query;
  const { id = '', type = '' } = caller.agent ?? {};
  const home = parent?.checkout ?? findCheckout(caller.projectDir) ?? findCheckout(caller.cwd);
  if (parent?.session.tampered?.length) return { ...parent, isHelper: true };
  if (!home) return undefined;
  const key = `${conversationOf(caller)}-${id}`;
  const recorded = tiedRecord(home, key);
  const checkout = recorded ? checkoutOf(recorded, home) : (isolatedCheckout(caller, home) ?? home);
  if (recorded?.tampered?.length)
    return { caller, env, checkout, session: recorded, isHelper: false, ...withoutRights(recorded) };
  if (!parent && !realDisk.kind(policyPath(home))) return undefined;

  const policy = parent?.policy ?? loadPolicy(home, { keep: recorded !== undefined && !peek });
  const own = rolesByName(type, { ...query, checkout: home, policy }).filter(({ name }) => name !== parent?.role.name);
  if (parent && own.length === 0 && checkout.root === home.root) return { ...parent, isHelper: true };
  const replaces = parent !== undefined && takesOver(own[0], parent.role);
  const [role, ...alsoBoundBy] = parent && !replaces ? [...rolesOf(parent), ...own] : own;
  if (!role) return undefined;
  if (!parent) demandTrustedPolicy(home);

  // In a worktree of its own it is on a branch of its own.
  const task = parent?.task && checkout.root !== home.root ? { ...parent.task, branch: undefined } : parent?.task;
  const identity = {
    id: key,
    role: role.name,
    source: 'agent',
    worktree: checkout.root,
    parent: parent?.session.id,
    agent: type,
  } as const;
  let session = recorded ?? keep(query, checkout, newRecord(caller, identity));
  if (!peek && !recorded) {
    tieHost(checkout, key, session.id);
    if (parent && checkout.root === home.root)
      remember(parent, (record) => Object.assign(record, { sharesCheckout: true }));
  }
  if (!peek) session = followTask(checkout, session, role, task);
  return {
    caller,
    env,
    checkout,
    policy,
    session,
    role,
    alsoBoundBy,
    task,
    isHelper: parent !== undefined && !replaces,
    misplaced: parent?.misplaced,
  };
}

/** Whether a subagent's own role replaces its parent's. */
function takesOver(own: Role | undefined, parent: Role): boolean {
  if (!own || own.unrestricted) return false;
  return parent.unrestricted || parent.delegates.includes(own.name);
}

/** The worktree that the client made for this very subagent. */
function isolatedCheckout({ cwd, agent }: Caller, home: Checkout): Checkout | undefined {
  const here = findCheckout(cwd);
  if (here?.commonDir !== home.commonDir) return undefined;
  const name = ofAnyClient('subagentWorktree')
    .map((path) => path.exec(here.root)?.[1])
    .find(Boolean);
  return name !== undefined && agent?.id?.startsWith(name) ? here : undefined;
}
