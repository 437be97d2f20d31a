import { findPipelines, type Pipeline } from '../pipelines';
import { perStack, STACKS } from '../stacks/detect';
import { type Evidence, found, gap, type Step } from '../step';

export const ciStep: Step = {
  name: 'ci',
  aliases: ['workflow', 'cicd', 'pipeline'],
  title: 'CI workflow',
  level: 3,
  inspect({ project, stacks }) {
    const pipelines = findPipelines(project);
    if (pipelines.length === 0) return [gap('there is no CI workflow')];
    if (stacks.length === 0) return inspectTests(pipelines, 'tests', runsAnyTests);
    const evidence = stacks.flatMap(({ stack }) => {
      return inspectTests(pipelines, `${stack.name} tests`, (command) => stack.testCommand.test(command));
    });
    return [...new Map(evidence.map((item) => [`${item.file} ${item.message}`, item])).values()];
  },
  instructions: ({ stacks }) => [
    'Write .github/workflows/ci.yml, or extend the pipeline that the project has. It starts on every push and pull request, with read-only permissions.',
    ...perStack(
      stacks,
      ({ tools }) => `set up with ${tools.setupAction}, run \`${tools.install}\`, then \`${tools.test}\`.`,
      "Install the project's dependencies, then run its tests.",
    ),
    'A failing test must fail the run: no continue-on-error and no "|| true".',
    'If the test command does not work yet, do `mault ready tests` first.',
  ],
};

function runsAnyTests(command: string): boolean {
  return /\b(test|rspec|phpunit|bats)\b/.test(command) || STACKS.some(({ testCommand }) => testCommand.test(command));
}

function inspectTests(pipelines: Pipeline[], what: string, runsThem: (command: string) => boolean): Evidence[] {
  const running = pipelines.find(({ commands }) => commands.some(runsThem));
  if (running) return [found(`runs the ${what}`, running.file)];
  return pipelines.map(({ file, fault, line }) => gap(fault ?? `runs no ${what} that can fail it`, file, line));
}
