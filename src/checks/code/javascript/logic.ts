import type { Node } from '@babel/types';

const BRANCH = /^(?:If|Switch|Try|For|ForIn|ForOf|While|DoWhile)Statement$/;

/** A branch, a loop, or a function that does something. */
export function isLogic(node: Node): boolean {
  if (!('params' in node && 'body' in node)) return BRANCH.test(node.type);
  return node.body.type !== 'BlockStatement' || !node.body.body.every(isPlumbing);
}

/** All that the constructor of an error or a record does. */
function isPlumbing(statement: Node): boolean {
  if (statement.type !== 'ExpressionStatement') return false;
  const { expression } = statement;
  if (expression.type === 'CallExpression') return expression.callee.type === 'Super';
  if (expression.type !== 'AssignmentExpression' || expression.operator !== '=') return false;
  const { left, right } = expression;
  const isField = left.type === 'MemberExpression' && left.object.type === 'ThisExpression';
  return isField && /^Identifier$|Literal$/.test(right.type);
}

/** Text and tags of JSX. An attribute of several lines holds code, and so does what stands in braces between tags. */
export function isMarkup(node: Node): boolean {
  if (node.type === 'JSXOpeningElement') return node.attributes.every(isOneLine);
  return node.type === 'JSXAttribute' ? isOneLine(node) : /^JSX(?:Text|Closing|OpeningFragment)/.test(node.type);
}

function isOneLine({ loc }: Node): boolean {
  return loc?.start.line === loc?.end.line;
}
