import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { project } from '../../../support/project';
import { put, read, run } from '../../../support/scratch';

const block = (...lines) => ['Please do this.', '```mault', ...lines, '```', 'Thanks'].join('\r\n');
const labels = ['mault-agent'];

describe('issues', () => {
  test('show each step in their labels', async () => {
    const shop = await project('github');
    const seen = (number) => shop.hub.item(number).labels.toSorted().join(' ').replaceAll('mault-', '');
    const { id, pull, worktree } = await shop.ready('a', { 'a/one': '1' }, '--seq', '2');
    expect([seen(id), seen(pull)]).toEqual(['agent seq-2 zone-active', 'ready']);
    await shop.ok(['reject', id, '--reason', '@someone ``` closes #1']);
    expect([seen(id), seen(pull)]).toEqual(['agent needs-fix seq-2 zone-active', '']);
    expect(shop.hub.item(id).comments).toEqual(['Sent back:\n\n````text\n@someone ``` closes #1\n````']);
    await shop.ok(['claim'], worktree);
    expect((await shop.handIn(worktree)).pull).toBe(pull);
    shop.hub.patch(shop.hub.item(pull), { state: 'closed' });
    expect((await shop.ok(['claim'], worktree)).failures[1].reason).toBe(`pull request #${pull} was closed`);
    await shop.handIn(worktree);
    await shop.ok(['reject', id]);
    expect(seen(id)).toBe('agent escalation seq-2');
  });

  test('are tasks only when their author may write, on whatever page they are', async () => {
    const shop = await project('github');
    const { hub } = shop;
    Object.assign(hub, { pageSize: 2, permissions: { dev: 'write', boss: 'admin', triager: 'read' } });
    for (const login of ['stranger', 'triager', 'boss', 'dev'])
      hub.file({ login, labels, title: login, body: block('zone: a') });
    hub.file({ labels, title: 'A pull request', head: 'main', base: 'main', body: block('zone: a') });
    hub.file({ title: 'No task', body: block('zone: a') });
    expect((await shop.ok(['list'])).map(({ title }) => title)).toEqual(['boss', 'dev']);
    hub.permissions.dev = 'read';
    expect(await shop.refusal(['add', '--title', 'A', '--zone', 'a'])).toContain('may not write');
  });

  test('can be edited, closed and reopened on the web', async () => {
    const shop = await project('github');
    const work = shop.worktree();
    const issue = shop.hub.file({ labels, title: 'Typed', body: block('zone: src/**') });
    shop.hub.file({ labels, title: 'Inside', body: block('zone: src/a') });
    await shop.ok(['claim'], work);
    shop.hub.patch(issue, { title: 'Renamed', body: block('zones: [b]') });
    expect(await shop.ok(['list'])).toMatchObject([
      { title: 'Renamed', branch: 'feat/1-typed', fault: expect.stringContaining('Did you mean "zone"') },
      { waitsFor: [{ reason: 'zone' }] },
    ]);
    shop.hub.patch(issue, { state: 'closed', state_reason: 'not_planned', body: block('zone: b') });
    expect(await shop.ok(['claim'], work)).toMatchObject({ id: '2' });
    shop.hub.patch(issue, { state: 'open' });
    expect(await shop.ok(['show', '1'])).toMatchObject({ state: 'open', zone: ['b'], claimable: true });
  });

  test('that are reopened after their merge are done anew', async () => {
    const shop = await project('github');
    const { id, worktree } = await shop.ready('a', { 'a/one': '1' });
    await shop.ok(['merge', id]);
    shop.hub.patch(shop.hub.item(id), { state: 'open' });
    await shop.ok(['claim'], worktree);
    const { pull } = await shop.handIn(worktree, { 'a/two': '2' });
    expect((await shop.ok(['merge', id])).merged).toMatchObject({ pull, commit: shop.onBase('rev-parse', 'main') });
  });

  test('keep their zone while the list lags', async () => {
    const shop = await project('github');
    await shop.add('A', 'a');
    await shop.ok(['claim'], shop.worktree());
    shop.hub.listed = [];
    expect(await shop.ok(['list'])).toMatchObject([{ state: 'claimed' }]);
  });
});

