// Who is acting: a session record, else a task file, else an agent's name. Anyone else is unmanaged.

import { type Checkout, findCheckout } from '../git/layout';
import { roleNamed } from '../policy/policy';
import { TASK_FILE } from '../state/places';
import { loadPolicy, policyPath } from '../state/policy-file';
import { readSession } from '../state/sessions';
import { readTask, taskPath } from '../state/task-file';
import { digest } from '../support/digest';
import { realDisk } from '../support/disk';
import { Problem } from '../support/problem';
import type { Actor } from './actor';
import { rolesByName } from './declarations';
import { freeIfTaskIsGone } from './freedom';
import { findRecord, lastRecord, newRecord, recordForTask } from './records';
import { actorOf, demandRepository, type Inquiry, keep } from './standing';
import { asSubagent } from './subagents';

/** Undefined for an unmanaged session. Throws a Problem when a managed one cannot be made out. */
export function identify(inquiry: Inquiry): Actor | undefined {
  const recorded = findRecord(inquiry.caller, inquiry.env);
  const isBound = recorded && !freeIfTaskIsGone(inquiry, recorded.session, recorded.repository);
  const actor = isBound ? actorOf(inquiry, recorded.session, recorded.repository) : newcomer(inquiry);
  return inquiry.caller.agent?.id === undefined ? actor : asSubagent(inquiry, actor);
}

function newcomer(inquiry: Inquiry): Actor | undefined {
  const { caller } = inquiry;
  const started = findCheckout(caller.projectDir);
  if (started && hasTask(started)) return byTaskFile(inquiry, started, 'task');
  if (!started && realDisk.kind(`${caller.projectDir}/${TASK_FILE}`)) {
    throw new Problem(
      `${caller.projectDir} has a task file but is no git repository`,
      'A person must run git init there.',
    );
  }
  // A host that names no session is known by its checkout, even once the task file has been taken away.
  const last = started && caller.hostSession === undefined ? lastRecord(started) : undefined;
  if (started && last?.tampered?.length) return actorOf(inquiry, last, started);
  const here = caller.cwd === caller.projectDir ? undefined : findCheckout(caller.cwd);
  if (here && hasTask(here)) return byTaskFile(inquiry, here, 'visit');
  return caller.agent?.id === undefined ? byAgentName(inquiry, started ?? here) : undefined;
}

function hasTask(checkout: Checkout): boolean {
  return realDisk.kind(taskPath(checkout)) !== undefined;
}

function byTaskFile(inquiry: Inquiry, checkout: Checkout, source: 'task' | 'visit'): Actor | undefined {
  const { caller, peek } = inquiry;
  demandRepository(checkout);
  const policy = loadPolicy(checkout, { keep: !peek });
  const task = readTask(checkout, policy, { keep: !peek });
  if (!task) return undefined;
  const id = `${caller.hostSession ?? 'unnamed'}-in-${digest(checkout.root).slice(0, 6)}`;
  const record = newRecord(caller, { id, role: task.role, source, worktree: checkout.root });
  const isVisit = source === 'visit' || (inquiry.isCommand && readSession(checkout, record.id) !== undefined);
  if (isVisit) return actorOf(inquiry, keep(inquiry, checkout, record), checkout);
  if (peek) return actorOf(inquiry, lastRecord(checkout) ?? record, checkout);
  // A client that only runs a command here does not become the checkout's owner.
  const holder = inquiry.isCommand ? { ...caller, pid: undefined } : caller;
  return actorOf(inquiry, recordForTask(checkout, holder, task, roleNamed(policy, task.role)), checkout);
}

function byAgentName(inquiry: Inquiry, checkout: Checkout | undefined): Actor | undefined {
  const { caller } = inquiry;
  if (!checkout || !caller.agent || !realDisk.kind(policyPath(checkout))) return undefined;
  const [role] = rolesByName(caller.agent.type, {
    ...inquiry,
    checkout,
    policy: loadPolicy(checkout, { keep: false }),
  });
  if (!role) return undefined;
  const id = caller.hostSession ?? `${role.name}-in-${digest(checkout.root).slice(0, 6)}`;
  const record = newRecord(caller, {
    id,
    role: role.name,
    source: 'agent',
    worktree: checkout.root,
    agent: caller.agent.type,
  });
  return actorOf(inquiry, keep(inquiry, checkout, record), checkout);
}
