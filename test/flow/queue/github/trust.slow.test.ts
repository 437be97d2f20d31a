// Whose word counts for what a task on GitHub may run and change.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { project } from '../../../support/project';
import { put, read } from '../../../support/scratch';

const labels = ['mault-agent'];
const block = (...lines) => ['```mault', ...lines, '```'].join('\n');
const withCheck = (body, name) => body.replace(/```$/, `checks: ['touch "$HOME/${name}"']\n\`\`\``);

async function team() {
  const shop = await project('github');
  Object.assign(shop.hub.permissions, { boss: 'admin', ann: 'write', triager: 'read' });
  return shop;
}

describe('an edit on the web', () => {
  test('runs nothing at the merge unless its editor may push', async () => {
    const shop = await team();
    const [first, second] = [await shop.ready('a', { 'a/one': '1' }), await shop.ready('b', { 'b/one': '1' })];
    for (const [{ id }, login] of [
      [first, 'triager'],
      [second, 'boss'],
    ]) {
      const issue = shop.hub.item(id);
      shop.hub.patch(issue, { body: withCheck(issue.body, login) }, login);
      await shop.ok(['merge', id]);
    }
    expect(['triager', 'boss'].filter((name) => existsSync(join(shop.home, name)))).toEqual(['boss']);
  });

  test('by anyone else leaves the terms and the description as they were pinned', async () => {
    const shop = await team();
    const editors = { 1: ['triager'], 2: ['helper[bot]'], 3: ['ann[bot]'], 4: ['triager', 'boss'] };
    for (const _id in editors) shop.hub.file({ labels, title: 'Typed', body: `Tidy\n${block('zone: a')}` });
    await shop.add('Any step pins what was filed on the web', 'b');
    for (const [id, [login, next]] of Object.entries(editors)) {
      const body = `Wreck\n${withCheck(block('zone: "**"'), 'ran')}`;
      shop.hub.patch(shop.hub.item(id), { body }, login);
      // Mending the words around a block does not answer for the block.
      if (next) shop.hub.patch(shop.hub.item(id), { body: body.replace('Wreck', 'Mended') }, next);
    }
    const tasks = (await shop.ok(['list'], shop.clone())).slice(0, 4);
    expect(tasks.map(({ body, zone, checks, ignoredEdit }) => [body, zone, checks, ignoredEdit])).toEqual(
      Object.values(editors).map(([login]) => ['Tidy', ['a'], undefined, login]),
    );
    expect((await shop.task(['show', '1'])).stdout).toContain('an edit of its issue by triager does not count');
    shop.hub.patch(shop.hub.item(1), { body: block('zone: c') }, 'boss');
    expect(await shop.ok(['show', '1'])).toMatchObject({ zone: ['c'], editor: 'boss', claimable: true });
  });

  test('before anything was pinned makes the task wait, also when it is cancelled and reopened', async () => {
    const shop = await team();
    const issue = shop.hub.file({ labels, title: 'Typed', body: block('zone: a') });
    shop.hub.patch(issue, { body: withCheck(issue.body, 'ran') }, 'triager');
    await shop.ok(['edit', '1', '--cancel']);
    await shop.ok(['edit', '1', '--reopen']);
    const { code, stdout } = await shop.task(['claim'], shop.worktree());
    expect([code, stdout]).toEqual([3, expect.stringContaining('written by triager, who may not push')]);
  });

  test.each([
    ['fails', { body: { errors: [{ message: 'Something went wrong' }] } }, ['a']],
    ['is not there', { status: 404, body: {} }, ['**']],
  ])('adds no check when GraphQL, which says who made it, %s', async (_how, answer, zone) => {
    const shop = await team();
    const issues = [1, 2].map(() => shop.hub.file({ labels, title: 'Typed', body: block('zone: a') }));
    await shop.add('Any step pins them', 'b');
    shop.hub.patch(issues[0], { body: withCheck(block('zone: a'), 'ran') });
    shop.hub.patch(issues[1], { body: block('zone: "**"') });
    shop.hub.intercept = (_method, path) => (path === 'graphql' ? answer : undefined);
    const [first, second] = await shop.ok(['list']);
    expect([first.checks, first.ignoredEdit, second.zone]).toEqual([undefined, 'an unknown editor', zone]);
  });
});

describe('a task whose author has lost access', () => {
  test('waits with the reason, and so do those after it, until access is back or it is adopted', async () => {
    const shop = await team();
    shop.hub.file({ login: 'ann', labels, title: 'First', body: block('zone: a') });
    const worktree = shop.worktree();
    await shop.ok(['claim'], worktree);
    await shop.handIn(worktree, { 'a/one': '1' });
    const next = await shop.add('Second', 'b', '--after', '1');
    delete shop.hub.permissions.ann;
    await shop.add('A write that would make a cancellation last', 'c');
    expect((await shop.ok(['list'])).slice(0, 2)).toMatchObject([
      { state: 'ready', waitsFor: [{ reason: 'fault', text: expect.stringContaining('ann, who may not push') }] },
      { id: next, claimable: false },
    ]);
    shop.hub.permissions.ann = 'write';
    expect(await shop.ok(['show', '1'])).toMatchObject({ state: 'ready', waitsFor: [] });
    shop.hub.permissions.ann = 'read';
    expect(await shop.refusal(['merge', '1'])).toContain('mault task edit 1 --adopt');
    await shop.ok(['edit', '1', '--adopt']);
    expect(await shop.ok(['merge', '1'])).toMatchObject({ state: 'done', strikes: 0 });
  });

  test('is shown when another waits for it, though the queue never saw it before', async () => {
    const shop = await team();
    shop.hub.file({ login: 'gone', labels, title: 'First', body: block('zone: a') });
    shop.hub.file({ labels, title: 'Second', body: block('zone: b', 'after: 1') });
    expect(await shop.ok(['list'])).toMatchObject([
      { state: 'open', claimable: false, fault: expect.stringContaining('gone, who may not push') },
      { waitsFor: [{ reason: 'after', text: 'task 1' }] },
    ]);
  });
});

test("a bot's task is refused aloud until the policy names the bot", async () => {
  const shop = await team();
  shop.hub.login = 'planner[bot]';
  const add = ['add', '--title', 'A', '--zone', 'a', '--key', 'k'];
  expect(await shop.refusal(add)).toContain('planner[bot] is not among queue.trustedBots');
  const policy = read(shop.root, '.mault/policy.yaml').replace('backend', 'trustedBots: [app/Planner], backend');
  put(shop.root, { '.mault/policy.yaml': policy });
  // It may file issues, but not push, and the list lags.
  shop.gitIn(shop.bare, 'config', 'receive.hideRefs', 'refs/mault');
  shop.hub.lag();
  const { id } = await shop.ok(add);
  expect((await shop.ok(add)).id).toBe(id);
  shop.hub.listed = undefined;
  shop.hub.file({ login: 'planner', labels, title: 'A person of the same name', body: block('zone: b') });
  expect(await shop.ok(['list'])).toMatchObject([{ id, claimable: true }]);
});
