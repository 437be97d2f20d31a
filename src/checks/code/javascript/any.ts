// Where an `any` stands says how much it switches off.
import type { Node } from '@babel/types';
import { dottedName } from './names';

const TYPE_POSITION = /^(?:TSTypeParameter|TSTypeParameterInstantiation|TSIndexSignature|TSFunctionType|RestElement)$/;
const TAKES_VALUE =
  /^(?:(?:Optional)?CallExpression|NewExpression|JSXExpressionContainer|TSAsExpression|AssignmentExpression)$/;
const PASSES_ON = /^(?:ObjectProperty|ObjectExpression|ArrayExpression|SpreadElement|ConditionalExpression)$/;
const PLATFORM = /^(?:window|globalThis|global|self|navigator|document|process|performance)$/;

/** In `T extends (...args: any[]) => any`, nothing else would do, and no value loses its type. */
export function isConstraint(any: Node, above: Node[]): boolean {
  return above.some((holder, at) => {
    const inner = above[at + 1] ?? any;
    if (holder.type === 'TSTypeParameter') return holder.constraint === inner;
    return holder.type === 'TSConditionalType' && holder.extendsType === inner;
  });
}

/** Where someone else's types often leave no other way. `above` holds the nodes around it, outermost first. */
export function isOftenForced(above: Node[]): boolean {
  const cast = above.at(-1);
  if (cast?.type === 'TSAsExpression' || cast?.type === 'TSTypeAssertion') {
    const isOfPlatform = cast.expression.type === 'MetaProperty' || PLATFORM.test(dottedName(cast.expression));
    const holder = above.at(-2);
    return (
      isOfPlatform || (holder !== undefined && 'computed' in holder && holder.computed === true) || isHandedOver(above)
    );
  }
  // As in Request<any>, { [key: string]: any }, (event: any) => void and ...args: any[].
  const outside = above.findLastIndex(({ type }) => !/^(?:TS(?!As|TypeAssertion)|Identifier$|RestElement$)/.test(type));
  return above.slice(outside + 1).some(({ type }) => TYPE_POSITION.test(type));
}

/** A value that is cast on its way into a call, a field or another type has a type again at once. */
function isHandedOver(above: Node[]): boolean {
  const at = above.slice(0, -1).findLastIndex(({ type }) => !PASSES_ON.test(type));
  const holder = above[at];
  return (
    holder !== undefined && TAKES_VALUE.test(holder.type) && !('callee' in holder && holder.callee === above[at + 1])
  );
}
