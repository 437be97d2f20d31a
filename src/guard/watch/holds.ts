import type { Effect } from '../../effects/effect';
import type { ToolCall } from '../../effects/tools/call';
import { couldWrite } from '../../effects/tools/effects';
import { pastBudget } from '../../rules/budget';
import type { Refusal } from '../../rules/refusal';
import { holdOf } from '../../state/session';
import { type Actor, logFor } from '../actor';
import { assignBlame } from './blame';
import { reviewBudget } from './budget';
import { strayRefusal, straysOf } from './strays';
import { Survey } from './survey';
import { tamperRefusal } from './tamper';
import { isAdvisedUndo, undoesStrays } from './undo';
import { betweenCalls } from './window';

/** Either the hold's refusal, or the effects that the rules must still judge: an undo is spared them. */
export function passHold(actor: Actor, call: ToolCall, effects: readonly Effect[]): Refusal | readonly Effect[] {
  const hold = holdOf(actor.session);
  if (!couldWrite(effects)) return effects;
  const window = betweenCalls(actor);
  if (!hold && window.due.length === 0) return effects;
  if (hold === 'tamper') return tamperRefusal(actor.session);
  // A person may have put things right, widened the zone or raised the budget since.
  const survey = new Survey(actor);
  assignBlame(actor, survey, window);
  reviewBudget(actor, survey, { mayWarn: false });
  const { session, task } = actor;
  if (session.strays) return passStrays(actor, call, effects, survey);
  if (session.overBudget && task)
    return couldWrite(effects.filter((effect) => !canShrink(effect))) ? pastBudget(session.overBudget, task) : effects;
  if (hold) noteRelease(actor);
  return effects;
}

function passStrays(actor: Actor, call: ToolCall, effects: readonly Effect[], survey: Survey): Refusal | Effect[] {
  const strays = straysOf(actor, survey);
  // Its paths mean other files from any other folder.
  const isAsAdvised = call.kind === 'shell' && (call.cwd ?? actor.caller.cwd) === actor.caller.cwd;
  if (isAsAdvised && isAdvisedUndo(call.command, actor, strays, survey)) return [];
  const undoing = effects.filter(
    (effect) =>
      (effect.kind === 'write' || effect.kind === 'delete') && undoesStrays(effect, effects, strays, actor, survey),
  );
  const isPartOfUndo = (effect: Effect) =>
    effect.kind === 'action' && effect.action === 'git.stage' && takesBack(effect) && undoing.length > 0;
  const rest = effects.filter((effect) => !undoing.includes(effect) && !isPartOfUndo(effect));
  return couldWrite(rest.filter((effect) => !takesBack(effect))) ? strayRefusal(actor, survey) : rest;
}

/** Git's own ways to step back. The rules still ask whether the role may use them. */
function takesBack(effect: Effect): boolean {
  return effect.kind === 'action' && effect.takesBack === true;
}

function canShrink(effect: Effect): boolean {
  if (effect.kind === 'write') return effect.restores !== undefined || effect.result?.() !== undefined;
  return effect.kind === 'delete' || takesBack(effect);
}

export function noteRelease(actor: Actor): void {
  logFor(actor, { kind: 'release', message: 'the tree is right again, and the hold is lifted' });
}
