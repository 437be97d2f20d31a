import { expect, test } from 'vitest';
import { findCheckout } from '../../src/git/layout';
import { updateSession } from '../../src/state/sessions';
import { project, taskFile } from '../support/project';
import { lines, makeSession, makeShop } from '../support/shop';

const ATTENDED = { CLAUDE_CODE_SESSION_ATTENDED: '1' };
const lineIn = ({ json }) => /\/mault:.*/.exec(json.systemMessage)[0];

test('the line that a refusal shows lets the call through: a path, a cut, a budget and a package', async () => {
  const task = { budget: { loc: 10 }, ticket: 'SHOP-1' };
  const shop = makeShop('worker', { task, files: { 'package-lock.json': '{}' } });
  const session = shop.session({ env: ATTENDED });
  const calls = {
    '/mault:allow docs/a.md': () => session.askWrite('docs/a.md'),
    '/mault:allow src/cart/generated/**': () => session.askWrite('src/cart/generated/api.ts'),
    '/mault:allow --loc 50': () => session.askWrite('src/cart/a.ts', lines(40)),
    '/mault:allow package.json package-lock.json --package dayjs': () => session.askBash('npm install dayjs'),
  };
  for (const [line, call] of Object.entries(calls)) {
    const refused = await call();
    expect([refused.code, lineIn(refused)]).toEqual([2, line]);
    expect(refused.stderr).not.toContain('--status blocked');
    expect(refused.json.hookSpecificOutput.permissionDecisionReason).toBe(refused.stderr.trim());
    expect((await session.type(line)).context).toContain('Granted');
    expect((await call()).code, line).toBe(0);
  }
  expect(taskFile(shop.own).ticket).toBe('SHOP-1');
  expect(await shop.log('--kind', 'task')).toHaveLength(4);
});

test('a package alone brings the manifest nearest to the zone, and the lockfile above it', async () => {
  const files = { 'apps/web/package.json': '{}', 'apps/api/package.json': '{}', 'package-lock.json': '{}' };
  const shop = makeShop('worker', { files, task: { zone: ['apps/web/src'] } });
  await shop.session().type('/mault:allow --package dayjs');
  expect(taskFile(shop.own).zone).toEqual(['apps/web/src', 'apps/web/package.json', 'package-lock.json']);
});

test('with nobody there the way to ask is a blocked receipt, and a warning is shown all the same', async () => {
  const session = makeShop('worker', { task: { budget: { loc: 10 } } }).session();
  expect(await session.askWrite('docs/a.md')).toMatchObject({ stdout: '', stderr: expect.stringContaining('blocked') });
  expect((await session.write('src/cart/a.ts', lines(8))).json.systemMessage).toMatch(
    /^mault: WARNING .*8 of 10 lines\.$/,
  );
});

test('a grant reaches the queue, and takes up a task that its worker gave up as blocked', async () => {
  const shop = await project();
  const [own, other] = [shop.worktree(), shop.worktree()];
  for (const zone of ['src/cart', 'src/auth']) await shop.add('Work', zone);
  await shop.ok(['claim', '2'], other);
  const session = makeSession(shop, { cwd: own, env: { ...ATTENDED, ...shop.session(own).env } });
  await session.bash('mault task claim');
  await session.write('src/cart/a.ts', 'a\n');
  await session.bash('mault receipt --status blocked --summary "needs README.md"');

  expect((await session.type('/mault:allow README.md')).shown).toContain('did not come from the person');
  // Only now is this process, which starts the hooks, the session's client.
  updateSession(findCheckout(own), session.env.MAULT_SESSION, (record) => Object.assign(record, { pid: process.pid }));

  expect((await session.type('/mault:allow src/auth/a.ts')).json).toMatchObject({
    decision: 'block',
    reason: expect.stringContaining('task 2'),
  });
  expect((await session.type('/mault:allow README.md')).shown).toContain("is this session's again");
  expect((await session.write('README.md', 'More\n')).code).toBe(0);
  await shop.handIn(own);
  expect(await shop.ok(['merge', '1'])).toMatchObject({ state: 'done', grants: [{ by: {}, zone: ['README.md'] }] });
});

test.each([
  ['/mault:allow', {}, 'nothing to allow'],
  ['/mault:allow --loc many', {}, 'whole number'],
  ['/mault:allow ../other', {}, 'not a zone'],
  ['/mault:allow .mault/policy.yaml', {}, 'guarded'],
  ['/mault:zone docs', {}, 'keeps that role'],
  ['/mault:allow docs', { agent_id: 'a1' }, 'did not come from the person'],
  ['/mault:allow docs', { command_source: 'projectSettings' }, undefined],
  ['/mault:allow docs', { source: 'schedule_wakeup' }, undefined],
])('%s with %j changes nothing', async (line, extra, said) => {
  const shop = makeShop();
  const before = taskFile(shop.own);
  expect((await shop.session().type(line, extra)).shown).toEqual(said && expect.stringContaining(said));
  expect(taskFile(shop.own)).toEqual(before);
});
