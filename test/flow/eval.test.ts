import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findSkill } from '../../src/definitions/evals/find-skill';
import { stageTasks } from '../../src/flow/eval/cases';
import { scoreTasks, scoreTriggers } from '../../src/flow/eval/score';
import { Stage } from '../../src/flow/eval/stage';
import { readResults } from '../../src/hosts/claude/eval';
import { SKILL, skill, skillWith } from '../definitions/samples';
import { put, read, scratchFolder, scratchRepo } from '../support/scratch';

const runs = (...fired) => ({
  with: fired.map((one) => ({ fired: one === 1, fault: one < 0 ? 'outage' : undefined })),
});

test.each([
  [true, runs(1, 1, 0), 1],
  [true, runs(1, 0, 0), 0],
  [true, runs(1, 0), 0],
  [false, runs(1, 0, 0), 1],
  [false, runs(1, 1, 0), 0],
  [true, runs(1, -1, -1), 1],
  [false, runs(-1), null],
])('a prompt with should_trigger %s and the runs %j passes at %s', (shouldTrigger, arms, passRate) => {
  expect(scoreTriggers([{ query: 'q', shouldTrigger }], [arms]).passRate).toBe(passRate);
});

test('compares only the evals that ran on both sides', () => {
  const task = { id: 1, prompt: 'p', assertions: ['a', 'b'] };
  const judged = (...verdicts) => ({ verdicts, fired: true });
  const results = [
    { with: [judged(true, true), judged(true, false)], without: [judged(true, false), { fault: 'outage' }] },
    { with: [judged(false, false)], without: [] },
  ];
  expect(scoreTasks([task, task], results).passRate).toEqual({ with: 0.75, without: 0.5 });
});

const fired = (passed) => ({ name: 'fired', passed, explanation: '' });
const check = (more) => ({ name: 'check-1', passed: false, explanation: 'grader threw', ...more });

test.each([
  [[], { error: 'exit 1: Reached maximum number of turns (6)', graders: [fired(false)] }, undefined],
  [[], { error: 'exit 1: API Error: 529', graders: [fired(false)] }, 'exit 1: API Error: 529'],
  [[], { error: 'exit 1: API Error: 529', graders: [fired(true)] }, undefined],
  [
    ['a'],
    { error: 'exit 1: API Error: 529', graders: [fired(true), check({ judgeVotes: [] })] },
    'exit 1: API Error: 529',
  ],
  [['a'], { error: null, graders: [check()] }, 'grader threw'],
  [['a'], { error: null, graders: [check({ judgeVotes: [false] })] }, undefined],
  [['a'], { error: 'timed out after 9s', graders: [] }, 'timed out after 9s'],
])('with the criteria %j, the run %j has the fault %s', (criteria, run, fault) => {
  const plugin = scratchFolder();
  const document = { costUsd: 0, cases: [{ name: 'a', arms: { with: [run] } }] };
  put(plugin, { 'evals/results/aggregate-result.json': JSON.stringify(document) });
  expect(readResults(plugin, [{ name: 'a', criteria }]).cases.get('a').with[0].fault).toBe(fault);
});

test('the copy holds the skill and what it names, but no answers, other skills or files from outside', () => {
  const body = 'Run ${CLAUDE_PLUGIN_ROOT}/lib/a.py and ${CLAUDE_PLUGIN_ROOT}/hooks/a.sh. See ../zip/SKILL.md.';
  const { root, base, home } = scratchRepo({
    '.claude-plugin/plugin.json': '{"name":"kit"}',
    'skills/pdf/SKILL.md': skill({ 'disable-model-invocation': true }, body),
    ...Object.fromEntries(
      'skills/pdf/evals/evals.json skills/pdf/queries.json skills/pdf/scripts/a.sh skills/zip/SKILL.md lib/a.py lib/b.py hooks/hooks.json hooks/a.sh shared.md unused.md'
        .split(' ')
        .map((path) => [path, '']),
    ),
  });
  put(base, { 'private.txt': '' });
  for (const [target, link] of [
    ['../../shared.md', 'in.md'],
    ['../../../private.txt', 'out.txt'],
    ['..', 'up'],
  ])
    symlinkSync(target, join(root, 'skills/pdf', link));
  const [plugin, source] = [scratchFolder(), findSkill('pdf', root, home)];
  const task = { prompt: 'p', expected: 'e', assertions: [], inputs: [] };
  const [made] = stageTasks(new Stage(plugin, source), source, [task], [join(root, 'skills/pdf/queries.json')]);
  const files = readdirSync(plugin, { recursive: true }).filter((path) => /\w\.\w+$/.test(path));
  expect(files.sort().join(' ')).toBe(
    '.claude-plugin/plugin.json hooks/a.sh lib/a.py lib/b.py skills/pdf/SKILL.md skills/pdf/in.md skills/pdf/scripts/a.sh',
  );
  expect(read(plugin, 'skills/pdf/SKILL.md')).toBe(skill({}, body));
  expect(made.systemPrompt).toContain('skill named pdf');
});

test("finds a skill by its folder, its file or its name, the user's own too", () => {
  const { root, home } = scratchRepo({ [SKILL]: skill({ name: 'reader' }) });
  put(home, { '.claude/skills/mine/SKILL.md': skill({ name: 'mine' }) });
  for (const typed of ['pdf', '/reader', SKILL, '.claude/skills/pdf/'])
    expect(findSkill(typed, root, home).path).toBe(join(root, SKILL));
  expect(findSkill('mine', root, home).path).toBe(join(home, '.claude/skills/mine/SKILL.md'));
});

test.each([
  [['pfd'], {}, 'Did you mean pdf?'],
  [['pdf'], {}, 'mault new skill pdf --evals --dir .claude/skills'],
  [['pdf'], { 'evals/evals.json': '[{ "id": 1, "assertions": ["a"], "prompt": "" }]' }, 'evals.json:1: prompt must be'],
  [['pdf', '--runs', '0'], {}, 'from 1 to 50'],
  [['pdf', '--file', 'gone.json'], {}, 'gone.json does not exist'],
])('mault eval %j spends nothing beside %j', async (args, files, complaint) => {
  const result = await scratchRepo(skillWith(files)).mault(['eval', ...args]);
  expect(result).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining(complaint) });
});

test('mault new skill --evals adds only the files that a skill lacks, and they lint clean', async () => {
  const { root, mault } = scratchRepo(skillWith({ 'evals/mine.json': '[{ "query": "a", "should_trigger": true }]' }));
  const added = async (name) => JSON.parse((await mault(['new', 'skill', name, '--evals', '--json'])).stdout).evals;
  expect(await added('pdf')).toEqual(['.claude/skills/pdf/evals/evals.json']);
  expect(await added('zip')).toHaveLength(2);
  expect([read(root, SKILL), existsSync(join(root, '.claude/skills/zip/SKILL.md'))]).toEqual([skill(), true]);
  expect(await mault(['lint', '--strict', '--all'])).toMatchObject({ code: 0, stdout: '0 errors, 0 warnings\n' });
});
