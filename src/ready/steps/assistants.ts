import { posix } from 'node:path';
import { matching, type Project } from '../project';
import { perStack } from '../stacks/detect';
import { anyOf, type Evidence, found, gap, type Step } from '../step';

const INSTRUCTIONS =
  /(^|\/)(CLAUDE|AGENTS?|GEMINI)\.md$|^\.(cursor|windsurf|cline)rules($|\/)|^\.(claude|cursor|windsurf|roo|continue|amazonq)\/rules\/|^\.github\/(copilot-instructions\.md|instructions\/)|^\.junie\/guidelines\.md$|^CONVENTIONS\.md$/;
const TESTS = /\b(tests?|testing|tested|TDD|specs)\b/i;
const DIRECTIVE =
  /\b(run|write|add|must|should|always|never|before|after|first|every|needs?|requires?|use|keep|do not|don't)\b/i;
const TEST_COMMAND =
  /\b(npm|pnpm|yarn|bun|make|just|go|cargo|dotnet|swift|mvnw?|gradlew?)( run)? test\b|\b(pytest|vitest|jest|ctest|Pkg\.test)\b|\bmvnw?( -B)? verify\b/;
const NO_RULE = /^\s*#|\b(TODO|TBD)\b|\b(has|have|are) no tests\b|\bno tests yet\b/i;

export const assistantsStep: Step = {
  name: 'assistants',
  aliases: ['ai', 'agents', 'claude', 'ai-rules'],
  title: 'Testing rules for AI assistants',
  level: 4,
  inspect({ project }) {
    const inspected = matching(project.own, INSTRUCTIONS).map((file) => [inspectRules(project, file)]);
    return anyOf(inspected, 'there is no CLAUDE.md, AGENTS.md or the like');
  },
  instructions: ({ stacks }) => [
    'Add a "Testing" section to the instructions that the project has for assistants. If it has none, write AGENTS.md, and a CLAUDE.md that holds the line @AGENTS.md.',
    ...perStack(
      stacks,
      ({ tools }) => `say that \`${tools.test}\` runs the tests, and where they go (by custom, ${tools.layout}).`,
      'Give the command that runs the tests, and say where they go.',
    ),
    'State the rules: every change in behaviour comes with a test; a bug fix starts with a failing test; no test is skipped, weakened or deleted to get a pass; the tests and `mault check` run before work is called done.',
    'Run each command that you name, to be sure that it works.',
  ],
};

function inspectRules(project: Project, first: string): Evidence {
  const files = new Set([first]);
  for (const file of files) {
    const text = project.text(file).replace(/<!--[\s\S]*?-->/g, (comment) => comment.replace(/.+/g, ''));
    const at = text.split('\n').findIndex(isTestingRule);
    if (at !== -1) return found('tells assistants how to test', file, at + 1);
    // Claude Code reads the files that are named with an @.
    for (const [, path = ''] of text.matchAll(/(?:^|\s)@([\w./-]*\w)/g)) {
      const imported = posix.join(file, '..', path);
      if (project.files.includes(imported)) files.add(imported);
    }
  }
  return gap('gives no rule or command for tests', first);
}

function isTestingRule(line: string): boolean {
  return !NO_RULE.test(line) && (TEST_COMMAND.test(line) || (TESTS.test(line) && DIRECTIVE.test(line)));
}
