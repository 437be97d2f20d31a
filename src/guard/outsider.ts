import { findCheckout } from '../git/layout';
import { loadPolicy, policyPath } from '../state/policy-file';
import { realDisk } from '../support/disk';
import type { Assignment } from './actor';
import type { CallerQuery } from './actor-of';
import { readOnlyRole } from './declarations';

/** A session without a role, in a project that makes declared tools binding; undefined anywhere else. */
export function outsider({ caller, env }: CallerQuery): Assignment | undefined {
  const checkout = findCheckout(caller.projectDir) ?? findCheckout(caller.cwd);
  const policy = checkout && realDisk.kind(policyPath(checkout)) ? loadPolicy(checkout, { keep: false }) : undefined;
  if (!checkout || !policy?.enforceDeclaredTools) return undefined;
  const role = { ...readOnlyRole('none'), unrestricted: true };
  return { caller, env, checkout, policy, role, alsoBoundBy: [], task: undefined };
}
