import { conversationOf, isUnrestricted, type Stance } from '../guard/actor';
import { declarationOf } from '../guard/declarations';
import { identify } from '../guard/identity';
import { outsider } from '../guard/outsider';
import type { Inquiry } from '../guard/standing';
import { beginTurn } from '../guard/watch/debt';
import { Survey } from '../guard/watch/survey';
import { type Answer, type Event, type Order, SILENT } from '../hosts/host';
import { activateSkill, endSkills } from '../state/skills';
import { isWakeUp } from '../state/wake-ups';

export function onPrompt({ text, isFromPerson, turn, mayEchoStop }: Event<'prompt'>, inquiry: Inquiry): Answer {
  const actor = identify(inquiry);
  const stance = actor ?? outsider(inquiry);
  if (!stance || !isFromPerson || (actor && isWakeUp(actor.checkout, actor.session.id, text))) return SILENT;
  // Whatever its words: beside another hook's reason, ours may have been left out.
  if (mayEchoStop && actor?.session.stopRefusals) return SILENT;
  // An interrupted turn has no Stop to end its skills.
  endSkills(
    stance.checkout,
    conversationOf(stance.caller),
    (skill) => skill.agent === undefined && (turn === undefined || skill.turn !== turn),
  );
  if (actor && !isUnrestricted(actor) && !actor.misplaced && !actor.session.tampered?.length)
    beginTurn(actor, () => new Survey(actor).tree);
  return SILENT;
}

/** Carries out one of our own slash commands. */
export type Obey = (order: Order, inquiry: Inquiry) => Promise<Answer>;

/** A typed slash command. When the model starts a skill, that is a tool call. */
export function onSkill(
  { skill, turn, order }: Event<'skill'>,
  inquiry: Inquiry,
  obey: Obey,
): Answer | Promise<Answer> {
  if (order) return obey(order, inquiry);
  const stance = identify(inquiry) ?? outsider(inquiry);
  if (stance) noteSkill(stance, skill, turn);
  return SILENT;
}

export function noteSkill(stance: Stance, skill: string, turn: string | undefined): void {
  const { checkout, caller } = stance;
  if (declarationOf('skill', skill, stance))
    activateSkill(checkout, conversationOf(caller), { skill, agent: caller.agent?.id, turn });
}
