import { branch, jumping, visitAndOr, visitCase, visitIf } from './branches';
import { visitCommand } from './command';
import { fileTest } from './conditions';
import { BACKGROUND } from './functions';
import { calculate, negate, visitArithmeticFor, visitFor, visitWhile } from './loops';
import { merge } from './merge';
import type { ParsedScript, Pipeline, Statement, SyntaxNode, TestCommand } from './parse';
import { redirected } from './redirects';
import { hasOption, type State } from './state';
import { capture, finished, outputOf, subshell } from './subshell';
import type { Walker } from './walker';
import { expandEach } from './words/expand';

/** The states that may follow `node`. Those that are jumping past it are handed on as they are. */
export function visit(walker: Walker, node: SyntaxNode, states: State[]): State[] {
  const live = states.filter(({ jump }) => !jump);
  if (live.length === 0) return states;
  return merge(walker, [...visitLive(walker, node, live), ...jumping(states)]);
}

function visitLive(walker: Walker, node: SyntaxNode, states: State[]): State[] {
  switch (node.type) {
    case 'Script':
      return visitScript(walker, node, states);
    case 'CompoundList':
      return walker.nested(() => visitList(walker, node.commands, states));
    case 'Statement':
      return visitStatement(walker, node, states);
    case 'AndOr':
      return visitAndOr(walker, node, states);
    case 'Pipeline':
      return visitPipeline(walker, node, states);
    case 'Command':
      return walker.each(states, (state) => visitCommand(walker, node, state));
    case 'Redirected':
      return walker.each(states, (state) =>
        redirected(walker, state, node.redirects, (inner) => visit(walker, node.command, [inner])),
      );
    case 'Subshell':
    case 'Coproc':
      walker.emit({ kind: 'background' });
      return walker.each(states, (state) => apart(walker, node.body, state));
    case 'BraceGroup':
      return visit(walker, node.body, states);
    case 'If':
      return visitIf(walker, node, states);
    case 'Case':
      return visitCase(walker, node, states);
    case 'For':
    case 'Select':
      return visitFor(walker, node, states);
    case 'While':
      return visitWhile(walker, node, states);
    case 'ArithmeticFor':
      return visitArithmeticFor(walker, node, states);
    case 'ArithmeticCommand':
      return calculate(walker, node.expression, states);
    case 'Function':
      return define(walker, node.name.value, node.body, states);
    case 'TestCommand':
      return states.flatMap((state) => visitTest(walker, node, state));
    default:
      for (const state of states) expandEach(walker, state, (expander) => expander.search(node));
      return states.map((state) => finished(state, 'either'));
  }
}

function visitTest(walker: Walker, node: TestCommand, state: State): State[] {
  const { expression } = node;
  const negated = expression.type === 'TestNot' && expression.negations.length === 1;
  const test = negated ? expression.operand : expression;
  const [way, ...others] = expandEach(walker, state, (expander) => {
    expander.search(node);
    return test.type === 'TestUnary' ? [...(negated ? ['!'] : []), test.operator, expander.text(test.operand)] : [];
  });
  return [finished(state, way && others.length === 0 ? fileTest(walker, state, way.value) : 'either')];
}

function apart(walker: Walker, node: SyntaxNode, state: State): State[] {
  return subshell(walker, state, (start) => visit(walker, node, [start]));
}

/** What did parse is walked all the same: the shell runs the lines before a fault. */
function visitScript(walker: Walker, { commands, errors }: ParsedScript, states: State[]): State[] {
  if (errors?.[0]) walker.syntaxError(errors[0].message);
  return visitList(walker, commands, states);
}

function visitList(walker: Walker, statements: readonly Statement[], start: State[]): State[] {
  walker.step(0.1);
  let states = start;
  for (const [at, statement] of statements.entries()) {
    if (states.every(({ jump }) => jump)) {
      branch(walker, { ...statement, type: 'CompoundList', commands: statements.slice(at) }, [], states);
      break;
    }
    states = visit(walker, statement, states);
  }
  return states;
}

function visitStatement(walker: Walker, { command, background }: Statement, states: State[]): State[] {
  if (background) {
    walker.emit({ kind: 'background' });
    const ends = walker.within(BACKGROUND, () => walker.each(states, (state) => apart(walker, command, state)));
    return ends.map((end) => ({ ...end, status: 'ok' }));
  }
  const ends = visit(walker, command, states);
  if (command.type !== 'Command' || walker.testing > 0) return ends;
  const stops = (end: State) => !end.jump && end.status === 'failed' && hasOption(end, 'errexit');
  return ends.map((end) => (stops(end) ? { ...end, jump: { kind: 'exit', levels: 1 } } : end));
}

function visitPipeline(walker: Walker, { commands, prefixes }: Pipeline, states: State[]): State[] {
  const last = commands.at(-1);
  if (!last) return states;
  const piped = (state: State) => {
    let { stdin } = state;
    for (const stage of commands.slice(0, -1))
      stdin = { text: outputOf(apart(walker, stage, capture({ ...state, stdin }))) };
    const start = { ...state, stdin };
    let lasting: State[] = [];
    const ends = subshell(walker, start, (inner) => {
      lasting = visit(walker, last, [inner]);
      return lasting;
    });
    // zsh runs the last stage in the shell itself, so a cd or a read there lasts.
    const lasts = lasting.some(({ cwd, vars }) => cwd !== state.cwd || vars !== state.vars) && walker.isZsh(state);
    return (lasts ? lasting : ends).map((end): State => ({ ...end, stdin: state.stdin, status: 'either' }));
  };
  const ends = commands.length === 1 ? visit(walker, last, states) : walker.each(states, piped);
  return prefixes.filter(({ type }) => type === 'Negation').length % 2 === 1 ? negate(ends) : ends;
}

/** States that shared their functions go on sharing them, so that they can still be merged. */
function define(walker: Walker, name: string, body: SyntaxNode, states: State[]): State[] {
  const updated = new Map<State['functions'], State['functions']>();
  return states.map((state) => {
    walker.step(state.functions.size / 200);
    const functions = updated.get(state.functions) ?? new Map(state.functions).set(name, body);
    updated.set(state.functions, functions);
    return finished({ ...state, functions }, 'ok');
  });
}
