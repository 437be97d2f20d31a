import { readdirSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { RULES } from '../../src/definitions/catalogue';
import { discover } from '../../src/definitions/discovery/discover';
import { REPORTERS } from '../../src/findings/report';
import { put, ROOT, read, scratchFolder, scratchRepo } from '../support/scratch';
import { AGENT, agent, PLUGIN, SKILL, skill } from './samples';

const BAD_SKILL = skill({ name: undefined });
const BAD_AGENT = agent({ name: undefined });
const WITH_TAG = skill({ description: 'Extracts <table> text.' });
const filesIn = ({ stdout }) => [...new Set(JSON.parse(stdout).findings.map(({ file }) => file))];

test('finds the definitions of the project, and nothing else', async () => {
  const found = {
    '.agents/skills/a/SKILL.md': BAD_SKILL,
    '.claude/agents/team/a.md': 'No frontmatter',
    '.claude/commands/bad.md': '---\nshell: fish\n---\n',
    '.claude/skills/b/skill.md': skill(),
    '.claude/skills/loose.md': skill(),
    '.kiro/skills/c/SKILL.md': BAD_SKILL,
    'agents/a.md': BAD_AGENT,
    'plugins/kit/.claude-plugin/plugin.json': '{}',
    'plugins/kit/agents/a.md': BAD_AGENT,
    'skills/d/SKILL.md': BAD_SKILL,
  };
  const { root, git, mault } = scratchRepo({
    ...found,
    '.gitignore': 'out/\n',
    '.claude/agents/README.md': 'About',
    '.claude/commands/plain.md': 'Say hello.',
    '.github/agents/a.md': agent({ target: 'vscode' }),
    'agents/copilot.agent.md': agent({ tools: '[codebase]' }),
    'docs/agents/a.md': '---\ntitle: Agents\n---\n',
    'docs/skill.md': '# About skills',
    'grafana/plugin.json': '{}',
    'node_modules/a/skills/a/SKILL.md': BAD_SKILL,
    'out/skills/a/SKILL.md': BAD_SKILL,
    'test/fixtures/a/SKILL.md': BAD_SKILL,
  });
  git('worktree', 'add', '-q', '.claude/worktrees/one');
  symlinkSync('..', join(root, 'skills/up'));
  symlinkSync('self', join(root, 'skills/self'));
  symlinkSync('../../skills/d', join(root, '.claude/skills/d'));
  expect(filesIn(await mault(['lint', '--json']))).toEqual(Object.keys(found));
  expect(filesIn(await mault(['lint', '--json'], { cwd: join(root, 'docs') }))).toContain('../agents/a.md');
  expect(filesIn(await mault(['lint', '--json', 'out', 'test']))).toHaveLength(2);
});

test.each([
  [['pdf/SKILL.md'], 'pdf/SKILL.md'],
  [['pdf/', 'pdf/SKILL.md'], 'pdf/SKILL.md'],
  [['pdf/references/a.md'], 'pdf/SKILL.md'],
  [['.'], 'pdf/SKILL.md'],
  [['team/a.md'], 'team/a.md'],
  [['team'], 'team/a.md'],
  [['plugin.json'], 'plugin.json'],
  [['skills/empty'], 'skills/empty'],
])('lints %j outside any repository', async (paths, file) => {
  const cwd = scratchFolder();
  put(cwd, { 'pdf/SKILL.md': BAD_SKILL, 'pdf/references/a.md': '', 'team/a.md': agent({ maxTurns: 0 }) });
  put(cwd, { 'plugin.json': '{}', 'skills/empty/notes.txt': '' });
  const result = await scratchRepo().mault(['lint', '--json', ...paths], { cwd });
  expect([result.code, filesIn(result)]).toEqual([1, [file]]);
});

test('a warning fails only under --strict, in every format', async () => {
  const { mault } = scratchRepo({ [SKILL]: WITH_TAG });
  for (const format of Object.keys(REPORTERS)) {
    expect(await mault(['lint', '--format', format])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('angle-brackets'),
    });
  }
  const { code, stdout } = await mault(['lint', '--strict', '--json']);
  const finding = { rule: 'angle-brackets', severity: 'warning', file: SKILL, line: 3 };
  expect(code).toBe(1);
  expect(JSON.parse(stdout).findings).toEqual([{ ...finding, message: expect.any(String), fix: expect.any(String) }]);
});

test('a project with no definitions passes', async () => {
  const { code, stdout } = await scratchRepo().mault(['lint', '--json']);
  expect([code, JSON.parse(stdout)]).toEqual([0, { findings: [] }]);
});

