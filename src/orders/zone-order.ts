// /mault:zone
import type { Checkout } from '../git/layout';
import type { Actor } from '../guard/actor';
import type { CallerQuery } from '../guard/actor-of';
import { identify } from '../guard/identity';
import { isSolo } from '../policy/policy';
import { describeScope } from '../rules/scope';
import { loadPolicy } from '../state/policy-file';
import { Problem } from '../support/problem';
import { allow } from './allow';
import type { Words } from './words';
import {
  describeBounds,
  newBounds,
  notesOnChange,
  recordAsSolo,
  setZoneOfCheckout,
  setZoneOfSession,
  zoneOfCheckout,
} from './zone';

export const ZONE_USAGE =
  'Type /mault:zone PATH... [--files N] [--loc N], /mault:zone --add PATH... or /mault:zone off.';
const NO_ZONE = 'This conversation has no zone. To set one: /mault:zone PATH...';

export async function zoneOrder(words: Words, query: CallerQuery, checkout: Checkout): Promise<string[]> {
  const { paths, budget, switches } = words;
  const found = identify(query);
  const actor = found?.session.source === 'visit' ? undefined : found;
  const isOff = switches.has('off');
  if (!isOff && paths.length === 0 && !budget) return [shown(actor)];
  if (actor && !isSolo(actor.role))
    throw new Problem(
      `this session is a ${actor.role.name}, and keeps that role`,
      'To give it more: /mault:allow PATH...',
    );
  if (actor?.session.tampered?.length) throw new Problem('this session is held', 'Lift that first: /mault:resume');
  if (isOff) {
    if (paths.length > 0 || budget) throw new Problem('off takes nothing more', ZONE_USAGE);
    return actor?.task ? lift(actor, query) : ['This conversation has no zone.'];
  }
  const before = actor?.task;
  if (actor && before && (switches.has('add') || paths.length === 0))
    return [...(await allow(actor, { zone: paths, budget })), shown(identify(query))];
  const bounds = newBounds(checkout, { zone: paths.length > 0 ? paths : ['**'], budget });
  // A broken policy must stop this here, not every call afterwards.
  loadPolicy(checkout, { keep: false });
  const { hostSession } = query.caller;
  if (!actor && !hostSession)
    throw new Problem('the client does not say which conversation this is', 'Run mault zone.');
  setZoneOfSession(checkout, actor?.session ?? recordAsSolo(checkout, query.caller, hostSession ?? ''), bounds);
  return [`This conversation now stays inside ${describeBounds(bounds)}`, ...notesOnChange(checkout, before, bounds)];
}

function shown(actor: Actor | undefined): string {
  if (!actor || (isSolo(actor.role) && !actor.task)) return NO_ZONE;
  const { role, task, session } = actor;
  if (!isSolo(role) || !task) return `This session is a ${role.name}: ${describeScope(role, task)}`;
  return `The zone of this ${session.room ? 'conversation' : 'checkout'} is ${describeBounds(task)}`;
}

function lift({ checkout, policy, session }: Actor, query: CallerQuery): string[] {
  const shared = zoneOfCheckout(checkout, policy);
  if (session.room) setZoneOfSession(checkout, session, undefined);
  if (shared) setZoneOfCheckout(checkout, undefined);
  identify(query);
  return [
    'This conversation is free again.',
    ...(shared ? [`So is the checkout, which had ${describeBounds(shared)}`] : []),
  ];
}
