import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { Argument, type Command } from 'commander';
import { planTest, writeTest } from '../../checks/new-test/new-test';
import { loadRulebook } from '../../checks/rulebook/load';
import { startCheck } from '../../checks/run/examine';
import { projectRoot } from '../../definitions/discovery/discover';
import { MANIFEST_FOLDER } from '../../definitions/plugins';
import { type NewKind, scaffold, scaffoldEvals } from '../../definitions/scaffold';
import { creatorOf } from '../../guard/gates';
import { CLIENTS, DEFAULT_CLIENT } from '../../hosts/table';
import { real, realDisk, targetStatsOf } from '../../support/disk';
import { portable, relativeTo } from '../../support/paths';
import { Problem } from '../../support/problem';
import { harmless } from '../../support/terminal';
import { callingSession } from '../caller';
import { checkoutHere } from '../checkout';
import { note, print, printJson } from '../output';

interface NewOptions {
  dir?: string;
  evals?: boolean;
  json?: boolean;
}

export function registerNew(program: Command): void {
  program
    .command('new')
    .description('write a new skill or agent that lints clean, or the test that a source file lacks')
    .addArgument(new Argument('<kind>').choices(['skill', 'agent', 'test']))
    .argument('<name>', 'lower-case letters, digits and hyphens; for a test, the source file')
    .option(
      '--dir <folder>',
      `the skills or agents folder (default: the plugin's, or that in ${CLIENTS[DEFAULT_CLIENT].folder}/)`,
    )
    .option('--evals', 'add the files that mault eval reads to a skill, new or not')
    .option('--json', 'print the result as JSON')
    .action((kind: NewKind | 'test', name: string, options: NewOptions) => {
      if (options.evals && kind !== 'skill') throw new Problem('--evals is for a skill', 'Leave it out.');
      if (kind === 'test') newTest(name, options);
      else newDefinition(kind, name, options);
    });
}

function newDefinition(kind: NewKind, name: string, { dir, evals, json }: NewOptions): void {
  const folder = dir ? resolve(dir) : usualFolder(kind);
  const existing = join(folder, name, 'SKILL.md');
  const isNew = !evals || !existsSync(existing);
  const path = isNew ? scaffold(kind, name, folder) : existing;
  const samples = evals ? scaffoldEvals(dirname(path)).map(shown) : [];
  if (!isNew && samples.length === 0) throw new Problem(`${name} has its evaluation files already`, 'Edit those.');
  if (json) return printJson({ kind, name, file: shown(path), evals: evals ? samples : undefined });
  for (const file of [...(isNew ? [shown(path)] : []), ...samples]) print(`Wrote ${harmless(file)}`);
  if (isNew) print('Fill in its description and body, then run mault lint.');
  if (evals)
    print(`Put real prompts in the place of the samples, then run mault eval ${harmless(shown(dirname(path)))}`);
}

function usualFolder(kind: NewKind): string {
  const root = projectRoot(process.cwd());
  const plugin = [process.cwd(), root].find((folder) => existsSync(join(folder, MANIFEST_FOLDER, 'plugin.json')));
  return join(plugin ?? join(root, CLIENTS[DEFAULT_CLIENT].folder), `${kind}s`);
}

function newTest(typed: string, { dir, json }: NewOptions): void {
  if (dir) throw new Problem('--dir is not for a test', "The rulebook's layers say where a test goes.");
  const { root } = checkoutHere();
  const source = sourceOf(typed, root);
  const actor = callingSession();
  const test = planTest(source, startCheck(root, loadRulebook(root)), actor && creatorOf(actor));
  writeTest(root, test);
  if (!realDisk.kind(join(root, source))) note(`${harmless(source)} does not exist yet.`);
  const { layer, framework } = test;
  if (json) return printJson({ kind: 'test', name: typed, file: shown(join(root, test.file)), layer, framework });
  for (const { path } of test.files) print(`Wrote ${harmless(shown(join(root, path)))}`);
  print(harmless(`It uses ${framework}${layer ? `, in the ${layer} layer,` : ''} and fails until you write it.`));
}

/** Findings give paths from the root, so such a path works in a subfolder too. */
function sourceOf(typed: string, root: string): string {
  const places = [resolve(typed), resolve(root, typed)].map((path) => real(path));
  const path = places.find((place) => realDisk.kind(place)) ?? places[0] ?? '';
  const source = relativeTo(root, path);
  if (source === undefined) throw new Problem(`${typed} is outside ${root}`, 'Name a source file of this repository.');
  if (targetStatsOf(path)?.isDirectory()) throw new Problem(`${typed} is a folder`, 'Name one source file in it.');
  return source;
}

function shown(path: string): string {
  return portable(relative(process.cwd(), path));
}
