// "May this task change this path?", for a change that git has found. The hook after a call, the receipt, the merge,
// check --since and the audit all ask here, and the answer comes from the rules that judge a call beforehand.
import type { FileEffect } from '../effects/effect';
import type { PathChange } from '../git/diff';
import type { Policy } from '../policy/policy';
import { normalizeGlob, Zone } from '../policy/zone';
import type { Context } from './context';
import { judge } from './engine';

/** The id of the rule that refuses the change; undefined when it is the role's to make. */
export function ruleAgainst({ path, kind }: PathChange, contexts: readonly Context[]): string | undefined {
  const [context] = contexts;
  if (!context) return undefined;
  const effect: FileEffect = {
    kind: kind === 'delete' ? 'delete' : 'write',
    path: `${context.root}/${path}`,
    extent: 'file',
    creates: kind === 'create',
    isPast: true,
  };
  const isBound = contexts.some(({ role }) => !role.unrestricted);
  return isBound && neverMerged(context.policy).has(path) ? 'guarded' : judge([effect], contexts)?.rule;
}

const guardedZones = new WeakMap<Policy, Zone>();

/** Case is ignored on every system, since the base is checked out on other systems too. */
function neverMerged(policy: Policy): Zone {
  // What the policy frees under .mault/ is for roles that merge nothing.
  const inCheckout = (glob: string) => !/^!?\s*[~/]|^!\.mault\/(plan\.md|notes|reports)$/.test(glob);
  const zone = guardedZones.get(policy) ?? new Zone(policy.safety.guarded.filter(inCheckout).map(normalizeGlob), true);
  guardedZones.set(policy, zone);
  return zone;
}
