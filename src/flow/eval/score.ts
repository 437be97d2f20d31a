// From the client's runs to the two answers. A run with a fault is left out, never counted against the skill.
import type { Task, Trigger } from '../../definitions/evals/suite';
import type { EvalRun } from '../../hosts/evaluation';
import { checksOf } from './cases';

type Arms = { with: EvalRun[]; without: EvalRun[] };

/** Shares from 0 to 1; null when no run counts. */
export interface Rates {
  with: number | null;
  without: number | null;
}

interface PromptScore extends Trigger {
  fired: number;
  runs: number;
}

export interface TriggerScores {
  passRate: number | null;
  prompts: PromptScore[];
  /** Those that did the wrong thing in half of their runs or more. */
  wrong: PromptScore[];
}

export interface TaskScore extends Rates {
  id: Task['id'];
  prompt: string;
  /** Of the runs with the skill. */
  fired: number;
  runs: number;
  assertions: ({ text: string } & Rates)[];
}

export interface TaskScores {
  passRate: Rates;
  cases: TaskScore[];
}

export function scoreTriggers(triggers: readonly Trigger[], results: readonly Arms[]): TriggerScores {
  const prompts = triggers.map((trigger, at) => {
    const runs = sound(results[at]?.with);
    return { ...trigger, fired: runs.filter(({ fired }) => fired).length, runs: runs.length };
  });
  const tried = prompts.filter(({ runs }) => runs > 0);
  const wrong = tried.filter(({ shouldTrigger, fired, runs }) => (shouldTrigger ? fired : runs - fired) * 2 <= runs);
  return { passRate: mean(tried.map((prompt) => Number(!wrong.includes(prompt)))), prompts, wrong };
}

export function scoreTasks(tasks: readonly Task[], results: readonly Arms[]): TaskScores {
  const cases = tasks.map((task, at): TaskScore => {
    const arms = { with: sound(results[at]?.with), without: sound(results[at]?.without) };
    const assertions = checksOf(task).map((text, index) => ({
      text,
      ...inBothArms((arm) => arms[arm].map(({ verdicts }) => Number(verdicts[index]))),
    }));
    const fired = arms.with.filter((run) => run.fired).length;
    return { id: task.id, prompt: task.prompt, ...meanOf(assertions), fired, runs: arms.with.length, assertions };
  });
  // An eval that ran on one side only would tilt the comparison.
  return { passRate: meanOf(cases.filter((one) => one.with !== null && one.without !== null)), cases };
}

function sound(runs: readonly EvalRun[] = []): EvalRun[] {
  return runs.filter(({ fault }) => fault === undefined);
}

function meanOf(rates: readonly Rates[]): Rates {
  return inBothArms((arm) => rates.flatMap((rate) => rate[arm] ?? []));
}

function inBothArms(valuesOf: (arm: keyof Rates) => number[]): Rates {
  return { with: mean(valuesOf('with')), without: mean(valuesOf('without')) };
}

/** Rounded, so that equal rates compare as equal. */
function mean(values: readonly number[]): number | null {
  if (values.length === 0) return null;
  return Math.round((values.reduce((sum, value) => sum + value, 0) / values.length) * 1e4) / 1e4;
}
