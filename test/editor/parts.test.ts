// The parts of the extension that need no editor.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { depthThatFits } from '../../editor/src/diagram/depth';
import { News } from '../../editor/src/notifications/news';
import { ROOT, read, run } from '../support/scratch';

describe('news', () => {
  const EMPTY = { agents: [], tasks: [], holds: [], escalations: [], finished: [], problems: [], onward: {} };
  const receipt = (role, status, task = null) => ({ token: role, time: '1', role, status, task, summary: 'So' });
  const held = (kind) => ({
    agents: [{ session: 'worker-1', role: 'worker', task: { id: '1' } }],
    tasks: [{ id: '1', state: 'claimed' }],
    holds: [{ session: 'worker-1', kind, text: 'erred' }],
  });
  const escalated = { tasks: [{ id: '1', state: 'escalated' }], escalations: [{ task: '1', reason: 'So' }] };
  const planned = { finished: [receipt('planner', 'done')], onward: { start: 'orchestrator' } };

  test.each([
    ['what was there at the start', [{ ...planned, ...escalated }], []],
    ['a finish, once', [{}, planned, planned], ['The planner has finished: So [Start orchestrator]']],
    [
      'a finish with nothing to start',
      [{}, { ...planned, onward: {} }],
      ['The planner has finished: So [Show the board]'],
    ],
    [
      'a blocked receipt and its escalation, as one',
      [{}, { ...escalated, finished: [receipt('worker', 'blocked', '1')] }],
      ['Task 1 is escalated: So [Grant a file,Set the budget,Reopen]'],
    ],
    [
      'a blocked role outside the chain',
      [{}, { finished: [receipt('scribe', 'blocked')] }],
      ['The scribe is blocked: So [Show the board]'],
    ],
    ['an escalation across an unreadable queue', [escalated, { problems: ['down'] }, escalated], []],
    [
      'a hold each time that it comes',
      [held('stray'), {}, held('stray'), held('stray'), held('budget')],
      ['worker-1 is held: It erred [Resume,Grant a file]', 'worker-1 is held: It erred [Set the budget]'],
    ],
  ])('%s', (_, boards, told) => {
    const news = new News();
    const tidings = boards.flatMap((board) => news.of({ ...EMPTY, ...board }));
    expect(tidings.map(({ text, buttons }) => `${text} [${buttons.map(({ title }) => title)}]`)).toEqual(told);
  });
});

const folders = (count, pathOf) => Array.from({ length: count }, (_, at) => pathOf(at));

test.each([
  [folders(30, (at) => `src/${at}`), undefined],
  [folders(100, (at) => `src/${at % 10}/${at}`), 2],
  [folders(100, (at) => `src/main/java/${at}`), 4],
  [folders(100, (at) => `${at}`), 1],
])('a diagram of many folders is drawn less deep, but never as one box: %#', (all, depth) => {
  expect(depthThatFits(all, 1)).toBe(depth);
});

test('a tab that the editor brings back after a restart starts no agent', async () => {
  const openTab = (startBy) =>
    run([process.execPath, join(ROOT, 'editor/dist/extension/terminal.js'), String(startBy), '-p', '6 * 7'], {});
  expect((await openTab(Date.now() + 300_000)).stdout).toMatch(/^42\s+mault has ended\./);
  expect((await openTab(Date.now() - 1)).stdout).toMatch(/^\s*This agent ended with the editor/);
});

test('the name and the page say that it is independent', () => {
  const { displayName, description } = JSON.parse(read(ROOT, 'editor/dist/extension/package.json'));
  for (const text of [displayName, description, read(ROOT, 'editor/dist/extension/README.md')])
    expect(text).toMatch(/independent/);
});
