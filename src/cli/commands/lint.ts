import { relative } from 'node:path';
import { type Command, Option } from 'commander';
import { discover, projectRoot } from '../../definitions/discovery/discover';
import { type Change, diffOf, planFix, writeFix } from '../../definitions/fix';
import { lint } from '../../definitions/lint';
import { referencesTo } from '../../definitions/references';
import { shown } from '../../definitions/source';
import { ruleFilter, type Switches } from '../../definitions/switches';
import { type Format, REPORTERS } from '../../findings/report';
import { portable } from '../../support/paths';
import { Problem } from '../../support/problem';
import { harmless } from '../../support/terminal';
import { plural } from '../../support/text';
import { collect } from '../option-values';
import { EXIT, note, print } from '../output';

interface LintOptions extends Switches {
  strict?: boolean;
  portable?: boolean;
  fix?: boolean;
  dryRun?: boolean;
  json?: boolean;
  format: Format;
}

export function registerLint(program: Command): void {
  program
    .command('lint')
    .description('check skills, agents and plugin manifests')
    .argument('[path...]', 'files or folders (default: the whole project)')
    .option('--strict', 'fail on warnings too')
    .option('--portable', 'allow only the skill fields of the Agent Skills specification')
    .option('--fix', 'mend what is mechanical')
    .option('--dry-run', 'with --fix: print the diff and write nothing')
    .option('--disable <rule>', 'switch a rule off; may be repeated', collect)
    .option('--enable <rule>', 'switch a rule on; may be repeated', collect)
    .option('--all', 'switch every rule on, with its unsure cases')
    .addOption(new Option('--format <format>', 'how to report').choices(Object.keys(REPORTERS)).default('text'))
    .option('--json', 'the same as --format json')
    .action(runLint);
}

function runLint(paths: string[], options: LintOptions): void {
  if (options.dryRun && !options.fix) throw new Problem('--dry-run needs --fix', 'Run mault lint --fix --dry-run');
  const cwd = process.cwd();
  const format = options.json ? 'json' : options.format;
  const settings = { portable: options.portable ?? false, reports: ruleFilter(options, cwd) };
  const found = discover(paths, cwd);
  if (found.definitions.length === 0) note('No skill, agent or plugin manifest was found.');
  const first = lint(found, settings, cwd);
  const changes = options.fix ? first.mendable.flatMap((definition) => planFix(definition, settings) ?? []) : [];
  // Stdout is for the report alone when a program reads it.
  const say = format === 'text' ? print : note;
  for (const change of changes) {
    if (!options.dryRun) writeFix(change);
    say(options.dryRun ? diffOf(change, fileOf(change)) : `Fixed ${harmless(fileOf(change))}`);
  }
  for (const line of renamings(changes, cwd)) say(harmless(line));
  const { findings } = changes.length > 0 && !options.dryRun ? lint(found, settings, cwd) : first;
  print(REPORTERS[format](findings));
  if (format === 'text' && !options.fix && first.mendable.length > 0) {
    print(`mault lint --fix has mends for ${plural(first.mendable.length, 'file')}.`);
  }
  if (findings.some(({ severity }) => options.strict || severity === 'error')) process.exitCode = EXIT.failure;
}

function fileOf({ path }: { path: string }): string {
  return portable(relative(process.cwd(), path));
}

/** A new name breaks whatever calls the skill by its old one. */
function renamings(changes: readonly Change[], cwd: string): string[] {
  const renamed = changes.flatMap((change) => change.renamed ?? []);
  if (renamed.length === 0) return [];
  const names = renamed.map(({ from }) => from);
  const references = referencesTo(names, projectRoot(cwd));
  return renamed.flatMap(({ from, to }) => {
    const places = (references.get(from) ?? []).map((reference) => `  ${fileOf(reference)}:${reference.line}`);
    const left = places.length > 0 ? 'These still refer to the old name:' : 'Nothing here refers to the old name.';
    return [`The skill ${shown(from)} becomes ${shown(to)}. ${left}`, ...places];
  });
}
