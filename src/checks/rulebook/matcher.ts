// Runs a rulebook's patterns under a time limit. One that passes it is named once, and matches nothing from then on.
import type { Context, Script } from 'node:vm';
import type { Finding } from '../../findings/finding';
import { type Pattern, patternFault, type Rulebook } from './model';

export interface Match {
  offset: number;
  text: string;
}

/** Beyond the limit for one file, a pattern may use this much over a whole run. */
const ALLOWANCE = { startMs: 3000, perUseMs: 5 };
const MAX_MATCHES = 5000;
const SIMPLIFY =
  'Simplify it: a repeat inside a repeat, such as (a+)+, or many wildcards in a row backtrack without end.';

let sandbox: { script: Script; context: Context } | undefined;

/** Only node:vm can interrupt a regular expression. False when the time ran out or the engine gave up. */
function finishes(work: () => void, timeout: number): boolean {
  const vm = require('node:vm') as typeof import('node:vm');
  sandbox ??= { script: new vm.Script('work()'), context: vm.createContext({}) };
  sandbox.context.work = work;
  try {
    sandbox.script.runInContext(sandbox.context, { timeout });
    return true;
  } catch {
    return false;
  }
}

export class Matcher {
  readonly faults: Finding[] = [];
  private readonly states = new Map<Pattern, { regex: RegExp; creditMs: number; retired: boolean }>();
  private isTimed = false;

  constructor(
    private readonly rulebookFile: string,
    private readonly limitMs: number,
  ) {}

  /** Whether `path` is in the list: some glob matches it, and no glob with a leading ! does. */
  matches(globs: readonly Pattern[], path: string): boolean {
    if (globs.length === 0) return false;
    const isListed =
      globs.every(({ negated }) => negated) || globs.some((glob) => !glob.negated && this.test(glob, path));
    return isListed && !globs.some((glob) => glob.negated && this.test(glob, path));
  }

  /** Every match of each pattern in `text`. A pattern that had to be given up has no entry. */
  findAll(patterns: readonly Pattern[], text: string, subject: string): Map<Pattern, Match[]> {
    const found = new Map<Pattern, Match[]>();
    const timed = (work: () => void) => (this.isTimed ? work() : finishes(work, this.limitMs));
    // Starting the timer costs more than most patterns do, so they share it.
    for (let pending = patterns.filter((pattern) => !this.stateOf(pattern).retired); pending.length > 0; ) {
      const batch = pending;
      timed(() => {
        for (const pattern of batch) found.set(pattern, this.search(pattern, text, subject));
      });
      const [first] = batch;
      if (first && !found.has(first)) this.retire(first, subject);
      pending = batch.slice(1).filter((pattern) => !found.has(pattern));
    }
    return found;
  }

  /**
   * `items.map(work)` under one timer, since each timer is a thread. The item that it interrupts is done again with a
   * timer for each pattern, which finds the slow one. So `work` must be safe to stop anywhere, and load no module.
   */
  map<Item, Result>(items: readonly Item[], work: (item: Item) => Result): Result[] {
    const results: Result[] = [];
    const advance = (count: number) => {
      for (const item of items.slice(results.length, results.length + count)) results.push(work(item));
    };
    while (results.length < items.length) {
      this.isTimed = items.length - results.length > 1;
      if (this.isTimed) finishes(() => advance(items.length), this.limitMs);
      this.isTimed = false;
      advance(1);
    }
    return results;
  }

  /** Begins another run with the same patterns. Those that were given up stay so. */
  renewAllowances(): void {
    for (const state of this.states.values()) state.creditMs = ALLOWANCE.startMs;
  }

  private test(glob: Pattern, path: string): boolean {
    if (glob.tame) return path.search(this.stateOf(glob).regex) !== -1;
    return Boolean(this.findAll([glob], path, path).get(glob)?.length);
  }

  private search(pattern: Pattern, text: string, subject: string): Match[] {
    const state = this.stateOf(pattern);
    const started = Date.now();
    const matches: Match[] = [];
    for (const { 0: matched, index } of text.matchAll(state.regex)) {
      if (matches.push({ offset: index, text: matched }) === MAX_MATCHES) break;
    }
    state.creditMs += ALLOWANCE.perUseMs - (Date.now() - started);
    if (state.creditMs < 0) this.retire(pattern, subject);
    return matches;
  }

  private retire(pattern: Pattern, subject: string): void {
    this.stateOf(pattern).retired = true;
    this.faults.push(patternFault(this.rulebookFile, pattern, `takes too long on ${subject}`, SIMPLIFY));
  }

  private stateOf(pattern: Pattern) {
    let state = this.states.get(pattern);
    if (!state) {
      const regex = new RegExp(pattern.source, pattern.flags || 'g');
      state = { regex, creditMs: ALLOWANCE.startMs, retired: false };
      this.states.set(pattern, state);
    }
    return state;
  }
}

/** A rulebook, and what matches its patterns. */
export interface Rules {
  rulebook: Rulebook;
  matcher: Matcher;
}
