import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { queueFaults } from '../../../src/flow/queue/faults';
import { findCheckout } from '../../../src/git/layout';
import { loadPolicy } from '../../../src/state/policy-file';
import { project } from '../../support/project';
import { MAULT, put, read } from '../../support/scratch';

const faultsOf = (root) => queueFaults(findCheckout(root), loadPolicy(findCheckout(root)));
const whatOf = (root) => faultsOf(root).map(({ what }) => what);

/** Runs a merge, and kills it with its whole process group once `$HOME/reached` exists. */
async function killMerge(shop, id) {
  const child = spawn(process.execPath, [MAULT, 'task', 'merge', id], {
    cwd: shop.root,
    env: shop.env,
    detached: true,
  });
  await vi.waitUntil(() => existsSync(`${shop.home}/reached`), { timeout: 120_000 });
  process.kill(-child.pid, 'SIGKILL');
  await once(child, 'exit');
  put(shop.home, { killed: '' });
}
const PAUSE = 'touch "$HOME/reached"; until test -f "$HOME/killed" -o ! -d "$HOME"; do sleep 0.1; done';

test('a merge that is killed during its checks leaves the task ready, and is cleared up', async () => {
  const shop = await project('local', { policy: `checks: ['${PAUSE}']` });
  const { id } = await shop.ready('a', { 'a/one': '1' });
  await killMerge(shop, id);
  expect(whatOf(shop.root)).toEqual([expect.stringContaining('merge.lock')]);
  expect(await shop.ok(['show', id])).toMatchObject({ state: 'ready', failures: [] });
  await shop.ok(['merge', id]);
  expect([whatOf(shop.root), readdirSync(shop.env.TMPDIR)]).toEqual([[], []]);
});

test('a merge that is killed while the base moves still lands, once, with its evidence', async () => {
  const shop = await project('local', { policy: 'checks: ["true"]', files: { '.gitattributes': 'a/* filter=slow\n' } });
  const { id } = await shop.ready('a', { 'a/one': '1' });
  shop.git('config', 'filter.slow.smudge', `if test "$(pwd)" = ${shop.root}; then ${PAUSE}; fi; cat`);
  await killMerge(shop, id);
  await vi.waitUntil(() => shop.git('rev-list', '--count', 'main') === '2', { timeout: 120_000 });
  const merged = { commit: shop.git('rev-parse', 'main'), checks: [{ command: 'true', exitCode: 0 }] };
  expect(await shop.ok(['show', id])).toMatchObject({ state: 'done', merged });
  expect([read(shop.root, 'a/one'), shop.git('status', '--short', '-uno')]).toEqual(['1', '']);
});

test('a damaged task stops the queue until it is set aside, and its id is not used again', async () => {
  const shop = await project();
  const path = '.mault/queue/tasks/1.json';
  await shop.add('A', 'a');
  const whole = read(shop.root, path);
  put(shop.root, { [path]: whole.replace('"version": 1', '"version": 2') });
  expect(await shop.refusal(['list'])).toContain('newer mault');
  expect(faultsOf(shop.root)).toEqual([{ what: expect.stringContaining('newer'), cure: 'Upgrade mault-runtime.' }]);
  put(shop.root, { [path]: whole.slice(0, 40) });
  expect(await shop.refusal(['claim'], shop.worktree())).toContain('mault doctor --fix');
  faultsOf(shop.root)[0].repair();
  expect(await shop.add('A', 'a')).toBe('2');
});

test('a lock is taken over when its owner is dead or unknown, and never for its age alone', async () => {
  const shop = await project();
  const lock = `${shop.root}/.mault/queue/tasks.lock`;
  const leave = () => mkdirSync(lock, { recursive: true }) && utimesSync(lock, 1, 1);
  leave();
  await shop.ok(['add', '--title', 'Unknown owner', '--zone', 'a']);
  mkdirSync(lock);
  expect(whatOf(shop.root)).toEqual([expect.stringContaining('tasks.lock was left')]);
  await shop.ok(['add', '--title', 'Dead owner', '--zone', 'a']);
  leave();
  put('/', { [`${lock}.json`]: JSON.stringify({ version: 1, pid: process.pid }) });
  expect(whatOf(shop.root)).toEqual([]);
});

test('a repository that was moved is noticed, and its worker goes on after the repair', async () => {
  const shop = await project();
  const [work, gone] = [shop.worktree(), shop.worktree()];
  for (const [zone, cwd] of Object.entries({ a: work, b: gone }))
    await shop.ok(['claim', await shop.add('A', zone)], cwd);
  rmSync(gone, { recursive: true });
  const moved = `${shop.root}-moved`;
  renameSync(shop.root, moved);
  expect(whatOf(moved)).toEqual([expect.stringContaining('no longer leads'), expect.stringContaining('is gone')]);
  shop.gitIn(moved, 'worktree', 'repair', work);
  await shop.ok(['release', '2'], moved);
  expect(whatOf(moved)).toEqual([]);
  expect((await shop.handIn(work, { 'a/one': '1' })).state).toBe('ready');
});

test('a queue that cannot be written says so', async () => {
  const shop = await project();
  put(shop.root, { '.mault/queue': 'a file in the way' });
  expect(await shop.refusal(['add', '--title', 'A', '--zone', 'a'])).toContain('cannot write');
});
