// The queue as managed sessions and CI meet it.
import { expect, test } from 'vitest';
import { taskFindings } from '../../../src/cli/commands/check/task-findings';
import { escalate } from '../../../src/flow/queue/for-hooks';
import { findCheckout } from '../../../src/git/layout';
import { loadPolicy } from '../../../src/state/policy-file';
import { readSession } from '../../../src/state/sessions';
import { project } from '../../support/project';
import { put } from '../../support/scratch';

test('each role takes only its own steps, and its session notes them', async () => {
  const shop = await project();
  const work = shop.worktree();
  const [lead, worker, review] = [
    shop.session(shop.root, 'orchestrator'),
    shop.session(work),
    shop.session(shop.root, 'review'),
  ];
  const add = ['add', '--title', 'A', '--zone', 'a'];
  expect(await shop.refusal(add, work, worker.env)).toContain('worker may not');
  await shop.ok(add, shop.root, lead.env);
  expect(await shop.refusal(['edit', '1', '--cancel'], shop.root, lead.env)).toContain('a person or the supervisor');
  expect(await shop.refusal(['claim'], work, review.env)).toContain('review may not');
  await shop.ok(['claim'], work, worker.env);
  expect(await shop.refusal(['release', '--force'], work, worker.env)).toContain('a person or the supervisor');
  shop.commit(work, { 'a/one': '1\n' });
  expect((await shop.mault(['receipt', '--summary', 'Did it'], { cwd: work, env: worker.env })).code).toBe(0);
  await shop.ok(['submit'], work, worker.env);
  expect(await shop.refusal(['merge', '1'], work, worker.env)).toContain('worker may not');
  const { merged } = await shop.ok(['merge', '1'], shop.root, review.env);
  expect(merged.by).toEqual({ session: review.id, role: 'review' });
  const checkout = findCheckout(shop.root);
  expect(readSession(checkout, lead.id).steps).toEqual(['added task 1']);
  expect(readSession(checkout, review.id).merges).toEqual([{ commit: merged.commit }]);
});

test("a blocked receipt escalates its own task, and nobody else's", async () => {
  const shop = await project();
  const [a, b] = [shop.worktree(), shop.worktree()];
  const blocked = (cwd, id) => escalate(findCheckout(cwd), loadPolicy(findCheckout(cwd)), id, 'needs src/auth');
  await shop.add('A', 'a');
  await shop.ok(['claim'], a);
  await blocked(a, '99');
  await blocked(b, '1');
  await shop.add('B', 'b');
  put(b, { '.mault/current-task.json': '{ "role": "worker", "id": "2", "title": "Written by hand" }' });
  await blocked(b, '2');
  expect((await shop.ok(['show', '2'])).state).toBe('open');
  expect((await shop.ok(['show', '1'])).state).toBe('claimed');
  await blocked(a, '1');
  expect(await shop.ok(['show', '1'])).toMatchObject({ state: 'escalated', escalation: { reason: 'needs src/auth' } });
});

test("check --since holds a task's branch to its zone and budget", async () => {
  const shop = await project();
  const work = shop.worktree();
  const found = async (cwd) =>
    (await taskFindings(findCheckout(cwd), 'main')).map(({ rule, file }) => `${rule} ${file}`);
  await shop.add('A', 'a', '--loc', '2');
  await shop.ok(['claim'], work);
  shop.commit(work, { 'a/one': '1\n2\n' });
  shop.moveBase({ 'new.txt': "not the task's" });
  expect(await found(work)).toEqual([]);
  put(work, { 'b/two': '3\n' });
  expect(await found(work)).toEqual(['task-zone b/two', 'task-budget a/one']);
  const { branch } = await shop.handIn(work);
  expect(await found(work)).toEqual([]);
  shop.gitIn(work, 'switch', '-q', branch);
  expect(await found(work)).toEqual(['task-zone b/two', 'task-budget a/one']);
});
