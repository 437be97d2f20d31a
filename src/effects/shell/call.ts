import type { EntryKind } from '../../support/disk';
import type { ActionEffect, Effect, FileEffect } from '../effect';
import type { Call, Input, Launch, Writing } from '../programs/program';
import type { World } from '../world';
import { hasOwnFlag } from './help';
import { childState, listing, lookUp, SLOT, type State, withVariable } from './state';
import { absolute, readPath, removePath, resolve, writePath } from './targets';
import { isKnown } from './unknown';
import type { Walker } from './walker';
import { expandGlob } from './words/glob';

/** What a program's handler has said about its run. */
export interface Outcome {
  printed?: string;
  succeeds?: boolean;
  /** It started other commands. */
  wraps?: boolean;
  /** It takes its code from stdin. */
  runsInput?: boolean;
}

/** How a call starts others; each gives back what they print. */
export interface Launcher {
  program(walker: Walker, state: State, argv: readonly string[]): string;
  shell(walker: Walker, state: State, text: string): string;
}

type Started = Pick<Call, 'name' | 'typed' | 'args'>;

const STDIN = /^(?:-|\/dev\/stdin|\/dev\/fd\/0|\/proc\/self\/fd\/0)$/;

export class ShellCall implements Call {
  readonly name: string;
  readonly typed: string;
  readonly args: readonly string[];
  readonly asksForHelp: boolean;
  readonly world: World;
  readonly memo: Map<string, string>;
  readonly stdin: Input | undefined;

  constructor(
    private readonly started: Started,
    private readonly walker: Walker,
    private readonly state: State,
    private readonly launcher: Launcher,
    readonly outcome: Outcome = {},
  ) {
    this.name = started.name;
    this.typed = started.typed;
    this.args = started.args;
    this.asksForHelp = hasOwnFlag(started.args, '--help');
    this.world = walker.world;
    this.memo = walker.memo;
    this.stdin = state.stdin;
  }

  get looksClosely(): boolean {
    return this.walker.reading.looksClosely === true;
  }

  get cwd(): string | undefined {
    return this.resolve('.');
  }

  env(name: string): string | undefined {
    const variable = lookUp(this.world, this.state, name);
    return variable?.exported ? variable.values[0] : undefined;
  }

  assigned(): Record<string, string> {
    const exported = [...this.state.vars].filter(([, { exported, values }]) => exported && values.length > 0);
    return Object.fromEntries(exported.map(([name, { values }]) => [name, values[0] ?? '']));
  }

  environment(): string {
    return listing(this.state, true);
  }

  resolve(path: string, keepLastLink = false): string | undefined {
    return resolve(this.world, this.state.cwd, path, keepLastLink);
  }

  kind(path: string, keepLastLink = false): EntryKind | undefined {
    const real = this.resolve(path, keepLastLink);
    return real === undefined ? undefined : this.world.disk.kind(real);
  }

  text(path: string): string | undefined {
    const written = this.written(path);
    if (written !== undefined && isKnown(written)) return written;
    const real = STDIN.test(path) ? this.stdin?.file : this.resolve(path);
    return real === undefined ? undefined : this.world.disk.text(real);
  }

  written(path: string): string | undefined {
    if (STDIN.test(path)) return this.stdin?.text;
    const real = this.resolve(path);
    return real === undefined ? undefined : this.walker.disk.written(real);
  }

  settings(path: string): string | undefined {
    return this.walker.secrets.open(this.resolve(path));
  }

  reveal(text: string): string {
    return this.walker.secrets.reveal(text);
  }

  show(text: string): void {
    this.walker.secrets.show(text);
  }

  script(path: string): string | undefined {
    if (!STDIN.test(path)) return this.walker.scriptIn(this.resolve(path) ?? '');
    const { file, text } = this.stdin ?? {};
    this.outcome.runsInput = true;
    return file === undefined ? text : this.walker.scriptIn(file);
  }

  glob(pattern: string): string[] {
    const paths = this.kind(pattern, true) ? [] : this.matches(pattern);
    return paths.length > 0 ? paths : [pattern];
  }

  private matches(pattern: string): string[] {
    const [, before, choices, after] = /^([^{]*)\{([^{}]*,[^{}]*)\}(.*)$/s.exec(pattern) ?? [];
    this.walker.countWords(1);
    if (choices) return choices.split(',').flatMap((choice) => this.matches(`${before}${choice}${after}`));
    return this.kind(pattern, true) ? [pattern] : expandGlob(this.walker, this.state, pattern);
  }

  in(folder: string): Call {
    return new ShellCall(this.started, this.walker, this.stateFor({ cwd: folder }), this.launcher, this.outcome);
  }

  write(path: string, how?: Writing): void {
    writePath(this.walker, this.state.cwd, path, how);
  }

  expect(folder: string): void {
    const real = this.resolve(folder);
    if (real !== undefined && !this.kind(real)) this.walker.disk.record(real, { kind: 'folder' });
  }

  remove(path: string, extent: FileEffect['extent'] = 'file', moves = false): void {
    removePath(this.walker, this.state.cwd, path, extent, moves);
  }

  read(path: string): void {
    if (path !== '-' && STDIN.test(path)) this.show(this.stdin?.text ?? '');
    else if (path !== '-') readPath(this.walker, this.state.cwd, path);
  }

  opaque(what = [this.name, ...this.args.slice(0, 3)].join(' ')): void {
    this.walker.opaque(what);
  }

  emit(effect: Effect): void {
    if (effect.kind === 'unknowable') this.walker.unknowable(effect.reason, effect.what);
    else if (effect.kind !== 'action' || !this.onlyTellsOf(effect)) this.walker.emit(effect);
  }

  /** PowerShell hands its later arguments to the script. */
  private onlyTellsOf({ action }: ActionEffect): boolean {
    return (
      action !== 'shell.powershell' && (this.asksForHelp || (this.args.at(-1) === '-h' && hasOwnFlag(this.args, '-h')))
    );
  }

  run(argv: readonly string[], how: Launch = {}): void {
    if (argv.length === 0) return;
    this.outcome.wraps = true;
    this.print(this.walker.nested(() => this.launcher.program(this.walker, this.stateFor(how), argv)));
  }

  shell(text: string, how: Launch & { args?: readonly string[] } = {}): void {
    this.outcome.wraps = true;
    const [zero = this.name, ...positional] = how.args ?? [];
    const child = withVariable(childState(this.stateFor(how)), SLOT.shell, {
      values: [this.name === 'zsh' ? 'zsh' : 'bash'],
    });
    const named = withVariable(child, '0', { values: [zero] });
    this.print(this.launcher.shell(this.walker, withVariable(named, SLOT.positional, { values: positional }), text));
  }

  print(text: string): void {
    this.walker.countText(text.length);
    this.outcome.printed = (this.outcome.printed ?? '') + text;
  }

  succeeds(): void {
    this.outcome.succeeds = true;
  }

  private stateFor({ cwd, env = {}, clearEnv, stdin = this.stdin }: Launch): State {
    const vars = new Map(clearEnv ? [[SLOT.clearedEnv, { values: [], exported: true }]] : this.state.vars);
    for (const [name, value] of Object.entries(env)) {
      vars.set(name, { values: value === undefined ? [] : [value], exported: true });
    }
    const folder =
      cwd === undefined ? this.state.cwd : (this.resolve(cwd) ?? absolute(this.world, this.state.cwd, cwd));
    return { ...this.state, cwd: folder, vars, stdin: stdin ?? undefined };
  }
}
