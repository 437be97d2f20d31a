import { type Command, Option } from 'commander';
import { folderOf } from '../../checks/code/kinds';
import { BASELINE_FILE } from '../../checks/ratchet/baseline';
import { applyBaseline, recordBaseline, writeBaseline } from '../../checks/ratchet/ratchet';
import { loadRulebook } from '../../checks/rulebook/load';
import { LEVELS, type Level } from '../../checks/rulebook/model';
import { checkSince, checkStaged, faultsOf, finish, type Request, surveyWorkingTree } from '../../checks/run/check';
import { type Check, startCheck } from '../../checks/run/examine';
import { asPrompt } from '../../checks/run/prompt';
import type { Finding } from '../../findings/finding';
import { type Format, REPORTERS } from '../../findings/report';
import { realDisk } from '../../support/disk';
import { childOf } from '../../support/paths';
import { Problem } from '../../support/problem';
import { harmless } from '../../support/terminal';
import { plural, shellQuote } from '../../support/text';
import { callingSession, demand } from '../caller';
import { projectPaths, withProgress } from '../check-input';
import { checkoutHere } from '../checkout';
import { EXIT, note, print } from '../output';
import { taskFindings } from './check/task-findings';

interface CheckOptions {
  since?: string;
  staged?: boolean;
  baseline?: boolean;
  level?: Level;
  deps?: boolean;
  json?: boolean;
  format?: Format;
  prompt?: boolean;
}

type Target = Omit<Request, 'onProgress'>;

export function registerCheck(program: Command): void {
  program
    .command('check')
    .description('hold the code to the rulebook, docs/mault.yaml, or to the defaults without one')
    .argument('[paths...]', 'files or folders to report on (default: the whole repository)')
    .option('--since <ref>', 'only what is new or worse since this branch left ref')
    .addOption(new Option('--staged', 'only what the staged changes would make new or worse').conflicts('since'))
    .addOption(
      new Option('--baseline', `accept today's findings in ${BASELINE_FILE}`).conflicts(['since', 'staged', 'prompt']),
    )
    .addOption(new Option('--level <level>', "the detectors to run, in place of the rulebook's level").choices(LEVELS))
    .option('--deps', 'also ask npm for vulnerable and outdated packages (uses the network)')
    .addOption(
      new Option('--format <format>', 'how to print the findings (default: text)').choices(Object.keys(REPORTERS)),
    )
    .option('--json', 'the same as --format json')
    .addOption(
      new Option('--prompt', 'print the findings ready to paste to an assistant').conflicts(['json', 'format']),
    )
    .action(runCheck);
}

async function runCheck(typed: string[], options: CheckOptions): Promise<void> {
  const { root } = checkoutHere();
  const rulebook = loadRulebook(root);
  for (const notice of rulebook.notices) note(harmless(notice));
  const check = startCheck(root, { ...rulebook, level: options.level ?? rulebook.level });
  const target = { paths: projectPaths(root, typed), manifest: options.deps ? nearestManifest(root) : undefined };
  const findings = finish(await findingsFor(check, target, options), check);
  if (options.prompt) print(asPrompt(findings, sameCommand(target, options)));
  else print(REPORTERS[options.json ? 'json' : (options.format ?? 'text')](findings));
  if (findings.some(({ severity }) => severity === 'error')) process.exitCode = EXIT.failure;
}

async function findingsFor(check: Check, target: Target, options: CheckOptions): Promise<Finding[]> {
  const { since, staged, baseline } = options;
  if (baseline) return accept(check, target);
  if (staged) return withProgress('Checking', (onProgress) => checkStaged(check, { ...target, onProgress }));
  if (since === undefined) return checkWorkingTree(check, target);
  const findings = await withProgress('Checking', (onProgress) => checkSince(since, check, { ...target, onProgress }));
  return [...findings, ...(await taskFindings(checkoutHere(), since))];
}

async function checkWorkingTree(check: Check, target: Target): Promise<Finding[]> {
  const survey = await withProgress('Checking', (onProgress) => surveyWorkingTree(check, { ...target, onProgress }));
  const { fresh, accepted, tightened } = applyBaseline(survey, check);
  if (check.rulebook.detectors.dependencyHealth.enabled && !target.manifest)
    note('Dependencies are checked only with --deps.');
  if (accepted > 0) note(`${BASELINE_FILE} accepts ${plural(accepted, 'finding')}, not shown.`);
  // From an agent it would be a change outside the zone, and in CI nobody would commit it.
  if (tightened && target.paths.length === 0 && !process.env.CI && !callingSession()) {
    writeBaseline(check.root, tightened);
    note(`Tightened ${BASELINE_FILE} to what is left. Commit it.`);
  }
  return [...fresh, ...survey.unchecked];
}

async function accept(check: Check, target: Target): Promise<Finding[]> {
  demand('guard.manage');
  const survey = await withProgress('Checking', (onProgress) => surveyWorkingTree(check, { ...target, onProgress }));
  if (faultsOf(check).length > 0) {
    note('No baseline was recorded: correct the rulebook first.');
    return [];
  }
  recordBaseline(survey, check);
  note(`Recorded ${plural(survey.hits.length, 'finding')} in ${BASELINE_FILE}. Commit it.`);
  return survey.unchecked;
}

function nearestManifest(root: string): string {
  for (let [folder = ''] = projectPaths(root, ['.']); ; folder = folderOf(folder).replace(/^\.$/, '')) {
    const manifest = folder ? `${folder}/package.json` : 'package.json';
    if (realDisk.kind(childOf(root, manifest))) return manifest;
    if (!folder)
      throw new Problem('--deps found no package.json here or above', 'Run it in an npm project, or leave --deps out.');
  }
}

function sameCommand({ paths }: Target, { since, staged, level, deps }: CheckOptions): string {
  const flags = [since && ['--since', since], staged && ['--staged'], level && ['--level', level], deps && ['--deps']];
  return ['mault', 'check', ...paths.filter(Boolean), ...flags.flatMap((words) => words || [])]
    .map(shellQuote)
    .join(' ');
}
