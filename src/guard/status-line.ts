import { changesBetween, usageOf } from '../git/diff';
import { describeUsage } from '../rules/budget';
import { writesCode } from '../rules/scope';
import { claimLost } from '../state/queue/claims';
import { holdOf, isTheirs } from '../state/session';
import { listSome, shorten } from '../support/text';
import type { Actor } from './actor';
import { Survey } from './watch/survey';

const HOLDS = {
  tamper: 'HELD for tampering: /mault:resume',
  stray: 'HELD for changes outside the zone',
  budget: 'HELD past the budget',
};

/** Role, task, zone, budget and any hold. What stops the work comes first, since a narrow window cuts the end. */
export function statusLine(actor: Actor): string {
  const { role, task, session, checkout, policy, misplaced } = actor;
  const hold = holdOf(session);
  const zone = task?.zone ?? role.write;
  const title = [task?.id && `task ${task.id}`, task?.title && shorten(task.title, 30)].filter(Boolean).join(': ');
  const parts = [
    `mault ${role.name}`,
    hold && HOLDS[hold],
    misplaced && 'in the wrong checkout',
    task?.branch !== undefined && claimLost(checkout, policy, task),
    title || (role.zone && !task && 'no task'),
    zone.length > 0 && `${writesCode(role) ? 'zone' : 'writes'} ${shorten(listSome(zone, 3), 60)}`,
    task?.budget && used(actor),
  ];
  return parts.filter(Boolean).join(' · ');
}

function used(actor: Actor): string {
  const survey = new Survey(actor);
  const changes = changesBetween(actor.checkout.root, survey.reference, survey.tree);
  return describeUsage(usageOf(changes.filter(({ path }) => !isTheirs(actor.session, path))), actor.task?.budget ?? {});
}
