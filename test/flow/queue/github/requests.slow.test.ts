// Lists that lag, quotas, limits and redirects.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { gatherBoard } from '../../../../src/flow/board/board';
import { pauseAskedBy } from '../../../../src/flow/queue/github/rate-limit';
import { findCheckout } from '../../../../src/git/layout';
import { project } from '../../../support/project';

const labels = ['mault-agent'];
const block = (...lines) => ['```mault', ...lines, '```'].join('\n');

function fileOld(hub, count) {
  for (let index = 0; index < count; index++) {
    const login = `author-${index % 7}`;
    hub.permissions[login] = 'write';
    hub.patch(hub.file({ login, labels, title: 'Old', body: block('zone: a', `key: old-${index}`) }), {
      state: 'closed',
    });
  }
}

async function requestsOf(hub, work) {
  hub.requests = [];
  await work();
  return [...hub.requests];
}

describe('while the list of issues lags', () => {
  test('a new task is there for --after, --key and claim, in every clone', async () => {
    const shop = await project('github');
    const other = shop.clone();
    shop.hub.lag();
    const id = await shop.add('A', 'a', '--key', 'k');
    expect((await shop.ok(['add', '--title', 'Twin', '--zone', 'a', '--key', 'k'], other)).id).toBe(id);
    const typed = shop.hub.file({ labels, title: 'On the web', body: block('zone: c') }).number;
    const last = await shop.ok(['add', '--title', 'B', '--zone', 'b', '--after', id, `${typed}`], other);
    expect([last.after, shop.hub.items.length]).toEqual([[id, `${typed}`], 3]);
    expect((await shop.ok(['claim'], shop.worktree())).id).toBe(id);
  });

  test('an edit holds, and one key that is added twice at once gets one task', async () => {
    const shop = await project('github');
    const id = await shop.add('A', 'a');
    shop.hub.lag();
    await shop.ok(['edit', id, '--zone', 'b', '--title', 'B', '--seq', '2']);
    const add = (cwd) => shop.ok(['add', '--title', 'Twin', '--zone', 'c', '--key', 'k'], cwd);
    const [one, other] = await Promise.all([shop.root, shop.clone()].map(add));
    expect(one.id).toBe(other.id);
    const expected = [{ id, zone: ['b'], title: 'B', seq: 2 }, { id: one.id }];
    expect(await shop.ok(['list'])).toMatchObject(expected);
    shop.hub.listed = undefined;
    expect(await shop.ok(['list'])).toMatchObject(expected);
  });
});

