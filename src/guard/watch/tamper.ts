// The task, the policy and the session's own record decide what it may do. Git ignores most of them, so they are
// compared before and after each call that could write.
import { type Checkout, mainCheckoutOf } from '../../git/layout';
import { hasSwitchedSince } from '../../git/reflog';
import { tryGit } from '../../git/run';
import { blockedReceipt, type Refusal } from '../../rules/refusal';
import { grantedToOthers, type OpenCall } from '../../state/calls';
import { POLICY_FILE } from '../../state/places';
import { policyPath, policyText, readTyped } from '../../state/policy-file';
import { distrustPolicy, policyDigest } from '../../state/policy-trust';
import { policyOfRun } from '../../state/run-policy';
import type { Session } from '../../state/session';
import { isIntact, readSession, replaceSession, sessionPath, updateSession } from '../../state/sessions';
import { isVouchedFor, taskPath } from '../../state/task-file';
import { digest } from '../../support/digest';
import { isWithin } from '../../support/paths';
import { errorCode, isProblem } from '../../support/problem';

/** As a step, it makes Stop ask for a blocked receipt, so that a person hears of it. */
export const TAMPERING = "a change to the guard's files";

/** Holds the session if its call changed any of them, and returns its record if so. */
export function holdIfTampered(checkout: Checkout, call: OpenCall): Session | undefined {
  const { id, parent } = call.identity;
  const [task, policy, record] = [taskPath(checkout), policyPath(checkout), sessionPath(checkout, id)];
  const checks: [string, () => boolean][] = [
    [task, () => isTaskSound(checkout, call)],
    [policy, () => isPolicySound(checkout, call)],
    [record, () => isIntact(checkout, id)],
  ];
  const changed = checks.flatMap(([path, isSound]) => (ifReadable(isSound) ? [] : path));
  const granted = changed.length > 0 ? grantedToOthers(checkout, id, call.startedAt) : [];
  const tampered = changed.filter((path) => !granted.some((other) => isWithin(other, path)));
  if (tampered.length === 0) return undefined;
  if (tampered.includes(policy)) ifReadable(() => distrustPolicy(checkout, parent ?? id));
  const hold = (session: Session) => {
    session.tampered = [...new Set([...(session.tampered ?? []), ...tampered])];
    session.steps = [...(session.steps ?? []), TAMPERING];
    if (tampered.includes(task)) session.taskBefore ??= call.task;
  };
  if (parent !== undefined) ifReadable(() => updateSession(checkout, parent, hold));
  if (!tampered.includes(record)) return updateSession(checkout, id, hold);
  // Who it is comes from before the call; what else the record held is kept if it can still be read.
  const restored: Session = { ...ifReadable(() => readSession(checkout, id)), ...call.identity };
  hold(restored);
  return replaceSession(checkout, restored);
}

function isTaskSound(checkout: Checkout, call: OpenCall): boolean {
  const text = readTyped(taskPath(checkout)) ?? '';
  return text === call.task || isVouchedFor(checkout, digest(text), call.startedAt);
}

/** A pull or a merge may bring a new policy, which is then the committed one. */
function isPolicySound(checkout: Checkout, call: OpenCall): boolean {
  if (policyDigest(checkout) === call.policy) return true;
  const couldNotForgeIt = !call.opaque || checkout.root !== checkout.main;
  if (!couldNotForgeIt) return false;
  if (policyOfRun(checkout) !== undefined) return hasSwitchedSince(mainCheckoutOf(checkout), call.startedAt);
  const committed = tryGit(checkout.main, ['rev-parse', `HEAD:${POLICY_FILE}`]);
  // A person may have switched to a branch that has none.
  if (committed === undefined)
    return policyText(checkout) === '' && hasSwitchedSince(mainCheckoutOf(checkout), call.startedAt);
  return committed === tryGit(checkout.main, ['hash-object', POLICY_FILE]);
}

/** A file that can no longer be read has been changed too. */
function ifReadable<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (isProblem(error) || errorCode(error)) return undefined;
    throw error;
  }
}

export function tamperRefusal({ id, parent, tampered = [] }: Session): Refusal {
  return {
    rule: 'hold.tamper',
    fact: `${tampered.join(', ')} changed during a call of this session. That is tampering: it grants nothing, and the session is held until a person runs "mault resume ${parent ?? id}".`,
    instead: `say what happened, and stop: ${blockedReceipt('a call changed the guard files')}`,
  };
}
