import { join } from 'node:path';
import { BASELINE_FILE, parseBaseline } from '../../checks/ratchet/baseline';
import { loadRulebook } from '../../checks/rulebook/load';
import { RULEBOOK_FILE } from '../../state/places';
import { readText } from '../../support/files';
import { isProblem } from '../../support/problem';
import { plural } from '../../support/text';
import { findPipelines } from '../pipelines';
import type { Project } from '../project';
import { advice, type Evidence, found, gap, type Step } from '../step';

const RUNS_CHECK = /\bmault(-runtime)?(@\S+)?["']? check\b(?!.*--baseline)/;

export const rulebookStep: Step = {
  name: 'rulebook',
  aliases: ['rules', 'mault'],
  title: 'Rulebook',
  level: 4,
  inspect: ({ project }) => inspectFile(project, RULEBOOK_FILE, inspectRulebook),
  instructions: () => [
    `If there is no ${RULEBOOK_FILE}, run \`mault init\`, which writes one for this stack.`,
    'Make its testPyramid patterns match where the source and the tests really are. Try `mault check --level balanced` and `--level full`, and keep the highest level whose findings are worth acting on.',
    'Add the conventions that the code already follows: naming, which files go in which folder, and libraries or calls to avoid.',
    'Run `mault check` and settle every notice about the rulebook. A managed agent may not edit this file: propose the text to the user instead.',
  ],
};

export const governanceStep: Step = {
  name: 'governance',
  aliases: ['baseline', 'gate', 'ratchet'],
  title: 'Baseline and governance gate',
  level: 4,
  inspect({ project }) {
    const gate = findPipelines(project).find(({ commands }) => commands.some((command) => RUNS_CHECK.test(command)));
    return [
      ...inspectFile(project, BASELINE_FILE, inspectBaseline),
      gate ? found('runs mault check', gate.file) : gap('no CI workflow runs mault check'),
    ];
  },
  instructions: () => [
    'Run `mault check`, and fix what is quick to fix.',
    'Run `mault check --baseline` to record the rest, and commit the file that it writes in docs/. From then on only new or worse findings fail.',
    'Run `mault init --ci`, do what it says about installing mault there, and commit the GitHub Actions workflow. On another CI service, run `mault check --since` with the target branch, in a clone with full history.',
    'Ask the user to make "mault check" a required check on the default branch.',
  ],
};

function inspectRulebook(project: Project): Evidence[] {
  const file = RULEBOOK_FILE;
  const { level, notices, faults } = loadRulebook(project.root);
  if (!/^\s*[^#\s].*:/m.test(project.text(file))) return [gap('is empty', file)];
  return [
    found(`loads, at level ${level}`, file),
    ...faults.map(({ line }) => gap('holds a pattern that is not valid', file, line)),
    ...(notices.length > 0
      ? [advice(`is not all used: mault check gives ${plural(notices.length, 'notice')}`, file)]
      : []),
  ];
}

function inspectBaseline(project: Project): Evidence[] {
  const file = BASELINE_FILE;
  // Read whole: that of a large project is past the size at which other files are skipped.
  const text = readText(join(project.root, file)) ?? '';
  if (text.trim() === '') return [gap('is empty', file)];
  const recorded = found(`records ${plural(parseBaseline(text).entries.length, 'known finding')}`, file);
  return project.tracked.has(file) ? [recorded] : [recorded, advice('is not committed yet', file)];
}

/** The loader's own words are left out, since they may quote the file. */
function inspectFile(project: Project, file: string, inspect: (project: Project) => Evidence[]): Evidence[] {
  if (!project.files.includes(file)) return [gap(`there is no ${file}`)];
  try {
    return inspect(project);
  } catch (error) {
    if (!isProblem(error)) throw error;
    return [gap('does not load; mault check says why', file, error.place?.line)];
  }
}
