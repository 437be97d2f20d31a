// `claude plugin eval`: its cases, its flags and its results.
import { join } from 'node:path';
import * as z from 'zod/mini';
import { tryJson } from '../../state/stored';
import { readText, writeAtomically } from '../../support/files';
import { escapeRegExp, shellQuote } from '../../support/text';

export interface EvalCase {
  name: string;
  prompt: string;
  /** The skill whose use is watched for, by each of its names. */
  skill: readonly string[];
  /** Each is put to a judge, who reads the whole run. */
  criteria: string[];
  /** For a case with no criteria, whether the skill should be used. */
  shouldFire?: boolean;
  maxTurns: number;
  timeoutSeconds: number;
  /** A folder whose content the run starts with. */
  inputs?: string;
  systemPrompt?: string;
}

export interface EvalFlags {
  baseline: boolean;
  runs: number;
  trusted: boolean;
  /** Where the HTML report goes. */
  report: string;
  hasInputs: boolean;
  maxCostUsd?: number;
  model?: string;
  judgeModel?: string;
  concurrency?: number;
  allowTools?: readonly string[];
}

export interface EvalRun {
  fired: boolean;
  /** One for each criterion. */
  verdicts: boolean[];
  /** Why the run says nothing about the skill: the API failed, or the judge was not heard. */
  fault?: string;
  /** It ran out of turns or time, and was judged on what it had done. */
  wasCutShort: boolean;
}

export interface EvalResults {
  costUsd: number;
  /** Why the client stopped early. */
  stopped?: string;
  cases: Map<string, { with: EvalRun[]; without: EvalRun[] }>;
}

const [CASES, RESULTS, FIRED] = ['evals', 'results', 'fired'];
const READ_ONLY_TOOLS = ['Read', 'Glob', 'Grep', 'Skill', 'Agent', 'TodoWrite'];
const OUT_OF_ROOM = /maximum number of turns|timed out after/i;

/** How a skill names a file outside its folder: from its plugin's root, or from itself. */
export const SHARED_FILE = /\$\{CLAUDE_PLUGIN_ROOT\}\/([\w./-]+)|(?<![\w/.])((?:\.\.\/)+[\w./-]+)/g;

export const COST_LIMIT = 'the cost limit was reached';
const STOPS: Record<string, string> = {
  cost_ceiling: COST_LIMIT,
  auth_failed: 'Claude Code could not sign in',
  interrupted: 'it was interrupted',
};

/** The client keeps this folder of the plugin from the agent. */
export function casesFolder(plugin: string): string {
  return join(plugin, CASES);
}

export function writeCase(plugin: string, one: EvalCase): void {
  const folder = join(casesFolder(plugin), one.name);
  const fired = {
    name: FIRED,
    type: 'tool_used',
    tool: 'Skill',
    input_match: `"skill"\\s*:\\s*"/?(?:[^":]+:)?(?:${one.skill.map(escapeRegExp).join('|')})"`,
    ...(one.shouldFire === false ? { min: 0, max: 0 } : {}),
  };
  const judged = one.criteria.map((criteria, at) => ({
    name: `check-${at + 1}`,
    type: 'llm',
    focus: 'trace',
    criteria,
  }));
  // The client starts each run in an empty folder, and only a script can fill it.
  if (one.inputs) writeAtomically(join(folder, 'inputs.sh'), `cp -R ${shellQuote(`${one.inputs}/.`)} .\n`);
  const definition = {
    schema_version: '1.1',
    name: one.name,
    context: one.inputs ? { scaffold_script: 'inputs.sh' } : undefined,
    execution: {
      prompt: one.prompt,
      max_turns: one.maxTurns,
      timeout_seconds: one.timeoutSeconds,
      allowed_tools: READ_ONLY_TOOLS,
      append_system_prompt: one.systemPrompt,
    },
    graders: [fired, ...judged],
  };
  // JSON is YAML too.
  writeAtomically(join(folder, 'case.yaml'), JSON.stringify(definition, null, 2));
}

/** Runs no case, so that the client only asks whether the person trusts the folder, and remembers the answer. */
export function trustArguments(plugin: string): string[] {
  return ['plugin', 'eval', plugin, '--no-publish', '--case', 'none'];
}

export function evalArguments(plugin: string, flags: EvalFlags): string[] {
  const valued = {
    ablation: flags.baseline ? 'with-without' : 'none',
    runs: flags.runs,
    'output-dir': join(casesFolder(plugin), RESULTS),
    report: flags.report,
    'max-cost-usd': flags.maxCostUsd,
    model: flags.model,
    'judge-model': flags.judgeModel,
    concurrency: flags.concurrency,
  };
  return [
    ...['plugin', 'eval', plugin, '--no-publish'],
    ...Object.entries(valued).flatMap(([flag, value]) => (value === undefined ? [] : [`--${flag}`, String(value)])),
    ...(flags.trusted ? ['--trust-plugin'] : []),
    ...(flags.hasInputs ? ['--scaffold'] : []),
    ...(flags.allowTools ?? []).map((tool) => `--allow-tools=${tool}`),
  ];
}

const GRADE = z.object({
  name: z.string(),
  passed: z.boolean(),
  explanation: z.string(),
  judgeVotes: z.nullish(z.unknown()),
});
const RUN = z.object({ error: z.nullish(z.string()), graders: z.array(GRADE) });
const DOCUMENT = z.object({
  costUsd: z.number(),
  partialReason: z.nullish(z.string()),
  cases: z.array(
    z.object({ name: z.string(), arms: z.object({ with: z.array(RUN), without: z.nullish(z.array(RUN)) }) }),
  ),
});

/** Undefined when the client ran nothing. */
export function readResults(plugin: string, cases: readonly EvalCase[]): EvalResults | undefined {
  const text = readText(join(casesFolder(plugin), RESULTS, 'aggregate-result.json'));
  const document = DOCUMENT.safeParse(tryJson(text ?? '')).data;
  if (!document) return undefined;
  const entries = cases.map((one) => {
    const arms = document.cases.find(({ name }) => name === one.name)?.arms;
    const [used, unused] = [arms?.with ?? [], arms?.without ?? []];
    return [
      one.name,
      { with: used.map((run) => runOf(run, one)), without: unused.map((run) => runOf(run, one)) },
    ] as const;
  });
  const { costUsd, partialReason: reason } = document;
  return { costUsd, stopped: reason ? (STOPS[reason] ?? reason) : undefined, cases: new Map(entries) };
}

function runOf({ error, graders }: z.infer<typeof RUN>, { criteria, shouldFire }: EvalCase): EvalRun {
  const use = graders.find(({ name }) => name === FIRED);
  const fired = use !== undefined && use.passed === (shouldFire !== false);
  const judged = graders.filter(({ name }) => name !== FIRED);
  const wasCutShort = OUT_OF_ROOM.test(error ?? '');
  // Whether it fired is known from the moment that it does, whatever happens next.
  const failure = wasCutShort || (fired && criteria.length === 0) ? undefined : error;
  const unheard = judged.find(({ judgeVotes }) => !judgeVotes)?.explanation;
  const isUngraded = graders.length === 0 || judged.length !== criteria.length;
  const fault = failure ?? unheard ?? (isUngraded ? (error ?? 'the run was not graded') : undefined);
  return { fired, verdicts: judged.map(({ passed }) => passed), fault, wasCutShort };
}
