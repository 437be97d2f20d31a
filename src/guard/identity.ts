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
import { actorOf, type CallerQuery, demandRepository, keep } from './actor-of';
import { rolesByName } from './declarations';
import { findRecord, lastRecord, newRecord, recordForTask } from './records';
import { freeIfTaskIsGone } from './release';
import { asSubagent } from './subagents';

/** Undefined for an unmanaged session. Throws a Problem when a managed one cannot be made out. */
export function identify(query: CallerQuery): Actor | undefined {
  const recorded = findRecord(query.caller, query.env);
  const isBound = recorded && !freeIfTaskIsGone(query, recorded.session, recorded.repository);
  const actor = isBound ? actorOf(query, recorded.session, recorded.repository) : newcomer(query);
  return query.caller.agent?.id === undefined ? actor : asSubagent(query, actor);
}

function newcomer(query: CallerQuery): Actor | undefined {
  const { caller } = query;
  const started = findCheckout(caller.projectDir);
  if (started && hasTask(started)) return byTaskFile(query, started, 'task');
  if (!started && realDisk.kind(`${caller.projectDir}/${TASK_FILE}`)) {
    throw new Problem(
      `${caller.projectDir} has a task file but is no git repository`,
      'A person must run git init there.',
    );
  }
  // A host that names no session is known by its checkout, even once the task file has been taken away.
  const last = started && caller.hostSession === undefined ? lastRecord(started) : undefined;
  if (started && last?.tampered?.length) return actorOf(query, last, started);
  const here = caller.cwd === caller.projectDir ? undefined : findCheckout(caller.cwd);
  if (here && hasTask(here)) return byTaskFile(query, here, 'visit');
  return caller.agent?.id === undefined ? byAgentName(query, started ?? here) : undefined;
}

function hasTask(checkout: Checkout): boolean {
  return realDisk.kind(taskPath(checkout)) !== undefined;
}

function byTaskFile(query: CallerQuery, checkout: Checkout, source: 'task' | 'visit'): Actor | undefined {
  const { caller, peek } = query;
  demandRepository(checkout);
  const policy = loadPolicy(checkout, { keep: !peek });
  const task = readTask(checkout, policy, { keep: !peek });
  if (!task) return undefined;
  const id = `${caller.hostSession ?? 'unnamed'}-in-${digest(checkout.root).slice(0, 6)}`;
  const record = newRecord(caller, { id, role: task.role, source, worktree: checkout.root });
  const isVisit = source === 'visit' || (query.isCommand && readSession(checkout, record.id) !== undefined);
  if (isVisit) return actorOf(query, keep(query, checkout, record), checkout);
  if (peek) return actorOf(query, lastRecord(checkout) ?? record, checkout);
  // A client that only runs a command here does not become the checkout's owner.
  const holder = query.isCommand ? { ...caller, pid: undefined } : caller;
  return actorOf(query, recordForTask(checkout, holder, task, roleNamed(policy, task.role)), checkout);
}

function byAgentName(query: CallerQuery, checkout: Checkout | undefined): Actor | undefined {
  const { caller } = query;
  if (!checkout || !caller.agent || !realDisk.kind(policyPath(checkout))) return undefined;
  const [role] = rolesByName(caller.agent.type, {
    ...query,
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
  return actorOf(query, keep(query, checkout, record), checkout);
}
