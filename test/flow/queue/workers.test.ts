// What the queue means for a worker, through the real hooks.

import { describe, expect, test } from 'vitest';
import { project } from '../../support/project';
import { put } from '../../support/scratch';
import { lines, makeSession } from '../../support/shop';
import { told } from '../../support/work';

const byHand = (cwd, fields) => put(cwd, { '.mault/current-task.json': JSON.stringify({ role: 'worker', ...fields }) });

describe('a worker', () => {
  test('is told first of work that was sent back, before and after it claims that', async () => {
    const shop = await project('local', { policy: 'checks: ["! cat a/one"]' });
    const long = await shop.ready('a', { 'a/one': lines(100) });
    const short = await shop.ready('b', { 'b/one': '1' });
    await shop.refusal(['merge', long.id]);
    await shop.ok(['reject', short.id, '--reason', 'Add a test']);
    const client = shop.client(short.worktree, shop.session(short.worktree));
    const { news } = await told(client);
    expect(news[0]).toContain(`task ${long.id} (Work) was sent back: the check`);
    expect(news[1]).toContain(`mault task show ${long.id}`);
    expect(news.slice(-2)).toEqual(['line 99', `task ${short.id} (Work) was sent back: Add a test`]);
    await client.bash(`mault task claim ${short.id}`);
    const again = await told(client);
    expect(again.news).toEqual([`task ${short.id} (Work) was sent back: Add a test`]);
    expect(again.stdout).not.toContain('Budget');
    await shop.ok(['release', short.id]);
    expect((await client.askWrite('b/one')).stderr).toContain('was sent back, and has not been claimed again');
  });

  test('with a task file written by hand is told what is in its way', async () => {
    const shop = await project();
    const { id, worktree } = await shop.ready('a', { 'a/one': '1' });
    const other = await shop.add('Inside', 'a/b', '--after', id);
    const newsFor = async (task) => {
      byHand(worktree, task);
      return (await told(shop.client(worktree))).news;
    };
    expect(await newsFor({ id: other, zone: ['a/b'] })).toEqual([
      expect.stringContaining(`task ${other} is not claimed by this checkout`),
      `task ${other} waits for task ${id}`,
      `task ${other} waits for the zone of task ${id}`,
    ]);
    expect(await newsFor({ id: '99', zone: ['**/*.md'] })).toEqual([expect.stringContaining(`of task ${id} (ready)`)]);
    expect(await newsFor({ id, title: 'Unrelated', zone: ['c'] })).toEqual([]);
    expect((await shop.client(worktree).askWrite('c/one')).code).toBe(0);
  });
});

test('a claim made by hand ends with the client that then worked on it, unless it is made again', async () => {
  const shop = await project();
  const work = shop.worktree();
  const isAbandoned = async () => (await shop.ok(['show', '1'])).abandoned;
  await shop.add('A', 'a');
  await shop.ok(['claim'], work);
  const { pid, end } = shop.process();
  await makeSession(shop, { cwd: work, env: { CLAUDE_PID: `${pid}` } }).start();
  expect(await isAbandoned()).toBe(false);
  await end();
  expect(await isAbandoned()).toBe(true);
  await shop.ok(['claim'], work);
  expect(await isAbandoned()).toBe(false);
});
