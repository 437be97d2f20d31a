import { type Actor, conversationOf, isUnrestricted, logFor, remember } from '../guard/actor';
import type { CallerQuery } from '../guard/actor-of';
import { identify } from '../guard/identity';
import { outsider } from '../guard/outsider';
import { assignBlame } from '../guard/watch/blame';
import { strayRefusal } from '../guard/watch/strays';
import { Survey } from '../guard/watch/survey';
import { TAMPERING, tamperRefusal } from '../guard/watch/tamper';
import { settle, unreportedWork } from '../guard/watch/unreported';
import { betweenCalls, watchUnended } from '../guard/watch/window';
import { type Answer, type Event, SILENT } from '../hosts/host';
import { isSolo } from '../policy/policy';
import { isQuestion } from '../rules/question';
import { blockedReceipt, type Refusal } from '../rules/refusal';
import { closeAllCalls } from '../state/calls';
import { updateSession } from '../state/sessions';
import { endSkills } from '../state/skills';
import { noteWakeUps } from '../state/wake-ups';
import { shorten } from '../support/text';
import { refuse } from './answers';
import { asTyped } from './asking';

const MOST_REFUSALS = 3;

interface Objection extends Refusal {
  /** It is about an earlier turn's work, and this turn changed nothing. */
  isOld?: boolean;
}

export function onStop(event: Event<'stop'>, query: CallerQuery): Answer {
  const actor = identify(query);
  if (actor && query.caller.agent?.id === undefined) noteWakeUps(actor.checkout, actor.session.id, event.wakeUps ?? []);
  const answer = actor ? gate(event, actor) : SILENT;
  const { caller } = query;
  const checkout = actor?.checkout ?? outsider(query)?.checkout;
  if (checkout && answer.kind !== 'refuse') {
    endSkills(checkout, conversationOf(caller), ({ agent }) => agent === caller.agent?.id);
    if (actor && !event.isWaiting && caller.agent?.id === undefined) closeAllCalls(checkout, conversationOf(caller));
  }
  return answer;
}

function gate(event: Event<'stop'>, actor: Actor): Answer {
  const sharesParentsRecord = actor.isHelper && actor.session.parent === undefined;
  if (sharesParentsRecord || actor.misplaced || event.isWaiting) return SILENT;
  if (isUnrestricted(actor)) return pass(actor);
  const survey = actor.session.tampered?.length ? undefined : new Survey(actor);
  if (survey) lookAgain(actor, survey);
  const objection = objectionTo(event, actor, survey);
  if (!objection) return pass(actor);
  const refusals = actor.session.stopRefusals ?? 0;
  if (refusals >= MOST_REFUSALS || objection.isOld) return letGo(actor, objection, survey);
  remember(actor, (session) => {
    session.stopRefusals = (session.stopRefusals ?? 0) + 1;
  });
  return refuse(actor, objection);
}

/** In a worktree of its own, a change that no call explains is left for the receipt to question. */
function lookAgain(actor: Actor, survey: Survey): void {
  watchUnended(actor);
  const { session, checkout } = actor;
  const window = betweenCalls(actor);
  const isWatched = session.strays !== undefined || Number.isFinite(window.since);
  if (session.foreign && (isWatched || checkout.root === checkout.main)) assignBlame(actor, survey, window);
}

function objectionTo({ lastMessage }: Event<'stop'>, actor: Actor, survey: Survey | undefined): Objection | undefined {
  const { session, role, policy } = actor;
  const finish = `mault receipt --summary "what you did". If you cannot finish: ${blockedReceipt('what you need')}`;
  if (isSolo(role) && !session.strays) return undefined;
  if (!survey) return session.steps?.includes(TAMPERING) ? tamperRefusal(session) : undefined;
  if (session.merges?.length && policy.postMergeChecks.length > 0) {
    const fact = `${role.name} has merged, and the post-merge checks have not run on the merged commit.`;
    return { rule: 'receipt.post-merge', fact, instead: `a receipt runs them: ${finish}` };
  }
  const { items, isFresh } = unreportedWork(actor, survey);
  if (items.length === 0 || (isFresh && isQuestion(lastMessage))) return undefined;
  if (session.strays) return { ...strayRefusal(actor, survey), isOld: !isFresh };
  return {
    rule: 'receipt',
    fact: `${role.name} has no receipt for ${items.join(' and ')}.`,
    instead: `run ${finish}`,
    isOld: !isFresh,
  };
}

function pass(actor: Actor): Answer {
  const { chime, stopRefusals, backgroundSince } = actor.session;
  if (!chime && stopRefusals === undefined && backgroundSince === undefined) return SILENT;
  remember(actor, (session) =>
    Object.assign(session, { chime: undefined, stopRefusals: undefined, backgroundSince: undefined }),
  );
  if (!chime || !actor.policy.chime) return SILENT;
  const [outcome, next] = chime.status === 'done' ? ['finished', actor.role.next] : ['is blocked', 'see mault status'];
  return {
    kind: 'announce',
    ring: true,
    text: `mault: ${actor.role.name} ${outcome}: ${shorten(chime.summary, 200)}. Next: ${next}`,
  };
}

/** A gate that never gives way would trap the session, so it ends with the work on record as incomplete. */
function letGo(actor: Actor, objection: Objection, survey: Survey | undefined): Answer {
  const { parent, strays, worktree } = actor.session;
  logFor(actor, { kind: 'incomplete', rule: objection.rule, message: `the work is incomplete: ${objection.fact}` });
  remember(actor, (session) => {
    settle(session, survey?.tree);
    Object.assign(session, { merges: undefined, chime: undefined, backgroundSince: undefined });
  });
  if (parent !== undefined && strays) {
    updateSession(actor.checkout, parent, (session) => {
      if (session.worktree === worktree) session.strays = { ...session.strays, ...strays };
    });
  }
  if (objection.isOld) return SILENT;
  return {
    kind: 'announce',
    ring: false,
    text: isSolo(actor.role)
      ? `mault: changes outside the zone are still there. To keep them, type ${asTyped(actor, '/mault:resume')}`
      : `mault: ${actor.role.name} stopped without a receipt. Its work is recorded as incomplete.`,
  };
}
