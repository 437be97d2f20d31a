import { parentOf } from '../../../support/paths';
import { parseOptions } from '../../options';
import { environmentAround } from '../../programs/packages/environments';
import { fileTest } from '../conditions';
import { settingsIn } from '../secrets';
import { assign, hasOption, SLOT, type State, withVariable } from '../state';
import { finished } from '../subshell';
import { readPath, resolve } from '../targets';
import { madeFrom, unknown } from '../unknown';
import type { Walker } from '../walker';
import type { Builtin, Builtins } from './builtin';

function jumpOf(kind: NonNullable<State['jump']>['kind']): Builtin {
  return ([count], state) => {
    const leavesLoop = kind === 'break' || kind === 'continue';
    const coded = /^[1-9]\d*$/.test(count ?? '') ? 'failed' : 'either';
    const status = leavesLoop || count === '0' ? 'ok' : coded;
    return [{ ...finished(state, status), jump: { kind, levels: Number(count) || 1 } }];
  };
}

const evalBuiltin: Builtin = (args, state, { walker }) => {
  return walker.script(args.slice(args[0] === '--' ? 1 : 0).join(' '), [state]);
};

function loaded(walker: Walker, start: State, text: string): State {
  if (hasOption(start, 'xtrace')) walker.secrets.show(text);
  // A line of it may be any command, and any setting may be exported.
  walker.opaque('source of a file of settings');
  const set = (state: State, [name, value]: [string, string]) =>
    assign(walker.world, state, name, {
      values: [value.includes('$') ? madeFrom(value, `$${name}`) : value],
      exported: true,
    });
  return finished(Object.entries(settingsIn(text)).reduce(set, start), 'either');
}

/** Python's `activate`. Where there is none, the commands after it go on in no environment. */
function activated(walker: Walker, state: State, script: string): State[] {
  const folder = environmentAround(script);
  const entered = finished(
    withVariable(state, 'VIRTUAL_ENV', { values: folder ? [folder] : [], exported: true }),
    'ok',
  );
  return walker.disk.kind(parentOf(script)) ? [entered] : [entered, finished(state, 'failed')];
}

/** A file that this command has written is walked; any other is a script like any other. */
const source: Builtin = (args, state, { walker, name }) => {
  const [path = '', ...rest] = args.slice(args[0] === '--' ? 1 : 0);
  const file = resolve(walker.world, state.cwd, path) ?? '';
  const settings = walker.secrets.open(file);
  // What this command has added to the file is run like any script.
  if (settings !== undefined) return walker.script(walker.scriptIn(file) ?? '', [loaded(walker, state, settings)]);
  if (!file.startsWith('/dev/')) readPath(walker, state.cwd, path);
  const text = walker.scriptIn(file, /^\/dev\/(?:stdin|fd\/0)$/.test(file) ? state.stdin?.text : undefined);
  if (text === undefined) {
    walker.opaque(`${name} ${path}`);
    if (file.endsWith('/activate')) return activated(walker, state, file);
    return [finished(state, 'either', unknown(name))];
  }
  const start = rest.length > 0 ? withVariable(state, SLOT.positional, { values: rest }) : state;
  return walker.script(text, [start]).map((end) => (end.jump?.kind === 'return' ? { ...end, jump: undefined } : end));
};

/** Whatever the signal, the text is judged as the shell ends, when its variables have their values. */
const trap: Builtin = (args, state) => {
  const [text, ...signals] = args.slice(args[0] === '--' ? 1 : 0);
  if (!text || text.startsWith('-') || signals.length === 0) return [finished(state, 'ok')];
  const values = [...new Set([...(state.vars.get(SLOT.traps)?.values ?? []), text])];
  return [finished(withVariable(state, SLOT.traps, { values }), 'ok')];
};

const alias: Builtin = (args, start) => {
  let state = start;
  for (const [, name = '', text = ''] of args.map((word) => /^([^=]+)=(.*)$/s.exec(word) ?? [])) {
    if (name) state = withVariable(state, SLOT.alias(name), { values: [text] });
  }
  return [finished(state, 'either')];
};

const command: Builtin = (args, state, { run }) => {
  const options = parseOptions(args, '', { stopAtOperand: true });
  return run(options.has('v', 'V') ? ['which', ...options.operands] : options.operands, state);
};

const exec: Builtin = (args, state, { run }) => {
  return run(parseOptions(args, 'a=', { stopAtOperand: true }).operands, state);
};

const succeed: Builtin = (_, state) => [finished(state, 'ok')];
const silent: Builtin = (_, state) => [finished(state, 'either')];

const test: Builtin = (args, state, { walker }) => [finished(state, fileTest(walker, state, args))];

export const CONTROL_BUILTINS: Builtins = {
  break: jumpOf('break'),
  continue: jumpOf('continue'),
  return: jumpOf('return'),
  exit: jumpOf('exit'),
  eval: evalBuiltin,
  source,
  '.': source,
  trap,
  alias,
  deactivate: (_, state) => [finished(withVariable(state, 'VIRTUAL_ENV', { values: [], exported: true }), 'either')],
  command,
  builtin: command,
  noglob: command,
  nocorrect: (args, state, { run }) => run(/^\w+=/.test(args[0] ?? '') ? ['env', ...args] : args, state),
  '-': command,
  exec,
  ':': succeed,
  true: succeed,
  false: (_, state) => [finished(state, 'failed')],
  test,
  '[': test,
  wait: silent,
  disown: silent,
  unalias: silent,
  setopt: silent,
  pwd: (args, state, { walker }) => {
    const physical = args.includes('-P') ? resolve(walker.world, state.cwd, '.') : undefined;
    return [finished(state, 'ok', `${physical ?? state.cwd}\n`)];
  },
};
