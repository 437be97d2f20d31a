import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSuite } from '../../src/definitions/evals/suite';
import { put, scratchFolder } from '../support/scratch';
import { rulesOn, skillWith } from './samples';

const TASK = { id: 1, prompt: 'Read a.pdf', assertions: ['Gives the title'] };
const QUERY = { query: 'Read a.pdf', should_trigger: true };
/** Each entry has a line of its own, from line 2. */
const list = (entries) => `[\n${entries.map((entry) => JSON.stringify(entry)).join(',\n')}\n]`;
const evals = (...entries) => ({ 'evals/evals.json': `{ "skill_name": "pdf", "evals": ${list(entries)} }` });

test.each([
  [{ ...evals({ ...TASK, files: ['evals/files/a.pdf', 'a.pdf'] }), 'evals/files/a.pdf': '' }, ''],
  [evals({ prompt: 'Read it', expected_output: 'The title' }), ''],
  [evals({ ...TASK, files: ['evals/files/gone.pdf'] }), 'eval-input:2'],
  [evals({ ...TASK, files: [process.execPath] }), 'eval-input:2'],
  [
    evals({ ...TASK, prompt: undefined }, { ...TASK, assertions: [1] }, 'text'),
    'eval-format:2 eval-format:3 eval-format:4',
  ],
  [evals(TASK, TASK), 'eval-duplicate:3'],
  [evals({ id: 1, prompt: 'Read it' }), 'eval-gap:2'],
  [{ 'evals/evals.json': '{ "skill_name": "zip", "evals": [] }' }, 'eval-skill-name:1'],
  [{ 'evals/evals.json': '{ "skill_name": "pdf" }' }, 'eval-format:1'],
  [{ 'evals/evals.json': '{\n"evals": [],\n}' }, 'eval-format:3'],
  [{ 'evals/evals.json': '' }, 'eval-format:1'],
  [{ 'evals/evals.json': '{ "suite": "of another tool" }' }, ''],
  [{ 'evals/any-name.json': list([QUERY, { ...QUERY, should_trigger: 'yes' }]) }, 'eval-format:3'],
  [{ 'evals/trigger_eval.json': list([{ query: 'Read it' }]) }, 'eval-format:2'],
  [{ 'eval_queries.json': list([QUERY, { ...QUERY, should_trigger: false }]) }, 'eval-duplicate:3'],
  [{ 'evals/train.json': list([QUERY]), 'evals/all.json': list([QUERY]) }, ''],
])('lints %j', (files, rules) => {
  expect(rulesOn(skillWith(files))).toBe(rules);
});

const suiteOf = (files) => {
  const folder = scratchFolder();
  put(folder, files);
  return { folder, ...readSuite(folder, ['pdf']) };
};

test.each([
  [{ prompt: 'p', expected_output: 'e', assertions: ['a'] }],
  [{ prompt: 'p', expected_output: 'e', expectations: [{ id: '1.1', text: 'a' }] }],
  [{ question: 'p', ground_truth: 'e', expected_behavior: 'a' }],
])('reads the task %j', (entry) => {
  for (const files of [evals(entry), { 'evals/evals.json': list([entry]) }, { 'evals.json': JSON.stringify(entry) }]) {
    expect(suiteOf(files).tasks).toEqual([{ id: 1, prompt: 'p', expected: 'e', assertions: ['a'], inputs: [] }]);
  }
});

test('reads inputs, structured assertions and negative prompts', () => {
  const assertions = [{ description: 'Writes it', type: 'file_exists', path: 'out.txt' }];
  const { folder, tasks, triggers } = suiteOf({
    ...evals(
      { ...TASK, assertions, files: ['evals\\files\\a.pdf', { path: '../b.txt', content: 'b' }] },
      { question: 'Fix my bike', expected_skill: null },
    ),
    'evals/files/a.pdf': '',
  });
  expect(tasks[0].assertions).toEqual(['Writes it {"type":"file_exists","path":"out.txt"}']);
  expect(tasks[0].inputs).toEqual([
    { name: 'evals/files/a.pdf', source: join(folder, 'evals/files/a.pdf') },
    { name: 'b.txt', content: 'b' },
  ]);
  expect(triggers).toEqual([{ query: 'Fix my bike', shouldTrigger: false }]);
});

test.each([
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'), []],
  ['a fence', (text) => `\`\`\`json\n${text}\n\`\`\`\n`, [false]],
  ['no-break spaces', (text) => text.replace('":', '":\u00a0'), [false]],
])('reads a file saved with %s', (_, save, blocking) => {
  const { triggers, faults } = suiteOf({ 'evals/triggers.json': save(list([QUERY])) });
  expect(triggers).toEqual([{ query: QUERY.query, shouldTrigger: true }]);
  expect(faults.map(({ blocks }) => blocks)).toEqual(blocking);
});

test('does not guess the letters of a legacy code page', () => {
  const { faults } = suiteOf({ 'evals/triggers.json': Buffer.from(list([{ ...QUERY, query: 'café' }]), 'latin1') });
  expect(faults).toMatchObject([{ line: 2, blocks: true, message: expect.stringContaining('legacy code page') }]);
});
