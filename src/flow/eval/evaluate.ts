// Runs the client's evaluation twice: on the triggers, which need no baseline, and on the tasks, which do.
import { existsSync, mkdirSync, mkdtempSync, rmdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { realOf } from '../../definitions/discovery/walk';
import type { Suite } from '../../definitions/evals/suite';
import { namesOf } from '../../definitions/rules/evals';
import type { Source } from '../../definitions/source';
import {
  COST_LIMIT,
  EVALUATOR,
  type EvalCase,
  type EvalFlags,
  type EvalResults,
  evalArguments,
  readResults,
  trustArguments,
  writeCase,
} from '../../hosts/evaluation';
import { CLIENTS } from '../../hosts/table';
import { listFolder } from '../../support/files';
import { Problem } from '../../support/problem';
import { plural } from '../../support/text';
import { stageTasks, stageTriggers } from './cases';
import { runClient } from './client';
import { scoreTasks, scoreTriggers, type TaskScores, type TriggerScores } from './score';
import { Stage } from './stage';

export interface Request extends Omit<EvalFlags, 'baseline' | 'report' | 'hasInputs'> {
  /** Where the HTML reports go; by default a temporary folder that is kept. */
  out?: string;
}

export interface Evaluation {
  skill: string;
  runs: number;
  /** Null for a question that was not asked, or not reached. */
  triggers: TriggerScores | null;
  evals: TaskScores | null;
  costUsd: number;
  /** Why some runs are missing from the figures. Empty when none is. */
  gaps: string[];
  /** Runs of evals that met the limit of turns or time. */
  cutShort: number;
  reports: string[];
}

export async function evaluate(skill: Source, suite: Suite, request: Request): Promise<Evaluation> {
  const plugin = realOf(mkdtempSync(join(tmpdir(), 'mault-eval-')));
  const out = request.out ?? mkdtempSync(join(tmpdir(), 'mault-report-'));
  try {
    mkdirSync(out, { recursive: true });
    return await ask(new Stage(plugin, skill), skill, suite, { ...request, out });
  } finally {
    rmSync(plugin, { recursive: true, force: true });
    if (!request.out && listFolder(out).length === 0) rmdirSync(out);
  }
}

async function ask(stage: Stage, skill: Source, suite: Suite, request: Request & { out: string }): Promise<Evaluation> {
  const [name = ''] = namesOf(skill);
  const empty = { triggers: null, evals: null, costUsd: 0, gaps: [], cutShort: 0, reports: [] };
  const evaluation: Evaluation = { skill: name, runs: request.runs, ...empty };
  const left = () => (request.maxCostUsd === undefined ? undefined : request.maxCostUsd - evaluation.costUsd);
  let stopped: string | undefined;

  async function run(part: 'triggers' | 'evals', cases: EvalCase[]) {
    const report = join(request.out, `${part}.html`);
    const hasInputs = cases.some(({ inputs }) => inputs);
    const flags = { ...request, report, hasInputs, baseline: part === 'evals', maxCostUsd: left() };
    const allowTools = part === 'evals' ? request.allowTools : [];
    for (const one of cases) writeCase(stage.plugin, one);
    const mustAsk = !request.trusted && !evaluation.triggers && process.stdin.isTTY && process.stderr.isTTY;
    const wasInterrupted =
      (mustAsk && (await runClient(trustArguments(stage.plugin), stage.plugin, 'ask'))) ||
      (await runClient(evalArguments(stage.plugin, { ...flags, allowTools }), stage.plugin, 'run'));
    const results = readResults(stage.plugin, cases);
    stopped = wasInterrupted
      ? 'it was interrupted'
      : results
        ? results.stopped
        : `${CLIENTS[EVALUATOR].title} ran no ${part}`;
    if (!results && !evaluation.triggers) throw nothingRan(request.trusted || wasInterrupted);
    evaluation.costUsd = Math.round((evaluation.costUsd + (results?.costUsd ?? 0)) * 1e6) / 1e6;
    evaluation.gaps.push(...faultsIn(results));
    if (results && existsSync(report)) evaluation.reports.push(report);
    return [...(results?.cases.values() ?? [])];
  }

  if (suite.triggers.length > 0) {
    const results = await run('triggers', stageTriggers(stage, skill, suite.triggers));
    evaluation.triggers = scoreTriggers(suite.triggers, results);
  }
  if (suite.tasks.length > 0 && (left() ?? 1) <= 0) stopped ??= COST_LIMIT;
  if (suite.tasks.length > 0 && !stopped) {
    const results = await run('evals', stageTasks(stage, skill, suite.tasks, suite.files));
    evaluation.evals = scoreTasks(suite.tasks, results);
    evaluation.cutShort = results
      .flatMap((arms) => [...arms.with, ...arms.without])
      .filter((one) => one.wasCutShort).length;
  }
  if (stopped) evaluation.gaps.unshift(`Stopped early: ${stopped}.`);
  return evaluation;
}

function faultsIn(results: EvalResults | undefined): string[] {
  const runs = [...(results?.cases.values() ?? [])].flatMap((arms) => [...arms.with, ...arms.without]);
  const faults = runs.flatMap(({ fault }) => fault ?? []);
  return [...new Set(faults)].map((fault) => {
    return `${plural(faults.filter((other) => other === fault).length, 'run')} not counted: ${fault}`;
  });
}

function nothingRan(hasOtherCause: boolean): Problem {
  const trust = 'If you trust this skill, say yes to its question in a terminal, or pass --trust-plugin.';
  return new Problem(
    `${CLIENTS[EVALUATOR].title} ran no evaluation; its reason is above`,
    hasOtherCause ? 'Put that right and try again.' : trust,
  );
}
