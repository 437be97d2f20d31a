import { describe, expect, test } from 'vitest';
import { backend, project, taskFile } from '../../support/project';

describe(backend, () => {
  test('a grant reaches the worker, the log and the merge, but not into a zone that is out', async () => {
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
