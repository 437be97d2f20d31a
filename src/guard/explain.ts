// The rules' verdict on a call, with nothing written. Holds, budgets and GitHub's checks belong to a live session.

import type { Effect } from '../effects/effect';
import type { ToolCall } from '../effects/tools/call';
import { effectsOfCall } from '../effects/tools/effects';
import { findCheckout, folderAsCheckout } from '../git/layout';
import type { Caller, Environment } from '../hosts/host';
import { roleNamed } from '../policy/policy';
import { judge } from '../rules/engine';
import type { Refusal } from '../rules/refusal';
import { loadPolicy } from '../state/policy-file';
import { readTask } from '../state/task-file';
import { type Assignment, isUnrestricted } from './actor';
import { contextsOf } from './contexts';
import { judgeByRules } from './decide';
import { gateBefore } from './gates';
import { identify } from './identity';
import { worldFor, worldOf } from './world';

interface Question {
  call: ToolCall;
  caller: Caller;
  env: Environment;
  /** The caller comes from a real event, so it may turn out to be unmanaged. */
  isEvent: boolean;
  role?: string;
  zone?: string[];
}

export interface Explanation {
  /** Undefined for an unmanaged session. */
  role?: string;
  zone?: string[];
  effects: { effect: Effect; rule?: string }[];
  refusal?: Refusal;
  warnings: Refusal[];
}

export function explain(question: Question): Explanation {
  const { call, caller, env } = question;
  const assignment =
    question.isEvent && !question.role && !question.zone
      ? identify({ caller, env, peek: true })
      : supposedAssignment(question);
  const world = assignment ? worldFor(assignment) : worldOf(caller.cwd, env);
  const effects = effectsOfCall(call, world);
  if (!assignment) return { effects: effects.map((effect) => ({ effect })), warnings: [] };
  const contexts = contextsOf(assignment, world, effects);
  const objection = judgeByRules(assignment, call, effects, world);
  const gates =
    objection || isUnrestricted(assignment) ? {} : gateBefore({ ...assignment, session: undefined }, effects);
  return {
    role: assignment.role.name,
    zone: assignment.task?.zone,
    effects: effects.map((effect) => ({ effect, rule: judge([effect], contexts)?.rule })),
    refusal: objection ?? gates.refusal,
    warnings: gates.warning ?? [],
  };
}

export function supposedAssignment({ caller, env, role: named, zone }: Omit<Question, 'call' | 'isEvent'>): Assignment {
  const checkout = findCheckout(caller.cwd) ?? folderAsCheckout(caller.cwd);
  const policy = loadPolicy(checkout, { keep: false });
  const found = readTask(checkout, policy, { keep: false });
  const role = roleNamed(policy, named ?? found?.role ?? 'worker');
  const own = found && (found.role === role.name || role.zone) ? found : undefined;
  return { caller, env, checkout, policy, role, alsoBoundBy: [], task: zone ? { ...own, role: role.name, zone } : own };
}
