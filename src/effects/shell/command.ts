import { shellQuote } from '../../support/text';
import { applyAssignment } from './assignments';
import type { Builtins } from './builtins/builtin';
import { CONTROL_BUILTINS } from './builtins/control';
import { FOLDER_BUILTINS } from './builtins/folders';
import { INPUT_BUILTINS } from './builtins/input';
import { declaresLocals, makeLocal, VARIABLE_BUILTINS } from './builtins/variables';
import { callFunction } from './functions';
import { launch, runEffect } from './launch';
import type { Assignment, Command } from './parse';
import { redirected } from './redirects';
import { hasOption, SLOT, type State, withVariable } from './state';
import { finished, printing } from './subshell';
import type { Walker } from './walker';
import { type Expander, expandEach } from './words/expand';

const BUILTINS: readonly Builtins[] = [CONTROL_BUILTINS, FOLDER_BUILTINS, VARIABLE_BUILTINS, INPUT_BUILTINS];
const WRAPPERS = /^(?:eval|command|builtin|noglob|nocorrect|-|exec)$/;

export function visitCommand(walker: Walker, node: Command, state: State): State[] {
  walker.step(1 + node.suffix.length / 20);
  const assignments = node.prefix.filter((item) => item.type === 'Assignment');
  const ways = expandEach(walker, state, (expander) => argvOf(expander, node));
  return walker.each(ways, ({ state: expanded, value: argv }) => {
    const ends = redirected(walker, expanded, node.redirects, (opened) => {
      const assigned = expandEach(walker, opened, (expander) => {
        for (const assignment of assignments) applyAssignment(expander, assignment, argv.length > 0);
        return expander.status;
      });
      return walker.each(assigned, ({ state: ready, value: status }) => {
        if (argv.length === 0) return [assignments.length > 0 ? finished(ready, status) : onlyRedirects(walker, ready)];
        return dispatch(walker, ready, argv).map((end) => withoutPrefixes(end, opened, assignments));
      });
    });
    const last = argv.at(-1);
    return last === undefined || !walker.usesLastArgument
      ? ends
      : ends.map((end) => withVariable(end, '_', { values: [last] }));
  });
}

/** `$(< file)` prints the file. */
function onlyRedirects(walker: Walker, state: State): State {
  return printing(walker, state, 'either', state.stdin?.file ? state.stdin.text : '');
}

function withoutPrefixes(end: State, before: State, assignments: Assignment[]): State {
  return assignments.reduce((state, { name }) => withVariable(state, name, before.vars.get(name)), end);
}

function argvOf(expander: Expander, { name, args }: Command): string[] {
  const head = name ? expander.words(name) : [];
  const typed = args.map(({ text }) => text);
  const rest = args.flatMap((argument) => {
    if (argument.type === 'Word') return expander.words(argument);
    if (!Object.hasOwn(VARIABLE_BUILTINS, head[0] ?? '')) {
      return argument.value.type === 'Word' ? `${argument.name}=${expander.text(argument.value)}` : argument.text;
    }
    if (declaresLocals(head[0] ?? '', typed))
      expander.state = makeLocal(expander.walker, expander.state, argument.name);
    applyAssignment(expander, argument);
    return argument.name;
  });
  return [...head, ...rest];
}

function dispatch(walker: Walker, state: State, argv: readonly string[]): State[] {
  const [name = '', ...args] = argv;
  if (hasOption(state, 'xtrace')) walker.secrets.show(argv.join(' '));
  const alias = walker.running.includes(SLOT.alias(name)) ? undefined : state.vars.get(SLOT.alias(name))?.values[0];
  // Whether aliases are expanded depends on the shell and its options, so both readings are judged.
  const aliased =
    alias === undefined
      ? []
      : walker.within(SLOT.alias(name), () => walker.script([alias, ...args.map(shellQuote)].join(' '), [state]));
  const body = state.functions.get(name);
  return [...aliased, ...(body ? callFunction(walker, state, body, argv) : runDirectly(walker, state, argv))];
}

function runDirectly(walker: Walker, state: State, argv: readonly string[]): State[] {
  const [name, ...args] = argv;
  if (name === undefined) return [finished(state, 'ok')];
  const builtin = BUILTINS.find((family) => Object.hasOwn(family, name))?.[name];
  if (!builtin) {
    const { printed, succeeds } = launch(walker, state, argv);
    return [printing(walker, state, succeeds ? 'ok' : 'either', printed)];
  }
  walker.effects.push({ ...runEffect(argv), ...(WRAPPERS.test(name) && { wrapper: true }) });
  const run = (inner: readonly string[], from: State) => walker.nested(() => runDirectly(walker, from, inner));
  return builtin(args, state, { walker, name, run });
}
