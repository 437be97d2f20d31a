import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { findCheckout } from '../../../src/git/layout';
import { setOwner } from '../../../src/state/anchors';
import { project, taskFile } from '../../support/project';
import { put, read } from '../../support/scratch';

test('claim refuses the main checkout and a worktree with uncommitted work', async () => {
  const shop = await project();
  const work = shop.worktree();
  await shop.add('A', 'a');
  put(work, { 'notes.txt': 'mine' });
  expect(await shop.refusal(['claim'])).toContain('main checkout');
  expect(await shop.refusal(['claim'], work)).toContain('uncommitted changes to notes.txt');
  expect((await shop.ok(['show', '1'])).state).toBe('open');
});

test('commits that only a detached worktree had get a branch', async () => {
  const shop = await project();
  const work = shop.worktree();
  const commit = shop.commit(work, { 'mine.txt': 'mine' });
  await shop.add('A', 'a');
  await shop.ok(['claim'], work);
  expect(shop.git('branch', '--contains', commit)).toContain('mault/kept-');
});

test('a claim whose branch cannot be made is taken back', async () => {
  const shop = await project();
  shop.git('branch', 'feat');
  shop.git('branch', 'mault-task');
  await shop.add('A', 'a');
  expect(await shop.refusal(['claim'], shop.worktree())).toContain('git switch failed');
  expect((await shop.ok(['show', '1'])).state).toBe('open');
});

test('a session that resumes in the worktree keeps the claim alive', async () => {
  const shop = await project();
  const work = shop.worktree();
  const first = shop.session(work);
  await shop.add('A', 'a');
  await shop.ok(['claim'], work, first.env);
  await first.end();
  expect((await shop.ok(['show', '1'])).abandoned).toBe(true);
  setOwner(findCheckout(work), shop.session(work).id, true);
  expect((await shop.task(['claim'], shop.worktree())).code).toBe(3);
});

test('released work that is uncommitted is taken up where it lies', async () => {
  const shop = await project();
  const work = shop.worktree();
  await shop.add('A', 'a');
  await shop.add('B', 'b');
  await shop.ok(['claim', '2'], work);
  put(work, { 'b/draft': 'draft' });
  await shop.ok(['release'], work);
  expect((await shop.ok(['claim'], work)).id).toBe('2');
  expect(shop.gitIn(work, 'status', '--short')).toBe('?? b/');
});

test('a person who looks at a sent-back branch in the main checkout loses nothing', async () => {
  const shop = await project();
  const { id, branch, submitted, worktree } = await shop.ready('a', { 'a/one': '1\n' });
  shop.git('switch', '-q', branch);
  put(shop.root, { 'a/one': 'tried something\n' });
  await shop.ok(['reject', id]);
  await shop.ok(['claim'], worktree);
  expect(shop.gitIn(worktree, 'rev-parse', 'HEAD')).toBe(submitted.commit);
  expect(shop.git('status', '--short', '--branch', '-uno')).toBe('## HEAD (no branch)\n M a/one');
});

test.each([
  ['a locked index', (_shop, work) => put(findCheckout(work).gitDir, { 'index.lock': '' })],
  ['a rebase that stopped at a conflict', (shop, work) => expect(() => shop.gitIn(work, 'rebase', 'main')).toThrow()],
])('a worker that died with %s is taken over', async (_what, die) => {
  const shop = await project();
  const [a, b] = [shop.worktree(), shop.worktree()];
  await shop.add('A', 'a');
  await shop.ok(['claim'], a);
  shop.commit(a, { 'a/one': 'mine\n' });
  shop.moveBase({ 'a/one': 'theirs\n' });
  put(a, { 'a/draft': 'draft' });
  die(shop, a);
  rmSync(`${a}/.mault/current-task.json`);
  expect((await shop.task(['claim'], b)).stderr).toContain('Run git merge main');
  expect([taskFile(b).id, read(b, 'a/one'), read(a, 'a/draft')]).toEqual(['1', 'mine\n', 'draft']);
  expect(shop.gitIn(b, 'status', '--short')).toBe('');
});
