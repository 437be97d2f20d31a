import type { Effect } from '../effects/effect';
import type * as PullGate from '../flow/merge/github/gate';
import { type Assignment, rolesOf } from '../guard/actor';
import { isSolo, may } from '../policy/policy';
import type { Refusal } from '../rules/refusal';
import { loadBundle } from '../support/package';

/** A pull request is merged only with green checks on its head, unless a person is in charge. This asks GitHub, so it comes last. */
export async function judgeMerges(assignment: Assignment, effects: readonly Effect[]): Promise<Refusal | undefined> {
  if (rolesOf(assignment).every((role) => may(role, 'pr.admin') || isSolo(role))) return undefined;
  for (const effect of effects) {
    if (effect.kind !== 'action' || effect.action !== 'pr.merge') continue;
    const refusal = await loadBundle<typeof PullGate>('queue').refusePullMerge(
      assignment.checkout,
      assignment.policy,
      effect.pull ?? {},
    );
    if (refusal) return { rule: 'merge.checks', ...refusal };
  }
  return undefined;
}
