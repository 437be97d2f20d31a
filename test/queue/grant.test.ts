import { describe, expect, test } from 'vitest';
import { takenAway, widened } from '../../src/policy/wish';
import { BACKENDS, project, taskFile } from './support/project';

describe.each(BACKENDS)('$backend', ({ backend, skip }) => {
  test.skipIf(skip)('a grant reaches the worker, the log and the merge, but not into a zone that is out', async () => {
    const shop = await project(backend);
    const [own, other] = [shop.worktree(), shop.worktree()];
    for (const zone of ['src/cart', 'src/auth']) await shop.add('Work', zone);
    await shop.ok(['claim', '1'], own);
    await shop.ok(['claim', '2'], other);

    expect(await shop.refusal(['edit', '1', '--add-zone', 'docs', 'src/auth/a.ts'])).toMatch(/a\.ts .*task 2/);
    await shop.ok(['edit', '1', '--add-zone', './docs/a.md', '--files', '3']);
    expect(taskFile(own)).toMatchObject({ zone: ['src/cart', 'docs/a.md'], budget: { files: 3 } });
    expect((await shop.mault(['log'])).stdout).toContain('granted by a person: docs/a.md; a budget of 3 files');
    await shop.handIn(own, { 'docs/a.md': 'a\n' });
    expect(await shop.ok(['merge', '1'])).toMatchObject({
      state: 'done',
      grants: [{ at: expect.any(String), by: {}, zone: ['docs/a.md'], budget: { files: 3 } }],
    });
  });
});

test('an edit says what it took away, and a grant refuses what no zone opens', async () => {
  const shop = await project();
  await shop.add('Work', 'src/cart');
  expect((await shop.task(['edit', '1', '--zone', 'docs'])).stdout).toContain('Taken away: src/cart.');
  expect(await shop.refusal(['edit', '1', '--add-zone', '.mault/policy.yaml'])).toContain('guarded');
});

test.each([
  [['a', 'b'], ['b'], ['a']],
  [['a/x.ts', 'a/b/**'], ['a'], []],
  [['a'], ['a/b'], ['a']],
  [['a'], ['a', '!a/b', '!c'], ['a/b']],
  [['a', '!a/b'], ['a', '!a/b', 'c'], []],
])('replacing %j by %j takes away %j', (before, after, lost) => {
  expect(takenAway(before, after)).toEqual(lost);
});

test('what a zone leaves out is granted whole or not at all', () => {
  const room = { zone: ['src', '!src/gen/**'] };
  expect(widened(room, { zone: ['src/gen'] }).zone).toEqual(['src', 'src/gen']);
  expect(() => widened(room, { zone: ['src/gen/api.ts'] })).toThrow('leaves out src/gen/**');
});