describe('requests', () => {
  test('do not grow with finished work', async () => {
    const counts = [];
    for (const old of [1, 500]) {
      const shop = await project('github');
      fileOld(shop.hub, old);
      shop.hub.file({ labels, title: 'New', body: block('zone: b', 'after: 1') });
      const claim = await requestsOf(shop.hub, () => shop.ok(['claim'], shop.worktree()));
      // A clone reads the closed issues once.
      expect(await shop.ok(['list'])).toHaveLength(old + 1);
      const list = await requestsOf(shop.hub, () => shop.ok(['list']));
      const add = await requestsOf(shop.hub, async () => expect(await shop.add('A', 'a', '--key', 'old-0')).toBe('1'));
      counts.push([claim, list, add].map(({ length }) => length));
    }
    expect(counts[1]).toEqual(counts[0]);
  });

  test('of an idle board cost no quota, and it still sees what changes', async () => {
    const shop = await project('github');
    await shop.ready('a', { 'a/one': '1' });
    shop.hub.item(await shop.add('Deleted', 'b')).isDeleted = true;
    fileOld(shop.hub, 150);
    shop.hub.file({ login: 'stranger', labels, title: 'Not a task', body: block('zone: c') });
    // A page that is exactly full.
    for (let index = 0; index < 98; index++)
      shop.hub.file({ labels, title: 'Open', body: block('zone: c', 'after: 999') });
    for (const name of Object.keys(process.env)) vi.stubEnv(name, undefined);
    for (const [name, value] of Object.entries(shop.env)) vi.stubEnv(name, value);
    onTestFinished(() => vi.unstubAllEnvs());
    const look = () => gatherBoard(findCheckout(shop.root));
    await look();
    const before = await look();
    expect([before.problems, before.tasks.length]).toEqual([[], 250]);
    const idle = await requestsOf(shop.hub, look);
    expect(new Set(idle.map((line) => line.slice(0, 3)))).toEqual(new Set(['304']));
    shop.hub.file({ labels, title: 'On the next page', body: block('zone: d') });
    expect((await look()).tasks.at(-1).title).toBe('On the next page');
  });

  test('wait out a primary and a secondary limit, and send nothing meanwhile', async () => {
    const shop = await project('github');
    const reset = Math.ceil(Date.now() / 1000) + 9;
    const spent = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': `${reset}` };
    const writes = [{ status: 403, headers: { 'retry-after': '6' }, body: { message: 'A secondary rate limit' } }];
    shop.hub.intercept = (method) => {
      if (Date.now() < reset * 1000)
        return { status: 403, headers: spent, body: { message: 'API rate limit exceeded' } };
      return method === 'POST' ? writes.pop() : undefined;
    };
    const { code, stderr } = await shop.task(['add', '--title', 'A', '--zone', 'a']);
    expect([code, stderr]).toEqual([0, expect.stringContaining('rate limit is reached. Waiting until')]);
    expect(shop.hub.requests.filter((line) => line.startsWith('403 GET')).length).toBeLessThan(2);
    expect([writes, shop.hub.items.length]).toEqual([[], 1]);
  });

  test("know a task's pull request under the repository's new name", async () => {
    const shop = await project('github');
    const { pull } = await shop.ready('a', { 'b/stray': '1' });
    shop.hub.fullName = 'acme/store';
    const review = shop.client(shop.root, shop.session(shop.root, 'review'));
    const { stderr } = await review.askBash(`gh pr merge ${pull} --squash --repo acme/store`);
    expect(stderr).toContain('is task 1, and it changes b/stray');
  });

  test.each(['acme/store', 'newco/shop'])('follow the repository to %s, on writes too', async (fullName) => {
    const shop = await project('github');
    shop.hub.fullName = fullName;
    const { id, pull, worktree } = await shop.ready('a', { 'a/one': '1' });
    await shop.ok(['reject', id]);
    await shop.ok(['claim'], worktree);
    expect((await shop.handIn(worktree)).pull).toBe(pull);
    expect(await shop.ok(['merge', id])).toMatchObject({ state: 'done' });
    expect(shop.hub.item(id)).toMatchObject({ state: 'closed', comments: [expect.stringContaining('Sent back')] });
  });
});

const TOO_FAST = { resource: 'Issue', code: 'custom', message: 'was submitted too quickly' };
const SPENT = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1000', date: new Date(400_000).toUTCString() };

test.each([
  ['retry-after', 429, { 'retry-after': '30', ...SPENT }, {}, 0, 30],
  ["the reset, by GitHub's clock", 403, SPENT, {}, 0, 600],
  ['the reset of a GraphQL limit', 200, SPENT, { errors: [{ type: 'RATE_LIMITED' }] }, 0, 600],
  ['a minute', 403, { 'x-ratelimit-remaining': '7' }, { message: 'You have exceeded a secondary rate limit' }, 0, 60],
  ['a minute for GraphQL', 200, {}, { errors: [{ message: 'You have exceeded a secondary rate limit' }] }, 0, 60],
  ['a minute for filing too fast', 422, {}, { message: 'Validation Failed', errors: [TOO_FAST] }, 0, 60],
  ['nothing for an issue about limits', 200, {}, { message: 'rate limit', title: 'rate limit' }, 0, undefined],
  ['twice as long each time', 429, {}, {}, 2, 240],
  ['nothing for the last request of the hour', 200, SPENT, {}, 0, undefined],
  ['nothing for another refusal', 403, {}, { message: 'Resource not accessible by integration' }, 0, undefined],
])('a limit is waited for by %s', (_what, status, headers, body, earlier, seconds) => {
  const reply = { status, headers: new Map(Object.entries(headers)), body };
  expect(pauseAskedBy(reply, earlier)).toBe(seconds && seconds * 1000);
});
