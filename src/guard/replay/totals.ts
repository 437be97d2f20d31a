import type { Effect } from '../../effects/effect';
import type { Verdict } from './replay';

const MOST_EXAMPLES = 3;

interface RuleTotals {
  rule: string;
  calls: number;
  files: Set<string>;
  /** Each refused for another reason. */
  examples: Verdict[];
}

/** What is kept of any number of verdicts. */
export class Totals {
  calls = 0;
  refused = 0;
  readonly files = new Set<string>();
  readonly refusedFiles = new Set<string>();
  private readonly byRule = new Map<string, RuleTotals>();
  private readonly byProgram = new Map<string, number>();

  add(verdict: Verdict): void {
    const { file, refusal, effects } = verdict;
    this.calls++;
    this.files.add(file);
    for (const program of opaquePrograms(effects)) this.byProgram.set(program, (this.byProgram.get(program) ?? 0) + 1);
    if (!refusal) return;
    this.refused++;
    this.refusedFiles.add(file);
    const tally = this.byRule.get(refusal.rule) ?? { rule: refusal.rule, calls: 0, files: new Set(), examples: [] };
    this.byRule.set(refusal.rule, tally);
    tally.calls++;
    tally.files.add(file);
    const isNew = tally.examples.every((example) => example.refusal?.fact !== refusal.fact);
    if (isNew && tally.examples.length < MOST_EXAMPLES) tally.examples.push(verdict);
  }

  /** The most frequent first, as are the programs. */
  get rules(): RuleTotals[] {
    return [...this.byRule.values()].sort((a, b) => b.calls - a.calls);
  }

  get programs(): { program: string; calls: number }[] {
    return [...this.byProgram].map(([program, calls]) => ({ program, calls })).sort((a, b) => b.calls - a.calls);
  }
}

/** The programs and tools of a call that may change files which cannot be named beforehand. */
export function opaquePrograms(effects: readonly Effect[]): string[] {
  const names = effects.flatMap((effect) =>
    effect.kind === 'run' ? effect.argv.slice(0, 1) : effect.kind === 'tool' ? effect.names : [],
  );
  const named = effects.flatMap((effect) =>
    effect.kind === 'opaque' ? effect.what.replace(/^code run by /, '').split(' ', 1) : [],
  );
  return [...new Set(named)].filter((name) => names.includes(name));
}
