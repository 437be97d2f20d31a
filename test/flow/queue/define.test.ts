import { expect, test } from 'vitest';
import { branchName } from '../../../src/flow/queue/branch-name';
import { project } from '../../support/project';
import { claimed, finish } from '../../support/work';

test('says what is wrong with what was typed', async () => {
  const shop = await project();
  const cases = [
    [['add', '--title', 'A'], '--zone'],
    [['add', '--title', ' ', '--zone', 'a'], 'a title must have'],
    [['add', '--title', 'A', '--zone', '../other'], 'is not a zone'],
    [['add', '--title', 'A', '--zone', ''], 'is not a zone'],
    [['add', '--title', 'A', '--zone', '!a'], 'holds no path'],
    [['add', '--title', 'A', '--zone', 'a', '--loc', '-1'], 'whole number'],
    [['add', '--title', 'A', '--zone', 'a', '--seq', '1.5'], 'whole number'],
    [['add', '--title', 'A', '--zone', 'a', '--after', '7'], 'there is no task 7'],
    [['show', '../../policy'], 'there is no task'],
    [['edit', '1'], 'nothing to change'],
    [['cancel', '1'], 'cancelled or reopened by mault task edit'],
  ];
  for (const [args, words] of cases) expect(await shop.refusal(args)).toContain(words);
  expect(await shop.ok(['list'])).toEqual([]);
});

test('names the paths of a zone that are not there', async () => {
  const shop = await project('local', { files: { 'index.js': '' } });
  const { stderr } = await shop.task(['add', '--title', 'A', '--zone', 'index.js', 'indx.js']);
  expect(stderr).toBe('Not there yet: indx.js\n');
});

test('a second submit says that the task is submitted', async () => {
  const shop = await project();
  const { id, worktree } = await claimed(shop, 'a');
  await finish(shop, worktree, { a: '1' });
  expect(await shop.refusal(['submit'], worktree)).toContain(`task ${id} is submitted already`);
});

test('prints a title as text', async () => {
  const shop = await project();
  await shop.add('Red \u001b[31m\nline', 'a', '--body', 'Bell \u0007');
  expect((await shop.task(['list'])).stdout).toBe('1  open       seq 1  Red \\u001b[31m line\n');
  expect((await shop.task(['show', '1'])).stdout).toContain('Bell \\u0007');
});

test.each([
  ['Crème brûlée: 2× faster!', 'feat/7-creme-brulee-2-faster'],
  ['--force $(touch x) ../a.lock', 'feat/7-force-touch-x-a-lock'],
  ['购物车', 'feat/7-task'],
  ['abc '.repeat(30), `feat/7${'-abc'.repeat(10)}`],
])('the branch for %j is %s', (title, branch) => {
  expect(branchName('7', title)).toBe(branch);
});
