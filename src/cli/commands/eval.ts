import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { relative, resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { findSkill } from '../../definitions/evals/find-skill';
import { readSuite, type Suite } from '../../definitions/evals/suite';
import { namesOf } from '../../definitions/rules/evals';
import { isTypedOnly } from '../../definitions/rules/skill';
import type { Source } from '../../definitions/source';
import { splitTools } from '../../definitions/tool-list';
import { type Evaluation, evaluate } from '../../flow/eval/evaluate';
import { renderEvaluation } from '../../flow/eval/render';
import { EVALUATOR } from '../../hosts/evaluation';
import { CLIENTS } from '../../hosts/table';
import { demandRecentClient, findClient } from '../../hosts/version';
import { nameOf, parentOf, portable } from '../../support/paths';
import { Problem } from '../../support/problem';
import { harmless } from '../../support/terminal';
import { plural, shellQuote } from '../../support/text';
import { demand } from '../caller';
import { between, collect } from '../option-values';
import { EXIT, note, print, printJson } from '../output';

interface EvalOptions {
  only?: 'triggers' | 'evals';
  file?: string[];
  runs: number;
  threshold: number;
  maxCostUsd?: number;
  model?: string;
  judgeModel?: string;
  concurrency?: number;
  allowTools?: string[];
  trustPlugin?: boolean;
  out?: string;
  json?: boolean;
}

export function registerEval(program: Command): void {
  program
    .command('eval')
    .description('ask whether a skill fires when it should, and whether the result is better with it')
    .argument('<skill>', "the skill's name or folder")
    .addOption(new Option('--only <question>', 'ask just one of the two').choices(['triggers', 'evals']))
    .option('--file <path>', "read this file in place of the skill's own; may be repeated", collect)
    .option('--runs <n>', 'how often to run each prompt', between(1, 50, true), 3)
    .option('--threshold <0..1>', 'fail below this pass rate with the skill', between(0, 1), 0)
    .option('--max-cost-usd <usd>', 'start no further run once this is spent', between(0.000001, 1e6))
    .option('--model <model>', 'the model that is tried')
    .option('--judge-model <model>', 'the model that grades the assertions')
    .option('--concurrency <n>', 'runs at a time', between(1, 8, true))
    .option('--allow-tools <tools>', 'let the evals use tools that do more than read, such as Write,Bash', collect)
    .option('--trust-plugin', `answer yes to ${CLIENTS[EVALUATOR].title}'s question whether you trust the skill`)
    .option('--out <folder>', 'where to keep the HTML reports (default: a temporary folder)')
    .option('--json', 'print the result as JSON')
    .action(runEval);
}

async function runEval(typed: string, options: EvalOptions): Promise<void> {
  demand('client.start');
  const skill = findSkill(typed, process.cwd(), homedir());
  const suite = suiteOf(skill, options);
  findClient(EVALUATOR);
  await demandRecentClient(EVALUATOR, process.cwd(), note);
  const allowTools = splitTools(options.allowTools);
  announce(skill, suite, options.runs, allowTools);
  const out = options.out && resolve(options.out);
  const evaluation = await evaluate(skill, suite, {
    ...options,
    allowTools,
    out,
    trusted: options.trustPlugin ?? false,
  });
  const passed = hasPassed(evaluation, options.threshold);
  if (options.json) printJson({ passed, ...evaluation });
  else print(renderEvaluation(evaluation));
  if (!passed) process.exitCode = EXIT.failure;
}

/** Whatever would waste the money is refused before any is spent. */
function suiteOf(skill: Source, { file, only }: EvalOptions): Suite {
  const folder = parentOf(skill.path);
  const lint = `mault lint ${shellQuote(shownPath(folder))}`;
  if (skill.wrapper || !skill.frontmatter.fields) {
    throw new Problem(`the frontmatter of ${shownPath(skill.path)} cannot be read`, `Run ${lint}`);
  }
  const missing = file?.find((path) => !existsSync(path));
  if (missing) throw new Problem(`${missing} does not exist`, 'Give --file an evals.json or a list of triggers.');
  const named = file?.map((path) => portable(resolve(path)));
  const suite = readSuite(folder, namesOf(skill), named);
  for (const { path, line, message, fix, blocks } of suite.faults) {
    if (blocks) throw Problem.at(shownPath(path), line, message, file ? fix : `${fix} ${lint} lists every fault.`);
    note(harmless(`${shownPath(path)}:${line}: ${message}`));
  }
  const canFire = !isTypedOnly(skill.fields);
  if (!canFire && suite.triggers.length > 0) note('Only a person can start this skill, so its triggers are left out.');
  const triggers = only === 'evals' || !canFire ? [] : suite.triggers;
  const tasks = only === 'triggers' ? [] : suite.tasks;
  if (triggers.length + tasks.length > 0) return { ...suite, triggers, tasks };
  const add = `mault new skill ${shellQuote(nameOf(folder))} --evals --dir ${shellQuote(shownPath(parentOf(folder)))}`;
  const cure = `Write evals/evals.json, or a list of { "query", "should_trigger" } in evals/. To start from samples: ${add}`;
  throw new Problem(`${shownPath(folder)} has no ${only ?? 'evals or triggers'} to run`, cure);
}

function announce(skill: Source, { triggers, tasks }: Suite, runs: number, allowTools: string[]): void {
  const sessions = plural((triggers.length + 2 * tasks.length) * runs, 'session');
  const prompts = `${plural(triggers.length, 'trigger')} and ${plural(tasks.length, 'eval')}`;
  note(
    harmless(
      `Running ${prompts} on a temporary copy of ${shownPath(parentOf(skill.path))}: ${sessions}, at your cost.`,
    ),
  );
  if (tasks.length > 0 && allowTools.length === 0) {
    note('The evals can only read. If the skill writes files or runs scripts, add --allow-tools Write,Edit,Bash.');
  }
}

function hasPassed({ triggers, evals, gaps }: Evaluation, threshold: number): boolean {
  const { with: rate = null, without = null } = evals?.passRate ?? {};
  const isGood = !evals || (rate !== null && rate >= Math.max(threshold, without ?? 0));
  return isGood && gaps.length === 0 && !triggers?.wrong.length;
}

function shownPath(path: string): string {
  return portable(relative(process.cwd(), path)) || '.';
}
