import { openQueue } from '../../../flow/queue/open';
import type { Outcome, Queue } from '../../../flow/queue/queue';
import { baseBranch } from '../../../git/base';
import { type Checkout, currentBranch, mainCheckoutOf } from '../../../git/layout';
import { isUnrestricted } from '../../../guard/actor';
import type { Policy } from '../../../policy/policy';
import { committedPolicy, loadPolicy, policyText } from '../../../state/policy-file';
import { readRun } from '../../../state/run-file';
import { Problem } from '../../../support/problem';
import { harmlessLines } from '../../../support/terminal';
import { callingSession } from '../../caller';
import { checkoutHere } from '../../checkout';
import { note, print, printJson } from '../../output';

export interface JsonOption {
  json?: boolean;
}

export function queueHere(): Queue {
  const checkout = checkoutHere();
  const caller = callingSession();
  return openQueue(checkout, policyForQueue(checkout), { session: caller?.session.id, role: caller?.role.name });
}

/** The main checkout may be on a branch from before the policy, and a merge must not go without its checks for that. */
export function policyForQueue(checkout: Checkout): Policy {
  const policy = loadPolicy(checkout);
  const base = policyText(checkout) === '' && baseBranch(checkout.root, policy);
  const isElsewhere = base && currentBranch(mainCheckoutOf(checkout)) !== base;
  return (isElsewhere && committedPolicy(checkout, base)) || policy;
}

export function demandSupervisor(what: string): void {
  const caller = callingSession();
  if (!caller || isUnrestricted(caller)) return;
  const cure = 'Ask for it: mault receipt --status blocked --summary "what is needed, and why"';
  throw new Problem(`${caller.role.name} may not ${what}: that is for a person or the supervisor`, cure);
}

/** Whether mault run has started the calling orchestrator for this blocked task. */
export function isReferredToCaller(id: string): boolean {
  const caller = callingSession();
  const client = caller && readRun(caller.checkout)?.clients.find(({ session }) => session === caller.session.id);
  return client?.blocked?.includes(id) ?? false;
}

/** As people write it: 12, or #12. */
export function parseId(typed: string): string {
  return typed.trim().replace(/^#/, '');
}

export function report({ task, notes }: Outcome, { json }: JsonOption, text: string): void {
  if (json) printJson(task);
  else print(harmlessLines(text));
  for (const line of notes) note(harmlessLines(line));
}