describe('GitHub', () => {
  test('is asked again after a short limit, and named clearly when it cannot be used', async () => {
    const shop = await project('github');
    const limited = (headers) => ({ status: 403, headers, body: { message: 'API rate limit exceeded' } });
    const once = [limited({ 'retry-after': '1' })];
    shop.hub.intercept = () => once.pop();
    expect(await shop.ok(['list'])).toEqual([]);
    shop.hub.intercept = () => limited({ 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '2000000000' });
    expect(await shop.refusal(['list'])).toContain('rate limit is reached\nTry again after 2033-05-18T03:33:20');
    expect(await shop.refusal(['list'], shop.root, { GH_TOKEN: '' })).toContain('gh auth login');
    expect(await shop.refusal(['list'], shop.root, { GH_TOKEN: 'wrong' })).toContain('does not accept the login');
    const bin = `${shop.base}/bin`;
    mkdirSync(bin);
    symlinkSync((await run(['sh', '-c', 'command -v git'], shop)).stdout.trim(), `${bin}/git`);
    expect(await shop.refusal(['list'], shop.root, { PATH: bin })).toContain('gh is not on the PATH');
  });

  test('gives no task when the ref cannot be pushed', async () => {
    const shop = await project('github');
    await shop.add('A', 'a');
    shop.gitIn(shop.bare, 'config', 'receive.hideRefs', 'refs/mault');
    expect(await shop.refusal(['claim'], shop.worktree())).toContain('cannot push refs/mault/queue');
    expect(shop.hub.item(1).labels).not.toContain('mault-zone-active');
  });

  test('merges only on green checks of the submitted commit', async () => {
    const shop = await project('github');
    const { id, branch, submitted, worktree } = await shop.ready('a', { 'a/one': '1' });
    const run = (status, conclusion) => () => ({
      runs: [{ name: 'ci', status, conclusion, output: { summary: 'Log' } }],
    });
    const green = shop.hub.checks;
    shop.hub.checks = run('in_progress', null);
    expect(await shop.refusal(['merge', id])).toContain('checks are pending');
    shop.hub.checks = (commit) => (commit === submitted.commit ? {} : green());
    expect(await shop.refusal(['merge', id])).toContain('no checks have run');
    shop.hub.checks = run('completed', 'failure');
    expect(await shop.refusal(['merge', id])).toMatch(/ci: failure\nLog\n.*failure 1 of 3/);
    shop.hub.checks = green;
    await shop.ok(['claim'], worktree);
    await shop.handIn(worktree);
    shop.commit(worktree, { 'a/late': 'pushed after the checks were read' });
    shop.hub.intercept = (method) =>
      void (method === 'PUT' && shop.gitIn(worktree, 'push', 'origin', `HEAD:${branch}`));
    expect(await shop.refusal(['merge', id])).toContain('Head branch was modified');
    expect(await shop.refusal(['merge', id])).toContain('has moved on from the commit that was submitted');
    expect(shop.onBase('rev-list', '--count', 'main')).toBe('1');
  });

  test("lets another clone take a dead worker's task, with work that was never pushed", async () => {
    const shop = await project('github');
    const [a, b] = [shop.worktree(), shop.worktree(shop.clone())];
    const session = shop.session(a);
    await shop.add('A', 'a');
    await shop.ok(['claim'], a, session.env);
    shop.commit(a, { 'a/one': '1' });
    put(a, { 'a/two': '2' });
    expect((await shop.task(['claim'], b)).code).toBe(3);
    await session.end();
    await shop.ok(['claim'], b);
    expect([read(b, 'a/one'), read(b, 'a/two')]).toEqual(['1', '2']);
    shop.commit(b, { 'a/three': '3' });
    rmSync(b, { recursive: true });
    await shop.ok(['claim'], a);
    expect(read(a, 'a/three')).toBe('3');
  });
});
