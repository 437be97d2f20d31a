import { expect, test } from 'vitest';
import { takenAway, widened } from '../../../src/policy/wish';
import { project } from '../../support/project';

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
