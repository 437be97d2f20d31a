import { LIMITS, tooLarge } from '../../support/limits';
import { shorten } from '../../support/text';
import type { Effect, UnknowableEffect } from '../effect';
import type { World } from '../world';
import { Overlay } from './overlay';
import type { SyntaxNode } from './parse';
import { Secrets } from './secrets';
import { SLOT, type State } from './state';
import { TERMINAL } from './terminal';
import { isKnown, knownStart, shown, unknown } from './unknown';
import { parseEither } from './zsh/translate';

export type Visit = (walker: Walker, node: SyntaxNode, states: State[]) => State[];

const WHAT_LENGTH = 120;
/** How the gap reads that stands for what came from the network. */
const DOWNLOAD = /^\$\((?:curl|wget)\)/;

/** How a command is read where there is a choice. */
export interface Reading {
  looksClosely?: boolean;
  /** The shell that the tool runs, where that is known. */
  shell?: 'bash' | 'zsh';
}

/** What the walk of one command has found and used up so far. */
export class Walker {
  readonly effects: Effect[] = [];
  readonly memo = new Map<string, string>();
  readonly secrets: Secrets = new Secrets(this);
  readonly disk: Overlay;
  readonly world: World;
  /** The names of the functions, aliases and scripts being run, outermost first. */
  readonly running: string[] = [];
  /** Entries that globs have looked at. */
  scanned = 0;
  /** Above zero inside a condition. */
  testing = 0;
  /** $_ is only kept when it is used, since it would keep apart states that are otherwise alike. */
  usesLastArgument = false;
  /** Something is changed that is known only as the result of a search. */
  changesWhatIsFound = false;
  /** The shell is not known, and the command means something else in zsh. */
  differsInZsh = false;
  private readonly seen = new Set<string>();
  private readonly used = { steps: 0, words: 0, text: 0, depth: 0, serial: 0 };

  constructor(
    world: World,
    private readonly visitor: Visit,
    readonly reading: Reading,
  ) {
    this.disk = new Overlay(world.disk, world.style, (steps) => this.step(steps));
    this.world = { ...world, disk: this.disk };
  }

  emit(effect: Effect): void {
    // Two that differ only in what they would touch look alike as JSON.
    const key = 'touches' in effect && effect.touches ? String(this.serial()) : JSON.stringify(effect);
    if (this.seen.has(key)) return;
    this.seen.add(key);
    this.effects.push(effect);
  }

  opaque(what: string): void {
    this.emit({ kind: 'opaque', what: shorten(shown(what), WHAT_LENGTH) });
  }

  unknowable(reason: UnknowableEffect['reason'], what: string): void {
    this.emit({ kind: 'unknowable', reason, what: shorten(shown(what).trim(), WHAT_LENGTH) });
  }

  /** Ask only where the two shells differ. */
  isZsh(state: State): boolean {
    const shell = state.vars.get(SLOT.shell)?.values[0] ?? this.reading.shell;
    this.differsInZsh ||= shell === undefined;
    return shell === 'zsh';
  }

  /** The states that may follow `node`, from each of `states`. */
  visit(node: SyntaxNode, states: State[]): State[] {
    return this.visitor(this, node, states);
  }

  script(text: string, states: State[]): State[] {
    this.countText(text.length);
    this.usesLastArgument ||= /\$\{?_\b/.test(text);
    // Text with a gap is walked with the gap as a word; where a command should be, that is the unknown script.
    const from = this.effects.length;
    const ends = this.nested(() => this.visit(parseEither(text), states));
    if (isKnown(text)) return ends;
    this.opaque(text);
    for (const effect of this.effects.slice(from)) {
      if (effect.kind === 'unknowable' && effect.reason === 'program') effect.reason = 'script';
    }
    return ends;
  }

  /**
   * The lines of a script file that this command has itself written; undefined when it has written none.
   * A pipe's text is given whole, so `bash <(curl ...)` comes out as unknown, and so is a download.
   * `piped` is stdin, if that is the file.
   */
  scriptIn(file: string, piped?: string): string | undefined {
    if (this.world.takesTyping && piped === undefined && TERMINAL.test(file)) return unknown('what is typed');
    const text = piped ?? this.disk.written(file);
    if (text === undefined || piped !== undefined || file.startsWith('/dev/fd/')) return text;
    if (knownStart(text) === '' && DOWNLOAD.test(shown(text))) return text;
    const lines = text.split('\n');
    const written = lines.filter((line) => knownStart(line) !== '' || line === '');
    if (written.every((line) => line === '')) return undefined;
    if (written.length < lines.length) this.opaque(`the script ${file}`);
    return written.join('\n');
  }

  syntaxError(message: string): void {
    if (/nesting/i.test(message)) throw tooLarge('The nesting of this command', LIMITS.nesting);
    this.unknowable('syntax', message);
  }

  /** Runs with `name` added to `running`. */
  within<T>(name: string, run: () => T): T {
    this.running.push(name);
    const result = run();
    this.running.pop();
    return result;
  }

  /** Runs a command whose failure is looked at, so that `set -e` does not end the shell on it. */
  test<T>(run: () => T): T {
    this.testing++;
    const result = run();
    this.testing--;
    return result;
  }

  /** Runs one step from each state. They are alternatives, so none sees what another does to the disk. */
  each<T>(alternatives: readonly T[], run: (alternative: T) => State[]): State[] {
    return alternatives.length === 1 ? alternatives.flatMap(run) : this.disk.eachApart(alternatives, run);
  }

  nested<T>(run: () => T): T {
    if (++this.used.depth > LIMITS.nesting) throw tooLarge('The nesting of this command', LIMITS.nesting);
    const result = run();
    this.used.depth--;
    return result;
  }

  step(count = 1): void {
    this.used.steps += count;
    if (this.used.steps > LIMITS.steps) throw tooLarge('The number of steps in this command', LIMITS.steps);
  }

  countWords(count: number): void {
    this.used.words += count;
    if (this.used.words > LIMITS.expansion) throw tooLarge('The expansion of this command', LIMITS.expansion);
  }

  /** Text is counted each time that it is handled, so the allowance is several times the longest command. */
  countText(length: number): void {
    const limit = LIMITS.commandLength * 8;
    this.used.text += length;
    if (this.used.text > limit) throw tooLarge('The text that this command expands to', limit);
  }

  /** A number that no other caller gets. */
  serial(): number {
    return ++this.used.serial;
  }
}