test("takes disabled rules from the main checkout's policy", async () => {
  const { root, base, git, mault } = scratchRepo({ [SKILL]: WITH_TAG });
  git('worktree', 'add', '-q', '../linked');
  put(root, { '.mault/policy.yaml': 'version: 1\nlint:\n  disable: [angle-brackets]\n' });
  expect((await mault(['lint', '--strict'], { cwd: join(base, 'linked') })).code).toBe(0);
});

test('the policy switches a rule on, and a flag has the last word', async () => {
  const { mault } = scratchRepo({
    [SKILL]: skill({ author: 'me' }, 'You are an expert in PDFs.'),
    '.mault/policy.yaml': 'lint:\n  enable: [persona-opener]\n',
  });
  const rulesWith = async (...flags) =>
    JSON.parse((await mault(['lint', '--json', ...flags])).stdout).findings.map(({ rule }) => rule);
  expect(await rulesWith()).toEqual(['persona-opener']);
  expect(await rulesWith('--enable', 'field-unknown', '--disable', 'persona-opener')).toEqual(['field-unknown']);
  expect(await rulesWith('--all')).toEqual(['field-unknown', 'persona-opener']);
});

test.each([
  [['gone'], '', 'gone does not exist'],
  [['src'], '', 'src holds no skill'],
  [['--dry-run'], '', '--dry-run needs --fix'],
  [['--disable', 'name-foldr'], '', 'Did you mean name-folder?'],
  [[], 'lint:\n  disable:\n    - body-lung', /policy.yaml:3: .*\nDid you mean body-long\?/],
  [[], 'lint:\n  disable: body-long', 'policy.yaml:2: lint must hold'],
])('explains what is wrong with %j and the policy %j', async (args, policy, complaint) => {
  const { mault } = scratchRepo({ '.mault/policy.yaml': policy, 'src/a.ts': '' }, { commit: false });
  const { code, stderr } = await mault(['lint', ...args]);
  expect(code).toBe(1);
  expect(stderr).toMatch(complaint);
});

test('what mault new writes lints clean, however much of it there is', async () => {
  const { root, mault } = scratchRepo();
  for (const name of ['pdf', 'pdf-forms', '2048', 'null', 'навык', '技能', 'world-class', 'read-only']) {
    for (const kind of ['skill', 'agent']) expect((await mault(['new', kind, name])).code).toBe(0);
  }
  expect(read(root, SKILL)).toContain('name: pdf\n');
  expect(await mault(['lint', '--strict', '--portable', '--all'])).toMatchObject({
    code: 0,
    stdout: '0 errors, 0 warnings\n',
  });
});

test('mault new writes into a plugin, or where it is told', async () => {
  const { mault } = scratchRepo({ [PLUGIN]: '{"name":"kit"}' });
  const fileOf = async (...args) => JSON.parse((await mault(['new', ...args, '--json'])).stdout).file;
  expect(await fileOf('agent', 'a')).toBe('agents/a.md');
  expect(await fileOf('skill', 'a', '--dir', '.kiro/skills')).toBe('.kiro/skills/a/SKILL.md');
});

test.each([
  ['skill', 'pdf', 'SKILL.md already exists'],
  ['agent', 'scout', 'scout.md already exists'],
  ['agent', 'inner', 'scout.md already exists'],
  ['skill', 'My Skill', 'mault new skill my-skill'],
  ['skill', '../up', 'holds "."'],
  ['skill', 'claude-x', 'may not hold'],
  ['hook', 'a', 'skill, agent'],
])('mault new %s %s changes nothing', async (kind, name, complaint) => {
  const { git, mault } = scratchRepo({ [SKILL]: 'Mine', [AGENT]: agent({ name: 'inner' }) });
  expect(await mault(['new', kind, name])).toMatchObject({ code: 1, stderr: expect.stringContaining(complaint) });
  expect(git('status', '--porcelain')).toBe('');
});

test('the manual lists every rule with its severity', () => {
  const rows = read(ROOT, 'docs/lint.md').matchAll(/^\| `([a-z-]+)` +\| (error|warning) +\|/gm);
  expect(Object.fromEntries([...rows].map(([, id, severity]) => [id, severity]))).toEqual(RULES);
});

test('our own agents, skills and manifests lint clean', async () => {
  const inside = (folder) => readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`);
  const shipped = [
    ...inside('agents'),
    ...inside('skills').map((folder) => `${folder}/SKILL.md`),
    ...inside('.claude-plugin'),
  ];
  const linted = discover([], ROOT).definitions.map(({ path }) => relative(ROOT, path));
  expect(linted).toEqual(expect.arrayContaining(['agents/worker.md', ...shipped]));
  const result = await scratchRepo().mault(['lint', '--strict', '--all'], { cwd: ROOT });
  expect(result).toMatchObject({ code: 0, stdout: '0 errors, 0 warnings\n', stderr: '' });
});
