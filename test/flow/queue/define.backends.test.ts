import { describe, expect, test } from 'vitest';
import { backend, project, taskFile } from '../../support/project';

describe(backend, () => {
  test('keeps all that a task is given, and adds no twin for a key', async () => {
    const shop = await project(backend);
    const first = await shop.add('First', 'a', '--seq', '2');
    const body = 'Sum them.\n\n```js\ntotal()\n```';
    const flags = ['--zone', './src/cart/', 'test\\cart\\**', '--zone', '!src/cart/gen', '--files', '5', '--loc', '0'];
    const more = [
      '--after',
      `#${first}`,
      '--body',
      body,
      '--check',
      'npm test',
      '--check',
      'echo "a: #b"',
      '--key',
      'k',
    ];
    const { id } = await shop.ok(['add', '--title', 'Cart totals', ...flags, ...more]);
    expect((await shop.ok(['add', '--title', 'Twin', '--zone', 'b', '--key', 'k'])).id).toBe(id);
    expect((await shop.ok(['list'])).slice(1)).toMatchObject([
      {
        id: '2',
        state: 'open',
        title: 'Cart totals',
        body,
        zone: ['src/cart', 'test/cart/**', '!src/cart/gen'],
        budget: { files: 5, loc: 0 },
        seq: 2,
        after: ['1'],
        checks: ['npm test', 'echo "a: #b"'],
        branch: 'feat/2-cart-totals',
        waitsFor: [{ reason: 'after', tasks: ['1'] }],
      },
    ]);
  });

  test('refuses a cycle, also through sequences', async () => {
    const shop = await project(backend);
    await shop.add('A', 'a');
    await shop.add('B', 'b', '--after', '1');
    await shop.add('C', 'c', '--seq', '2');
    expect(await shop.refusal(['edit', '1', '--after', '2'])).toContain('task 1 waits for task 2 waits for task 1');
    expect(await shop.refusal(['edit', '1', '--after', '1'])).toContain('cycle');
    expect(await shop.refusal(['edit', '1', '--after', '3'])).toContain('cycle');
    expect(await shop.refusal(['edit', '1', '--seq', '2'])).toContain('cycle');
    expect(await shop.refusal(['add', '--title', 'D', '--zone', 'd', '--seq', '1', '--after', '3'])).toContain('cycle');
    await shop.ok(['edit', '2', '--no-after', '--seq', '3', '--title', 'Later']);
    expect(await shop.ok(['show', '2'])).toMatchObject({ after: [], seq: 3, branch: 'feat/2-later' });
  });

  test('passes an edit on to the worker, unless the zone is taken', async () => {
    const shop = await project(backend);
    const [a, b] = [shop.worktree(), shop.worktree()];
    await shop.add('A', 'a', '--files', '1', '--loc', '9');
    await shop.add('B', 'b');
    await shop.ok(['claim'], a);
    await shop.ok(['claim'], b);
    expect(await shop.refusal(['edit', '1', '--zone', 'a', 'b/x'])).toContain('overlaps the zone of task 2');
    await shop.ok(['edit', '1', '--zone', 'a', 'c', '--files', '3', '--title', 'Other']);
    const edited = { zone: ['a', 'c'], budget: { files: 3, loc: 9 }, branch: 'feat/1-a' };
    expect(taskFile(a)).toMatchObject(edited);
    expect(await shop.ok(['show'], a)).toMatchObject(edited);
  });

  test('lets nothing wait for a cancelled task, until it is reopened', async () => {
    const shop = await project(backend);
    await shop.add('A', 'a');
    await shop.add('B', 'b', '--seq', '2', '--after', '1');
    await shop.ok(['edit', '1', '--cancel']);
    expect(await shop.ok(['list'])).toMatchObject([{ state: 'cancelled' }, { claimable: true }]);
    await shop.ok(['edit', '1', '--reopen']);
    expect(await shop.ok(['list'])).toMatchObject([{ state: 'open' }, { claimable: false }]);
  });
});
