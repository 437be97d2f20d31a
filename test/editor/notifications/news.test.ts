import { describe, expect, test } from 'vitest';
import { News } from '../../../editor/src/notifications/news';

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
  ])('%s', (_, boards, expected) => {
    const news = new News();
    const notices = boards.flatMap((board) => news.of({ ...EMPTY, ...board }));
    expect(notices.map(({ text, buttons }) => `${text} [${buttons.map(({ title }) => title)}]`)).toEqual(expected);
  });
});
