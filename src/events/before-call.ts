import type { Effect } from '../effects/effect';
import { describeCall } from '../effects/tools/call';
import { couldWrite, effectsOfCall } from '../effects/tools/effects';
import type { World } from '../effects/world';
import { type Actor, conversationOf, isUnrestricted, logFor } from '../guard/actor';
import type { CallerQuery } from '../guard/actor-of';
import { isAlwaysAllowed, judgeByDeclarations, judgeByRules } from '../guard/decide';
import { gateBefore } from '../guard/gates';
import { identify } from '../guard/identity';
import { outsider } from '../guard/outsider';
import { lostClaim } from '../guard/ownership';
import { raiseWalls } from '../guard/walls';
import { assignBlame, haveTheirsMoved } from '../guard/watch/blame';
import { judgeEditSize } from '../guard/watch/budget';
import { namedPaths, noteOf } from '../guard/watch/call-note';
import { passHold } from '../guard/watch/holds';
import { Survey } from '../guard/watch/survey';
import { watchBackground, watchUnended } from '../guard/watch/window';
import { worldFor } from '../guard/world';
import { type Answer, type Event, SILENT } from '../hosts/host';
import { noteGrant, noteReading, openCall, uniqueCallId } from '../state/calls';
import { resealSession } from '../state/sessions';
import { isProblem } from '../support/problem';
import { alert, refuse, warn } from './answers';
import { withNeeds } from './asking';
import { judgeMerges } from './merges';
import { noteSkill } from './prompt';

export async function beforeCall(event: Event<'before'>, query: CallerQuery): Promise<Answer> {
  const actor = identify(query);
  if (!actor) return beforeOutsidersCall(event, query);
  const { call } = event;
  const world = worldFor(actor);
  if (isUnrestricted(actor)) return beforeSupervisorsCall(event, actor, world);

  const effects = effectsOfCall(call, world);
  if (couldWrite(effects)) watchUnended(actor);
  const barred = (isAlwaysAllowed(call, effects) ? undefined : actor.misplaced) ?? lostClaim(actor, effects);
  const judged = barred ?? passHold(actor, call, effects);
  if ('rule' in judged) return refuse(actor, judged, call);
  const objection = judgeByRules(actor, call, judged, world);
  if (objection) return refuse(actor, withNeeds(objection, actor, judged, world), call);

  const survey = takeStock(actor, effects);
  const gates = gateBefore(actor, judged);
  const refusal = gates.refusal ?? judgeEditSize(actor, judged, survey) ?? (await judgeMerges(actor, judged));
  if (refusal) return refuse(actor, refusal, call);
  if (call.kind === 'shell') raiseWalls(actor, effects);
  const warnings = warn(actor, gates.warning);
  leaveNote(event, actor, effects, event.hearsOnlyAfter ? warnings : undefined);
  if (call.kind === 'skill') noteSkill(actor, call.skill, event.turn);
  return event.hearsOnlyAfter ? SILENT : alert(actor, warnings);
}

/** Notes what other people have changed, so that it can be put back as it was. Most calls need no git for this. */
function takeStock(actor: Actor, effects: readonly Effect[]): Survey | undefined {
  if (!couldWrite(effects)) return undefined;
  const { session, checkout } = actor;
  const has = (kind: Effect['kind']) => effects.some((effect) => effect.kind === kind);
  const isFirstLook = !session.foreign || !session.startCommit;
  const isSharedReceipt = checkout.root === checkout.main && has('receipt');
  const stashes = effects.some((effect) => effect.kind === 'action' && effect.stash?.verb === 'push');
  const isDue = isFirstLook || isSharedReceipt || stashes || (has('opaque') && haveTheirsMoved(actor));
  if (!isDue) return undefined;
  const survey = new Survey(actor);
  assignBlame(actor, survey);
  return survey;
}

function leaveNote(event: Event<'before'>, actor: Actor, effects: readonly Effect[], warnings?: string[]): void {
  const { call, id, unwatched } = event;
  const { checkout, session, caller } = actor;
  const writes = couldWrite(effects);
  if (!writes && !effects.some(({ kind }) => kind === 'receipt')) {
    if (call.kind === 'shell') noteReading(checkout, conversationOf(caller), id, call.command);
    return;
  }
  if (unwatched) return watchBackground(actor);
  try {
    if (writes) resealSession(checkout, session.id);
    const note = { ...noteOf(actor, call, effects), warnings };
    openCall(checkout, conversationOf(caller), event.isIdShared ? uniqueCallId(id) : id, note);
  } catch (error) {
    // A blocked receipt goes through even on a full disk.
    if (writes || !isProblem(error)) throw error;
  }
  const paths = namedPaths(effects);
  if (paths.length > 0 && mayHaveCompany(actor)) noteGrant(checkout, session.id, paths);
}

/** Whether another session may be looking at the same files. */
function mayHaveCompany({ checkout, session, caller }: Actor): boolean {
  const isAgent = session.source === 'agent' || caller.agent?.id !== undefined;
  return isAgent || checkout.root === checkout.main || session.sharesCheckout === true;
}

function beforeSupervisorsCall({ call, turn }: Event<'before'>, actor: Actor, world: World): Answer {
  const effects = effectsIfKnown(() => effectsOfCall(call, world));
  const refusal = judgeByRules(actor, call, effects, world);
  if (refusal) return refuse(actor, refusal, call);
  logFor(actor, { kind: 'supervisor', tool: call.tool, call: describeCall(call), message: `used ${call.tool}` });
  const paths = namedPaths(effects);
  if (paths.length > 0) noteGrant(actor.checkout, actor.session.id, paths);
  if (call.kind === 'skill') noteSkill(actor, call.skill, turn);
  return SILENT;
}

/** A command past the limits is no reason to refuse a role that may do anything. */
function effectsIfKnown(work: () => Effect[]): Effect[] {
  try {
    return work();
  } catch (error) {
    if (isProblem(error)) return [{ kind: 'unknowable', reason: 'syntax', what: error.message }];
    throw error;
  }
}

/** A session with no role is bound by declared tools, where the policy says so, and by nothing else. */
function beforeOutsidersCall({ call, turn }: Event<'before'>, query: CallerQuery): Answer {
  const assignment = outsider(query);
  if (!assignment) return SILENT;
  const world = worldFor(assignment);
  const refusal = judgeByDeclarations(
    assignment,
    call,
    effectsIfKnown(() => effectsOfCall(call, world)),
    world,
  );
  if (refusal) return refuse(assignment, refusal, call);
  if (call.kind === 'skill') noteSkill(assignment, call.skill, turn);
  return SILENT;
}
