import { parseOptions } from '../../options';
import { assign, listing, lookUp, SLOT, type State, withOption, withVariable } from '../state';
import { finished, printing } from '../subshell';
import { isKnown, unknown } from '../unknown';
import type { Walker } from '../walker';
import { SOME_NUMBER } from '../words/arithmetic';
import type { Builtin, Builtins } from './builtin';

const ASSIGNMENT = /^([a-z_]\w*)(?:\+?=(.*))?$/is;

/** Inside a function, keeps the variable's outer value until the function returns. */
export function makeLocal(walker: Walker, state: State, name: string): State {
  const slot = SLOT.hiddenBy(walker.running.length) + name;
  if (walker.running.length === 0 || state.vars.has(slot)) return state;
  const outer = state.vars.get(name) ?? lookUp(walker.world, state, name) ?? { values: [unknown(`$${name}`)] };
  return withVariable(state, slot, outer);
}

export function declaresLocals(name: string, args: readonly string[]): boolean {
  return /^(?:local|declare|typeset)$/.test(name) && !args.some((word) => /^-\w*g/.test(word));
}

/** Assignments that were typed as such are done by now, and arrive as bare names. */
const declare: Builtin = (args, start, { walker, name: builtin }) => {
  const options = parseOptions(args, '', { stopAtOperand: true });
  let state = start;
  for (const operand of options.operands) {
    const [, name, value] = ASSIGNMENT.exec(operand) ?? [];
    if (options.has('f')) state = withVariable(state, SLOT.exportedFunction(operand), { values: [], exported: true });
    if (name === undefined || options.has('f', 'p')) continue;
    if (declaresLocals(builtin, args)) state = makeLocal(walker, state, name);
    if (value !== undefined) state = assign(walker.world, state, name, { values: [value] });
    const variable = state.vars.get(name);
    if (!variable) continue;
    if (builtin === 'export') state = withVariable(state, name, { ...variable, exported: !options.has('n') });
    else if (options.has('x')) state = withVariable(state, name, { ...variable, exported: true });
    else if (options.has('n')) state = withVariable(state, name, { ...variable, reference: true });
  }
  const asked = options.operands.map(
    (name) => `${name}=${lookUp(walker.world, state, name)?.values.join(' ') ?? unknown(name)}\n`,
  );
  const all = options.operands.length === 0 && !options.has('f', 'F') ? listing(state, builtin === 'export') : '';
  return [printing(walker, state, 'ok', all + (options.has('p') ? asked.join('') : ''))];
};

const unset: Builtin = (args, start) => {
  const options = parseOptions(args, '');
  let state = start;
  for (const name of options.operands) {
    if (!options.has('v') && state.functions.has(name)) {
      state = { ...state, functions: new Map([...state.functions].filter(([other]) => other !== name)) };
    }
    // Exported, so that a child shell does not find it again in the inherited environment.
    if (!options.has('f')) state = withVariable(state, name, { values: [], exported: true });
  }
  return [finished(state, 'ok')];
};

const SHORT_OPTIONS: Readonly<Record<string, string>> = {
  e: 'errexit',
  f: 'noglob',
  a: 'allexport',
  P: 'physical',
  x: 'xtrace',
  v: 'xtrace',
};

const set: Builtin = (args, start, { walker }) => {
  let state = start;
  let at = 0;
  for (let word = args[0]; word !== undefined && /^[-+]\w/.test(word); word = args[++at]) {
    for (const letter of word.slice(1)) {
      const option = letter === 'o' ? args[++at] : SHORT_OPTIONS[letter];
      if (option) state = withOption(state, option, word.startsWith('-'));
    }
  }
  if (at < args.length)
    state = withVariable(state, SLOT.positional, { values: args.slice(args[at] === '--' ? at + 1 : at) });
  return [printing(walker, state, 'ok', args.length === 0 ? listing(state, false) : '')];
};

const shopt: Builtin = (args, state) => {
  const options = parseOptions(args, '');
  const names = options.has('s', 'u') ? options.operands : [];
  const changed = names.reduce((current, name) => withOption(current, name, options.has('s')), state);
  return [finished(changed, 'either')];
};

const shift: Builtin = ([count = '1'], state) => {
  const values = state.vars.get(SLOT.positional)?.values;
  if (!values) return [finished(state, 'either')];
  const rest = values.filter((value, index) => index >= Number(count) || !isKnown(value) || !/^\d+$/.test(count));
  return [finished(withVariable(state, SLOT.positional, { values: rest }), 'either')];
};

const letBuiltin: Builtin = (args, start, { walker }) => {
  const names = args.flatMap((word) => /^\W*([a-z_]\w*)/i.exec(word)?.[1] ?? []);
  const state = names.reduce((current, name) => assign(walker.world, current, name, { values: [SOME_NUMBER] }), start);
  return [finished(state, 'either')];
};

const getopts: Builtin = ([, name = 'opt'], start, { walker }) => {
  const forget = (state: State, each: string) => assign(walker.world, state, each, { values: [unknown(`$${each}`)] });
  return [finished([name, 'OPTARG', 'OPTIND'].reduce(forget, start), 'either')];
};

export const VARIABLE_BUILTINS: Builtins = {
  declare,
  typeset: declare,
  local: declare,
  export: declare,
  readonly: declare,
  unset,
  set,
  shopt,
  shift,
  let: letBuiltin,
  getopts,
};
