import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { portable } from '../support/paths';
import { errorCode, messageOf, Problem } from '../support/problem';
import { markdownUnder } from './candidates';
import { yamlName } from './edits';
import { EVALS_FILE, TRIGGERS_FILE } from './evals/files';
import { readSuite } from './evals/suite';
import { readFrontmatter } from './frontmatter';
import { isValidName, MAX_NAME, nameFault, RESERVED_WORD, tidyName } from './names';
import { readDefinition } from './read';
import { textOf } from './source';

export type NewKind = 'skill' | 'agent';

const SKILL_BODY = `## Steps

1. Say what to look at first.
2. Say what to do, with the exact commands.
3. Say how to check the result.

## Example

Show one request, and the result that it should get.
`;

const AGENT_BODY = `Say in one sentence what this agent is for.

## Steps

1. Say what to read first.
2. Say what to do, and what to leave alone.
3. Say when the work is done.

## Output format

Report the result in one line, then each finding with its file and line.
`;

const SAMPLE_EVAL = {
  id: 1,
  prompt: 'Write here a task as a user would type it.',
  expected_output: 'Say what a good result looks like.',
  files: [],
  assertions: ['State one thing that can be seen in a good result, and that the model misses without the skill.'],
};

const SAMPLE_TRIGGERS = [
  { query: 'Write here a request that needs the skill, without naming it.', should_trigger: true },
  { query: 'Write here a request that sounds alike, but does not need it.', should_trigger: false },
];

/** Writes a new definition into `folder`, a skills or agents folder, and gives its path. Never replaces a file. */
export function scaffold(kind: NewKind, name: string, folder: string): string {
  checkName(kind, name);
  const path = kind === 'skill' ? join(folder, name, 'SKILL.md') : join(folder, `${name}.md`);
  const taken = kind === 'agent' ? agentNamed(name, folder) : undefined;
  if (taken) throw alreadyExists(taken);
  if (!create(path, textFor(kind, name))) throw alreadyExists(path);
  return path;
}

/** Writes a sample of each kind of evaluation file that the skill in `folder` lacks, and gives their paths. */
export function scaffoldEvals(folder: string): string[] {
  const read = readDefinition(join(folder, 'SKILL.md'));
  const name = textOf('text' in read && readFrontmatter(read.text.split('\n')).fields?.name) || basename(folder);
  const { tasks, triggers } = readSuite(portable(folder), [name]);
  const samples = [
    { path: join(folder, EVALS_FILE), content: { skill_name: name, evals: [SAMPLE_EVAL] }, has: tasks },
    { path: join(folder, TRIGGERS_FILE), content: SAMPLE_TRIGGERS, has: triggers },
  ];
  return samples
    .filter(({ path, content, has }) => has.length === 0 && create(path, `${JSON.stringify(content, null, 2)}\n`))
    .map(({ path }) => path);
}

/** False when the file exists. */
function create(path: string, text: string): boolean {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag: 'wx' });
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST' && existsSync(path)) return false;
    throw cannotWrite(path, error);
  }
}

function checkName(kind: NewKind, name: string): void {
  if (!isValidName(name)) {
    const fault = nameFault(name) ?? `must have 1 to ${MAX_NAME} characters`;
    throw new Problem(`the name "${name}" ${fault}`, `Try mault new ${kind} ${tidyName(name)}`);
  }
  if (kind === 'skill' && RESERVED_WORD.test(name.normalize('NFKC'))) {
    throw new Problem(`a skill's name may not hold "claude" or "anthropic"`, 'Name the skill after its job.');
  }
}

/** An agent goes by its frontmatter, so a file of any name may already define it. */
function agentNamed(name: string, folder: string): string | undefined {
  return markdownUnder(folder, '').find(({ file }) => {
    const read = readDefinition(file);
    return 'text' in read && readFrontmatter(read.text.split('\n')).fields?.name === name;
  })?.file;
}

function textFor(kind: NewKind, name: string): string {
  // One unbroken word sets each description apart from those of other new files, and cannot read as a claim.
  const label = name.replaceAll('-', '_');
  const head = `---\nname: ${yamlName(name)}\ndescription: Say what ${label} does. Use when ...\n`;
  return kind === 'skill' ? `${head}---\n\n${SKILL_BODY}` : `${head}tools: Read, Grep, Glob\n---\n\n${AGENT_BODY}`;
}

function alreadyExists(path: string): Problem {
  return new Problem(`${path} already exists`, 'Edit that file, or choose another name.');
}

function cannotWrite(path: string, error: unknown): Problem {
  return new Problem(
    `${path} cannot be written: ${errorCode(error) ?? messageOf(error)}`,
    'Choose a folder with --dir.',
  );
}
