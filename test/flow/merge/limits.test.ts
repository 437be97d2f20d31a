import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { project, taskFile } from '../../support/project';
import { put, read } from '../../support/scratch';

const files = { 'a/old.txt': 'some\nlines\n', 'b/old.txt': 'other\ntext\n' };
const forced = (path) => (shop, work) => {
  put(work, { [path]: '{}' });
  shop.gitIn(work, 'add', '-f', path);
};

test.each([
  ['a path outside the zone', ['a'], (_, work) => put(work, { 'b/new': '1' }), 'zone', 'b/new'],
  ['a rename out of it', ['a'], (shop, work) => shop.gitIn(work, 'mv', 'a/old.txt', 'c.txt'), 'zone', 'c.txt'],
  ['a rename into it', ['a'], (shop, work) => shop.gitIn(work, 'mv', 'b/old.txt', 'a/b.txt'), 'zone', 'b/old.txt'],
  ['the rulebook', ['**'], forced('docs/mault.yaml'), 'zone', 'docs/mault.yaml (guarded)'],
  ["mault's own state", ['**'], forced('.mault/sessions/x.json'), 'zone', '.mault/sessions/x.json (guarded)'],
  ['the plan', ['**'], forced('.mault/plan.md'), 'zone', '.mault/plan.md (guarded)'],
  ["the client's settings", ['**'], forced('.claude/settings.local.json'), 'zone', '(guarded)'],
  ['a line too many', ['a', '--loc', '1'], (_, work) => put(work, { 'a/new': '1\n2\n' }), 'budget', '2 lines of 1'],
  ['a file too many', ['a', '--files', '0'], (_, work) => put(work, { 'a/new': '' }), 'budget', '1 file of 0'],
])('%s is sent back, whatever the task file says', async (_what, terms, change, kind, words) => {
  const shop = await project('local', { files });
  const work = shop.worktree();
  await shop.add('A', ...terms);
  await shop.ok(['claim'], work);
  put(work, { '.mault/current-task.json': JSON.stringify({ ...taskFile(work), zone: ['**'], budget: {} }) });
  change(shop, work);
  await shop.handIn(work);
  const { code, stdout } = await shop.task(['merge', '1', '--json']);
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    state: 'needs-fix',
    failures: [{ kind, reason: expect.stringContaining(words) }],
  });
  expect(shop.git('rev-list', '--count', 'main')).toBe('1');
});

test('merges the commit that was submitted, not what its branch has gained since', async () => {
  const shop = await project();
  const { id, branch, worktree } = await shop.ready('a', { 'a/one': '1' });
  shop.gitIn(worktree, 'switch', '-q', branch);
  const later = shop.commit(worktree, { 'a/later': '2' });
  shop.gitIn(worktree, 'switch', '-q', '--detach');
  await shop.ok(['merge', id]);
  expect(shop.git('ls-files', 'a')).toBe('a/one');
  expect(shop.git('rev-parse', branch)).toBe(later);
});

test.each([
  ['an edit', { 'a/old.txt': 'mine' }],
  ['an untracked file', { 'a/new': 'mine' }],
  ['an ignored file', { 'a/new': 'mine', '.gitignore': 'new\n' }],
])("%s in the main checkout holds the merge up, which is not the task's failure", async (_what, mine) => {
  const shop = await project('local', { files });
  shop.git('config', 'merge.autoStash', 'true');
  const { id } = await shop.ready('a', { 'a/old.txt': 'changed', 'a/new': 'new' });
  put(shop.root, mine);
  const [path] = Object.keys(mine);
  expect(await shop.refusal(['merge', id])).toContain(path);
  expect(read(shop.root, path)).toBe('mine');
  expect(await shop.ok(['show', id])).toMatchObject({ state: 'ready', failures: [] });
  expect(shop.git('rev-list', '--count', 'main')).toBe('1');
  shop.git('stash', '--all', '--', path);
  await shop.ok(['merge', id]);
});

test('a main checkout on another branch is not touched, and git need not know its user', async () => {
  const shop = await project();
  const { id } = await shop.ready('a', { 'a/one': '1' });
  shop.moveBase({ 'new.txt': 'new' });
  shop.git('switch', '-qc', 'mine');
  shop.git('config', 'user.useConfigOnly', 'true');
  rmSync(`${shop.home}/.gitconfig`);
  await shop.ok(['merge', id]);
  expect(shop.git('log', '-1', '--format=%an %s', 'main')).toBe('Test Work');
  expect(shop.git('status', '--short', '--branch', '-uno')).toBe('## mine');
});

test.each([
  ['on the base too', 'exit 1', 'ready'],
  ['only with the work', 'test ! -f a/one', 'needs-fix'],
])('a set-up that fails %s (%s) leaves the task %s', async (_when, setup, state) => {
  const shop = await project('local', { policy: `checks: ["true"]\nworktrees: { setup: "${setup}" }` });
  const { id } = await shop.ready('a', { 'a/one': '1' });
  expect(await shop.refusal(['merge', id])).toContain('the set-up command');
  expect((await shop.ok(['show', id])).state).toBe(state);
});

test('a check that hangs is ended, and sends the task back', async () => {
  const shop = await project('local', { policy: 'checks: [sleep 600]\ncheckTimeout: 1' });
  const { id } = await shop.ready('a', { 'a/one': '1' });
  expect(await shop.refusal(['merge', id])).toContain('hung');
});

test('a title reaches git log as text', async () => {
  const shop = await project();
  const { id } = await shop.ready('a', { 'a/one': '1' }, '--title', 'Red \u001b[31m');
  await shop.ok(['merge', id]);
  expect(shop.git('log', '-1', '--format=%s')).toBe('Red \\u001b[31m');
});
