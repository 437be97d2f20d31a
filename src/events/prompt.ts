import { type Assignment, conversationOf, isUnrestricted } from '../guard/actor';
import type { CallerQuery } from '../guard/actor-of';
import { declarationOf } from '../guard/declarations';
import { identify } from '../guard/identity';
import { outsider } from '../guard/outsider';
import { Survey } from '../guard/watch/survey';
import { beginTurn } from '../guard/watch/unreported';
import { type Answer, type Event, type Order, SILENT } from '../hosts/host';
import { activateSkill, endSkills } from '../state/skills';
import { isWakeUp } from '../state/wake-ups';

export function onPrompt({ text, isFromPerson, turn, mayEchoStop }: Event<'prompt'>, query: CallerQuery): Answer {
  const actor = identify(query);
  const assignment = actor ?? outsider(query);
  if (!assignment || !isFromPerson || (actor && isWakeUp(actor.checkout, actor.session.id, text))) return SILENT;
  // Whatever its words: beside another hook's reason, ours may have been left out.
  if (mayEchoStop && actor?.session.stopRefusals) return SILENT;
  // An interrupted turn has no Stop to end its skills.
  endSkills(
    assignment.checkout,
    conversationOf(assignment.caller),
    (skill) => skill.agent === undefined && (turn === undefined || skill.turn !== turn),
  );
  if (actor && !isUnrestricted(actor) && !actor.misplaced && !actor.session.tampered?.length)
    beginTurn(actor, () => new Survey(actor).tree);
  return SILENT;
}

/** Carries out one of our own slash commands. */
export type Obey = (order: Order, query: CallerQuery) => Promise<Answer>;

/** A typed slash command. When the model starts a skill, that is a tool call. */
export function onSkill(
  { skill, turn, order }: Event<'skill'>,
  query: CallerQuery,
  obey: Obey,
): Answer | Promise<Answer> {
  if (order) return obey(order, query);
  const assignment = identify(query) ?? outsider(query);
  if (assignment) noteSkill(assignment, skill, turn);
  return SILENT;
}

export function noteSkill(assignment: Assignment, skill: string, turn: string | undefined): void {
  const { checkout, caller } = assignment;
  if (declarationOf('skill', skill, assignment))
    activateSkill(checkout, conversationOf(caller), { skill, agent: caller.agent?.id, turn });
}
