import { listSome, plural } from '../../support/text';
import { matching, type Project } from '../project';
import { type DetectedStack, perStack } from '../stacks/detect';
import { advice, type Evidence, found, gap, type Step } from '../step';

const COMMENT = /^[ \t]*(\/\/.*|#(?![[\w]).*|\/\*[\s\S]*?\*\/|<!--[\s\S]*?-->)/gm;
const ASSERTION = /assert|expect|should|require[.(]|check|raises|verify|@test\s|\bt\.\w+\(/i;
const SHARED_SETTINGS = /(^|\/)(requirements\/[^/]+\.txt|libs\.versions\.toml|Directory\.\w+\.props)$/;

export const testsStep: Step = {
  name: 'tests',
  aliases: ['test', 'testing', 'tdd'],
  title: 'Test framework and tests',
  level: 4,
  inspect({ project, stacks }) {
    if (stacks.length === 0) return [gap('no stack was detected, so no tests could be recognised')];
    return stacks.flatMap((detected) => inspectTests(project, detected));
  },
  instructions: ({ stacks }) => [
    ...perStack(
      stacks,
      ({ tools }) =>
        `keep the framework in use, or else set up ${tools.framework}. Tests go in ${tools.layout}, and \`${tools.test}\` runs them.`,
      "Set up the usual test framework of the project's language, with one command that runs every test.",
    ),
    "Write tests for the project's most important behaviour, each asserting a result. Include a case that must be rejected.",
    'Break the code once to see a test fail, put it back, and see them all pass.',
  ],
};

function inspectTests(project: Project, { stack, manifests, sources, tests }: DetectedStack): Evidence[] {
  const code = (file: string) => project.text(file).replace(COMMENT, '');
  const candidates = stack.inlineTests ? [...tests, ...sources] : tests;
  const real = candidates.filter((file) => stack.testCase.test(code(file)));
  const evidence: Evidence[] = [];
  for (const file of [...manifests, ...matching(project.own, SHARED_SETTINGS), ...tests, ...real]) {
    const text = code(file);
    const framework = Object.entries(stack.frameworks).find(([, sign]) => sign.test(text));
    if (!framework) continue;
    evidence.push(found(`${stack.name} tests use ${framework[0]}`, file));
    break;
  }
  if (evidence.length === 0) evidence.push(gap(`no ${stack.name} test framework is set up`, manifests[0]));
  if (real.length === 0) {
    return [...evidence, tests[0] ? gap('holds no test case', tests[0]) : gap(`there are no ${stack.name} tests`)];
  }
  evidence.push(found(`${stack.name} test cases in ${plural(real.length, 'file')}: ${listSome(real, 3)}`));
  const asserts = real.some((file) => ASSERTION.test(code(file)));
  return asserts ? evidence : [...evidence, advice('no test seems to assert anything', real[0])];
}
