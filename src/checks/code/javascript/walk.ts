import type { CallExpression, NewExpression, Node, OptionalCallExpression, VariableDeclarator } from '@babel/types';
import { type Declaration, INTERPOLATION, type Outline } from '../outline';
import { isConstraint, isOftenForced } from './any';
import { isLogic, isMarkup } from './logic';
import { readImport, readRequire } from './modules';
import { dottedName, functionName, isFunction, keyName, loadedModule, unwrapped } from './names';

/** Their callback groups other functions, and is no more a function to shorten than a module is. */
const GROUPING_CALL = /^(?:[fx]?describe|suite|context|define|(?:test|QUnit)\.(?:describe|module))(?:\.\w+)*$/;
const PLAIN_VALUE = /^(?:String|Numeric|Boolean|BigInt)Literal$/;
const MADE_HERE = /Literal$|^(?:Array|Binary|Unary|New)Expression$/;
const NOT_CHILDREN = new Set(['type', 'start', 'end', 'loc', 'extra']);

interface Walk {
  outline: Outline;
  /** The nodes that hold the present one, outermost first. */
  above: Node[];
  /** Functions named like components, which are such only in a file that has JSX. */
  capitalised: Declaration[];
  hasJsx: boolean;
}

export function walk(program: Node, outline: Outline, path: string): void {
  const state: Walk = { outline, above: [], capitalised: [], hasJsx: /\.[jt]sx$/.test(path) };
  visit(program, program, state);
  for (const declaration of state.hasJsx ? state.capitalised : []) declaration.kind = 'component';
}

function visit(node: Node, parent: Node, state: Walk): void {
  if (!read(node, parent, state)) return;
  state.above.push(node);
  const fields = node as unknown as Record<string, Node | (Node | null)[] | null>;
  for (const key in fields) {
    const child = fields[key];
    if (typeof child !== 'object' || child === null || NOT_CHILDREN.has(key)) continue;
    if (!Array.isArray(child)) visit(child, node, state);
    else for (const item of child) if (item) visit(item, node, state);
  }
  state.above.pop();
}

/** False when nothing inside the node is of interest. */
function read(node: Node, parent: Node, state: Walk): boolean {
  const { outline } = state;
  const [offset, end] = [node.start ?? 0, node.end ?? 0];
  outline.hasLogic ||= isLogic(node);
  if (isMarkup(node)) outline.nonCode.push({ offset, end });
  switch (node.type) {
    case 'Identifier':
      return Boolean(node.typeAnnotation);
    case 'StringLiteral':
    case 'NumericLiteral':
      outline.literals.push({ value: String(node.value), offset, end });
      return false;
    case 'TemplateLiteral':
      outline.literals.push({
        value: node.quasis.map(({ value }) => value.cooked ?? value.raw).join(INTERPOLATION),
        offset,
        end,
      });
      return true;
    case 'TSLiteralType':
    case 'TemplateElement':
      return false;
    case 'TSAnyKeyword':
      if (!isConstraint(node, state.above))
        outline.typeHoles.push({ name: 'any', offset, isOftenForced: isOftenForced(state.above) });
      return false;
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression':
      return readCall(node, outline);
    case 'JSXElement':
    case 'JSXFragment':
      state.hasJsx = true;
      return true;
    default:
      readDefinition(node, parent, state);
      return readLink(node, outline);
  }
}

function readLink(node: Node, outline: Outline): boolean {
  const offset = node.start ?? 0;
  if (node.type === 'ImportDeclaration') readImport(node, outline);
  else if (node.type === 'TSExternalModuleReference')
    outline.imports.push({ module: node.expression.value, names: [], offset });
  else if ((node.type === 'ExportAllDeclaration' || node.type === 'ExportNamedDeclaration') && node.source) {
    outline.imports.push({ module: node.source.value, names: [], offset });
  } else return true;
  return false;
}

function readCall(node: CallExpression | OptionalCallExpression | NewExpression, outline: Outline): boolean {
  const [module, offset] = [loadedModule(node), node.start ?? 0];
  if (module === undefined) outline.calls.push({ name: dottedName(node.callee), offset });
  else outline.imports.push({ module, names: [], offset });
  return module === undefined;
}

function readDefinition(node: Node, parent: Node, state: Walk): void {
  switch (node.type) {
    case 'FunctionDeclaration':
      declare('function', node.id, state);
      measure(node, parent, state);
      break;
    case 'ClassMethod':
    case 'ClassPrivateMethod':
      if (node.kind === 'method' && !node.computed && node.key.type !== 'StringLiteral')
        declare('method', node.key, state);
      measure(node, parent, state);
      break;
    case 'ObjectMethod':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      if (!isGrouping(node, parent, state.above)) measure(node, parent, state);
      break;
    case 'ClassDeclaration':
    case 'ClassExpression':
      declare('class', node.id, state);
      if (node.superClass)
        state.outline.calls.push({ name: dottedName(node.superClass), offset: node.superClass.start ?? 0 });
      break;
    case 'VariableDeclarator':
      if (readRequire(node, state.outline) || (parent.type === 'VariableDeclaration' && parent.declare)) break;
      declare(variableKind(node, parent, state.above), node.id, state);
  }
}

function declare(kind: Declaration['kind'], id: Node | null | undefined, state: Walk): void {
  const name = keyName(id);
  if (!name) return;
  const declaration = { kind, name, offset: id?.start ?? 0 };
  state.outline.declarations.push(declaration);
  if (
    /^[A-Z][A-Z\d]*[a-z]/.test(name)
      ? kind === 'function' || kind === 'variable'
      : /^[A-Z\d]+$/.test(name) && kind === 'function'
  )
    state.capitalised.push(declaration);
}

function measure(node: Node, parent: Node, { outline }: Walk): void {
  const [offset, end] = [('key' in node ? node.key.start : node.start) ?? 0, node.end ?? 0];
  const body = ('params' in node && node.params.at(-1)?.end) || offset;
  if (node.loc?.start.line !== node.loc?.end.line)
    outline.functions.push({ name: functionName(node, parent), offset, end, body });
}

function variableKind({ init }: VariableDeclarator, parent: Node, above: Node[]): Declaration['kind'] {
  const value = init && unwrapped(init);
  if (isFunction(value)) return 'function';
  if (value?.type === 'ClassExpression') return 'class';
  const isConst = parent.type === 'VariableDeclaration' && parent.kind === 'const';
  const isTopLevel = above.length === 2 || (above.length === 3 && above[1]?.type === 'ExportNamedDeclaration');
  const isPlain = PLAIN_VALUE.test((value?.type === 'UnaryExpression' ? value.argument : value)?.type ?? '');
  if (isConst && isTopLevel && isPlain) return 'constant';
  // What comes from elsewhere may be a class: const Command = load(name).
  return (isConst && isTopLevel) || !MADE_HERE.test(value?.type ?? '') ? 'binding' : 'variable';
}

/** A test suite, or the function that wraps a whole script. */
function isGrouping(node: Node, parent: Node, above: Node[]): boolean {
  if (parent.type !== 'CallExpression') return false;
  if (parent.callee === node || isFunction(parent.callee))
    return above.length <= 4 && above[1]?.type === 'ExpressionStatement';
  return GROUPING_CALL.test(dottedName(parent.callee.type === 'CallExpression' ? parent.callee.callee : parent.callee));
}
