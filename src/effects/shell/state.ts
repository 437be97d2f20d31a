import { soundsSecret } from '../../support/syntax/env-file';
import type { Input } from '../programs/program';
import type { World } from '../world';
import type { SyntaxNode } from './parse';
import { unknown, withoutGaps } from './unknown';

/** One way that the shell may stand at some point of a command. The walker carries all of them along. */
export interface State {
  /** As $PWD has it, links unresolved. It may hold gaps. */
  readonly cwd: string;
  /** Also holds what has no name in the shell, under the keys in `SLOT`. */
  readonly vars: ReadonlyMap<string, Variable>;
  readonly functions: ReadonlyMap<string, SyntaxNode>;
  readonly stdin?: Input;
  /** What has been printed so far; undefined when nothing listens. */
  readonly out?: string;
  /** `out` without the share of the last command, which prints nothing if it fails. */
  readonly outIfFailed?: string;
  /** How the last command ended. */
  readonly status: 'ok' | 'failed' | 'either';
  /** Commands are skipped until the loop, function or shell that this leaves has ended. */
  readonly jump?: { kind: 'break' | 'continue' | 'return' | 'exit'; levels: number };
}

export interface Variable {
  /** One for a plain variable, none for one that is unset. */
  readonly values: readonly string[];
  /** The subscripts of an array that was given any, in step with `values`. */
  readonly keys?: readonly string[];
  readonly exported?: boolean;
  /** After `declare -n`: the value names another variable. */
  readonly reference?: boolean;
}

export const SLOT = {
  positional: '@',
  folders: ':folders',
  traps: ':traps',
  clearedEnv: ':cleared',
  /** `zsh` or `bash`, in a shell that the command has started. */
  shell: ':shell',
  /** Set by loading a file of settings: it stands for the secrets that the file might hold. */
  anySecret: 'ANY_SECRET',
  alias: (name: string) => `:alias ${name}`,
  option: (name: string) => `:option ${name}`,
  exportedFunction: (name: string) => `:function ${name}`,
  /** Holds the value that a `local` hides, until the function at that depth returns. */
  hiddenBy: (depth: number) => `:local ${depth} `,
} as const;

export function startingState(cwd: string): State {
  return { cwd, vars: new Map(), functions: new Map(), status: 'ok' };
}

/** Undefined for a variable that is neither set here nor known to be inherited. */
export function lookUp(world: World, state: State, name: string): Variable | undefined {
  const own = state.vars.get(name);
  if (own) return own.reference ? state.vars.get(own.values[0] ?? '') : own;
  if (name === 'PWD') return { values: [state.cwd], exported: true };
  if (name === 'IFS') return { values: [' \t\n'] };
  if (state.vars.has(SLOT.clearedEnv) || name === 'OLDPWD' || name === '_') return undefined;
  const inherited = Object.hasOwn(world.env, name) ? world.env[name] : undefined;
  if (inherited !== undefined) return { values: [withoutGaps(inherited)], exported: true };
  if (name === 'HOME') return { values: [world.home], exported: true };
  if (name === 'TMPDIR') return { values: [world.temp] };
  return state.vars.has(SLOT.anySecret) && soundsSecret(name) ? state.vars.get(SLOT.anySecret) : undefined;
}

/** Undefined forgets the variable. */
export function withVariable(state: State, name: string, variable: Variable | undefined): State {
  const vars = new Map(state.vars);
  if (variable) vars.set(name, variable);
  else vars.delete(name);
  return { ...state, vars };
}

/** As `name=value` does: a variable that was exported stays so. */
export function assign(world: World, state: State, name: string, variable: Variable): State {
  const own = state.vars.get(name);
  const target = own?.reference ? (own.values[0] ?? name) : name;
  const exported = variable.exported || hasOption(state, 'allexport') || lookUp(world, state, target)?.exported;
  return withVariable(state, target, { ...variable, exported });
}

export function hasOption(state: State, name: string): boolean {
  return state.vars.has(SLOT.option(name));
}

export function withOption(state: State, name: string, on: boolean): State {
  return withVariable(state, SLOT.option(name), on ? { values: [] } : undefined);
}

/** What a new shell starts with. */
export function childState(parent: State): State {
  const vars = new Map([...parent.vars].filter(([, variable]) => variable.exported));
  const functions = new Map([...parent.functions].filter(([name]) => vars.has(SLOT.exportedFunction(name))));
  return { cwd: parent.cwd, vars, functions, stdin: parent.stdin, out: parent.out, status: 'ok' };
}

/** What `env` and `set` print, as far as the command itself has set it. */
export function listing(state: State, onlyExported: boolean): string {
  const named = [...state.vars].filter(([name, { exported }]) => /^\w+$/.test(name) && (exported || !onlyExported));
  return `${named.map(([name, { values }]) => `${name}=${values.join(' ')}\n`).join('')}${unknown('the environment')}\n`;
}
