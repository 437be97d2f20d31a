// The verdict on a call that has not happened yet. The hook and `mault explain` both come here.
import type { Effect } from '../effects/effect';
import type { ToolCall } from '../effects/tools/call';
import { couldWrite } from '../effects/tools/effects';
import type { World } from '../effects/world';
import { judgeDeclared } from '../rules/declared';
import { judge } from '../rules/engine';
import type { Refusal } from '../rules/refusal';
import type { Assignment } from './actor';
import { contextsOf } from './contexts';
import { declarationsOf } from './declarations';

export function judgeByRules(
  assignment: Assignment,
  call: ToolCall,
  effects: readonly Effect[],
  world: World,
): Refusal | undefined {
  return (
    judge(effects, contextsOf(assignment, world, effects)) ?? judgeByDeclarations(assignment, call, effects, world)
  );
}

export function judgeByDeclarations(
  assignment: Assignment,
  call: ToolCall,
  effects: readonly Effect[],
  world: World,
): Refusal | undefined {
  for (const declaration of declarationsOf(assignment)) {
    const [context] = contextsOf(assignment, world);
    const refusal = context && judgeDeclared(call, effects, declaration, context);
    if (refusal) return refusal;
  }
  return undefined;
}

/** What is left to a session that may not work at all: the reading tools, and saying that it is blocked. */
export function isAlwaysAllowed(call: ToolCall, effects: readonly Effect[]): boolean {
  if (call.kind === 'read' || call.kind === 'inert') return true;
  const receipts = effects.filter((effect) => effect.kind === 'receipt');
  const onlyReads = call.kind === 'shell' && call.isReadingTool === true && receipts.length === 0;
  return (onlyReads || receipts.some(({ blocked }) => blocked)) && !couldWrite(effects);
}
