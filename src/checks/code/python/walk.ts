import type { Declaration, Outline } from '../outline';
import { childrenOf, dottedName, endOfCode, type PythonNode, stringValue, textOf } from './nodes';

const SUPPRESSION = /#\s*(type:\s*ignore|pyright:\s*ignore|mypy:\s*ignore-errors)\b/;
const PLAIN_VALUE = /^(?:String|Number|Boolean)$/;
const DECLARES_ONLY = /^(?:__\w+__\b|if (?:typing\.)?TYPE_CHECKING:|pass\b|type \w|\w+\s*:\s*TypeAlias\b)/;
/** What a stub, or the constructor of an error or a record, is made of. */
const PLUMBING = /^(?::$|#|[rR]?["']|pass$|\.\.\.$|raise NotImplementedError|super\(\)\.__init__\(|self\.\w+ = \w+$)/;
const TYPE_CLASS = /^class \w+\((?:\w+\.)?(?:TypedDict|Protocol)\b/;

/** Fills `outline`. Returns the offset of the first syntax error, if there is one. */
export function walk(script: PythonNode, text: string, outline: Outline): number | undefined {
  const cursor = script.cursor();
  while (cursor.next()) {
    if (cursor.type.isError) return cursor.from;
    READERS.get(cursor.name)?.(cursor.node, text, outline);
  }
  outline.hasBehaviour = childrenOf(script).some((statement) => hasBehaviour(statement, text));
  settleConstants(outline.declarations);
  return undefined;
}

const READERS = new Map<string, (node: PythonNode, text: string, outline: Outline) => void>([
  ['ImportStatement', readImport],
  ['CallExpression', readCall],
  ['FunctionDefinition', readFunction],
  ['ClassDefinition', readClass],
  ['AssignStatement', readAssignment],
  ['String', readString],
  ['FormatString', readString],
  [
    'Number',
    (node, text, { literals }) => literals.push({ value: textOf(node, text), offset: node.from, end: node.to }),
  ],
  ['Comment', readComment],
  ['IfStatement', readBranch],
  ['ForStatement', readBranch],
  ['WhileStatement', readBranch],
]);

function readImport(node: PythonNode, text: string, outline: Outline): void {
  const written = textOf(node, text).replace(/#.*|[()\\]/g, ' ');
  const [, from, list = ''] = /^(?:from\b\s*(\S+?)\s*)?\bimport\b(.*)$/s.exec(written) ?? [];
  const items = list
    .split(',')
    .map((item) => item.trim().split(/\s+as\s+/))
    .filter(([name]) => name);
  for (const [name = '', alias] of items) {
    if (from === undefined) outline.imports.push({ module: name, names: [], offset: node.from });
    outline.aliases.set(alias ?? name, from === undefined ? name : `${from}.${name}`);
    if (from !== undefined && node.parent?.name === 'Script')
      outline.exports?.push({ name: alias ?? name, kind: 'value' });
  }
  if (from !== undefined)
    outline.imports.push({ module: from, names: items.map(([name = '']) => name), offset: node.from });
}

function readCall(node: PythonNode, text: string, outline: Outline): void {
  const name = dottedName(node.firstChild, text);
  outline.calls.push({ name, offset: node.from });
  const module = /^(?:__import__|(?:importlib\.)?import_module)$/.test(name) && node.lastChild?.getChild('String');
  if (module) outline.imports.push({ module: stringValue(textOf(module, text)), names: [], offset: node.from });
}

function readFunction(node: PythonNode, text: string, outline: Outline): void {
  const name = declare(scopeOf(node) === 'ClassDefinition' ? 'method' : 'function', node, text, outline);
  outline.functions.push({
    name,
    offset: node.from,
    end: endOfCode(node),
    body: node.getChild('Body')?.from ?? node.from,
  });
  outline.hasLogic ||= childrenOf(node.getChild('Body') ?? node).some((part) => !PLUMBING.test(textOf(part, text)));
}

function readBranch(node: PythonNode, text: string, outline: Outline): void {
  outline.hasLogic ||= !/^if (?:(?:typing\.)?TYPE_CHECKING|__name__|sys\.version_info)/.test(textOf(node, text));
}

function readClass(node: PythonNode, text: string, outline: Outline): void {
  declare('class', node, text, outline);
  for (const base of node.getChild('ArgList')?.getChildren('Expression') ?? []) {
    outline.calls.push({ name: dottedName(base, text), offset: base.from });
  }
}

function readAssignment(node: PythonNode, text: string, outline: Outline): void {
  if (node.firstChild?.name !== 'VariableName') return;
  const scope = scopeOf(node);
  const isPlain = node.parent?.name === 'Script' && PLAIN_VALUE.test(node.lastChild?.name ?? '');
  if (scope === 'FunctionDefinition') declare('variable', node, text, outline);
  else declare(isPlain ? 'constant' : 'binding', node, text, outline);
}

function readString(node: PythonNode, text: string, { literals, nonCode }: Outline): void {
  const isContinued = node.parent?.name === 'ContinuedString';
  let holder = node.parent;
  while (/^(?:ContinuedString|ParenthesizedExpression)$/.test(holder?.name ?? '')) holder = holder?.parent ?? null;
  const range = { offset: node.from, end: node.to };
  // The later parts of "a long " "message" are no values of their own.
  if (holder?.name === 'ExpressionStatement' || (isContinued && node.prevSibling)) nonCode.push(range);
  else literals.push({ value: stringValue(textOf(node, text)), ...range });
}

function readComment(node: PythonNode, text: string, { typeHoles, nonCode }: Outline): void {
  nonCode.push({ offset: node.from, end: node.to });
  const name = SUPPRESSION.exec(textOf(node, text))?.[1];
  if (name) typeHoles.push({ name: name.replace(/:\s*/, ': '), offset: node.from });
}

function declare(kind: Declaration['kind'], node: PythonNode, text: string, outline: Outline): string {
  const id = node.getChild('VariableName');
  const name = textOf(id, text);
  outline.declarations.push({ kind, name, offset: id?.from ?? node.from });
  if (!scopeOf(node))
    outline.exports?.push({ name, kind: kind === 'function' || kind === 'class' ? kind : 'variable' });
  return name;
}

/** Undefined at the top of the module. */
function scopeOf(node: PythonNode): string | undefined {
  let holder = node.parent;
  while (holder && holder.name !== 'FunctionDefinition' && holder.name !== 'ClassDefinition') holder = holder.parent;
  return holder?.name;
}

/** A name that is assigned again is a variable, whatever it started as. */
function settleConstants(declarations: Declaration[]): void {
  const counts = new Map<string, number>();
  for (const { name } of declarations) counts.set(name, (counts.get(name) ?? 0) + 1);
  for (const declaration of declarations) {
    if (declaration.kind === 'constant' && counts.get(declaration.name) !== 1) declaration.kind = 'binding';
  }
}

function hasBehaviour(statement: PythonNode, text: string): boolean {
  if (statement.name === 'Comment' || statement.name === 'ImportStatement') return false;
  if (statement.name === 'ExpressionStatement' && statement.firstChild?.name === 'String') return false;
  const start = text.slice(statement.from, statement.from + 200);
  return !DECLARES_ONLY.test(start) && !TYPE_CLASS.test(start);
}
