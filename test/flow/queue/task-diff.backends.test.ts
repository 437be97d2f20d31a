import { expect, test } from 'vitest';
import { backend, project } from '../../support/project';
import { put } from '../../support/scratch';

test("a task's diff is its own work, from the claim to the merge", async () => {
  const shop = await project(backend, { files: { 'cart/old.ts': 'a\nb\nc\n', 'cart/gone.ts': 'x\n' } });
  const id = await shop.add('Cart', 'cart');
  const diff = async (cwd = shop.root) => (await shop.ok(['show', id, '--diff'], cwd)).diff;
  expect(await diff()).toEqual({ changes: [] });

  const elsewhere = backend === 'github' ? shop.clone() : shop.root;
  const worktree = shop.worktree();
  await shop.ok(['claim', id], worktree);
  shop.gitIn(worktree, 'mv', 'cart/old.ts', 'cart/moved.ts');
  shop.gitIn(worktree, 'rm', '-q', 'cart/gone.ts');
  shop.commit(worktree);
  put(worktree, { 'cart/new.ts': 'uncommitted \u001b[2J\n' });
  shop.moveBase({ 'other.ts': "someone else's\n" });
  const changes = [
    { path: 'cart/gone.ts', kind: 'delete', added: 0, removed: 1 },
    { path: 'cart/moved.ts', from: 'cart/old.ts', kind: 'rename', added: 0, removed: 0 },
    { path: 'cart/new.ts', kind: 'create', added: 1, removed: 0 },
  ];
  const claimed = await diff();
  expect(claimed.changes).toEqual(changes);
  expect(shop.git('show', `${claimed.to}:cart/new.ts`)).toContain('uncommitted');
  expect((await shop.task(['show', id, '--diff'])).stdout).toContain('+uncommitted \\u001b[2J');

  await shop.handIn(worktree);
  expect((await diff(elsewhere)).changes).toEqual(changes);
  await shop.ok(['merge', id]);
  expect((await diff(elsewhere)).changes).toEqual(changes);
});
