import type { Effect } from '../effects/effect';
import { couldWrite } from '../effects/tools/effects';
import { type Checkout, checkoutAt, findCheckout } from '../git/layout';
import type { Caller } from '../hosts/host';
import type { Role } from '../policy/policy';
import { blockedReceipt, type Refusal } from '../rules/refusal';
import { liveOwner, ownerOf, setOwner, withOwnership } from '../state/anchors';
import { hasQueue, queuedTaskPath, seenClaimsPath } from '../state/places';
import { parserStamp } from '../state/policy-file';
import type * as Claims from '../state/queue/claims';
import type { Session } from '../state/session';
import { readSession, sessionCachePath } from '../state/sessions';
import { cached } from '../state/stored';
import { signatureOf } from '../support/disk';
import { loadBundle } from '../support/package';
import type { Actor } from './actor';

/** Makes the checkout this session's own, unless a live one has it. */
export function takeCheckout(checkout: Checkout, session: Session): void {
  const owner = ownerOf(checkout);
  if ((owner?.session === session.id && owner.exclusive) || liveOwner(checkout, session.id)) return;
  withOwnership(checkout, () => {
    if (!liveOwner(checkout, session.id)) setOwner(checkout, session.id, true);
  });
}

export function misplacement(checkout: Checkout, session: Session, role: Role, caller: Caller): Refusal | undefined {
  if (role.unrestricted) return undefined;
  const instead = (summary: string) =>
    `stop, and tell the person to run mault start ${role.name}. To leave word: ${blockedReceipt(summary)}`;
  const opened =
    session.source === 'start' && caller.projectDir !== checkout.root
      ? findCheckout(caller.projectDir)?.root
      : checkout.root;
  if (opened !== checkout.root) {
    return {
      rule: 'checkout.wrong',
      fact: `this ${role.name} session belongs in ${checkout.root}, but its client was opened in ${caller.projectDir}.`,
      instead: instead('opened in the wrong checkout'),
    };
  }
  const owner = liveOwner(checkout, session.id);
  return (
    owner && {
      rule: 'checkout.owned',
      fact: `${checkout.root} is in use by the ${owner.role} session ${owner.id} (process ${owner.pid}).`,
      instead: instead('another session owns this checkout'),
    }
  );
}

/** A worker whose claim another has taken over must not go on with that task. */
export function lostClaim({ checkout, policy, task, session }: Actor, effects: readonly Effect[]): Refusal | undefined {
  const work = effects.filter(
    (effect) => !(effect.kind === 'action' && ['task.claim', 'git.stash'].includes(effect.action)),
  );
  if (task?.id === undefined || !couldWrite(work) || !hasQueue(checkout, policy)) return undefined;
  const sources = [queuedTaskPath(checkout, task.id), seenClaimsPath(checkout)].map(signatureOf);
  const key = JSON.stringify([parserStamp(), sources, policy.queue, checkout.root, task.id, task.branch, task.title]);
  // A subagent in a worktree of its own works under its parent's claim.
  const holder = () =>
    (session.parent && checkoutAt(readSession(checkout, session.parent)?.worktree ?? '')) || checkout;
  const ask = () => loadBundle<typeof Claims>('parsing').claimLost(holder(), policy, task) ?? '';
  const fact = cached(sessionCachePath(checkout, session.id, 'claim'), key, ask);
  return fact ? { rule: 'claim.lost', fact, instead: 'take another task: mault task claim' } : undefined;
}
