import type { parser } from '@lezer/python';
import { INTERPOLATION } from '../outline';

export type PythonNode = ReturnType<typeof parser.parse>['topNode'];

export function childrenOf(node: PythonNode): PythonNode[] {
  const children: PythonNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

export function textOf(node: PythonNode | null, text: string): string {
  return node ? text.slice(node.from, node.to) : '';
}

/** `a.b.c` for a chain of attributes, with `?` for a part that has no name. */
export function dottedName(node: PythonNode | null, text: string): string {
  if (node?.name === 'VariableName') return textOf(node, text);
  if (node?.name !== 'MemberExpression' || node.lastChild?.name !== 'PropertyName') return '?';
  return `${dottedName(node.firstChild, text)}.${textOf(node.lastChild, text)}`;
}

export function stringValue(written: string): string {
  const [opening = '', prefix = '', quote = ''] = /^(\w*)('''|"""|'|")/.exec(written) ?? [];
  const body = written.slice(opening.length, written.length - quote.length);
  const filled = /[ft]/i.test(prefix) ? body.replace(/\{[^{}]*\}/g, () => INTERPOLATION) : body;
  return /r/i.test(prefix) ? filled : filled.replace(/\\([\\nrtx])/g, (_, char) => (char === '\\' ? char : ' '));
}

/** The grammar lets a body run on over the blank lines and comments that follow it. */
export function endOfCode(node: PythonNode): number {
  let last = node.lastChild;
  while (last?.name === 'Comment') last = last.prevSibling;
  return last && /Body$|Definition$|Statement$|Clause$/.test(node.name) ? endOfCode(last) : node.to;
}
