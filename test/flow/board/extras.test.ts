import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { gatherBoard } from '../../../src/flow/board/board';
import { findCheckout } from '../../../src/git/layout';
import { writeReceipt } from '../../../src/state/receipts';
import { project } from '../../support/project';
import { put } from '../../support/scratch';

const boardOf = (shop) => gatherBoard(findCheckout(shop.root));

test("the roles are the chain, then the others, the team's own among them", async () => {
  const { roles } = await boardOf(await project('local', { policy: 'roles: { scribe: { about: writes docs } }' }));
  expect(roles.map(({ name, inChain }) => (inChain ? name : `(${name})`)).join(' ')).toBe(
    'planner orchestrator worker review tester compliance (supervisor) (scribe)',
  );
  expect(roles.at(-1).about).toBe('writes docs');
});

test('a role has finished with its receipt, though its window is still open', async () => {
  const shop = await project();
  const { id } = shop.session(shop.root, 'orchestrator');
  await shop.add('Cart', 'cart');
  expect((await boardOf(shop)).onward).toEqual({ step: 'orchestrator', next: expect.stringMatching(/^once/) });
  writeReceipt(findCheckout(shop.root), {
    ...{ version: 1, status: 'done', task: null, role: 'orchestrator', session: id, commit: null, fingerprint: null },
    ...{ files: 0, lines: 0, checks: [], postMergeChecks: [], summary: 'One task', token: 'T' },
    time: new Date().toISOString(),
  });
  expect(await boardOf(shop)).toMatchObject({
    step: 'orchestrator',
    onward: { step: 'worker', start: 'worker' },
    finished: [{ role: 'orchestrator', summary: 'One task' }],
  });
});

test('a worker has finished once it has submitted, and each step shows in what is watched', async () => {
  const shop = await project();
  const worktree = shop.worktree();
  const session = shop.session(worktree);
  const stampOf = ({ watch }) => watch.paths.map((path) => statSync(path, { throwIfNoEntry: false })?.ctimeMs).join();
  let board = await boardOf(shop);
  const step = async (move) => {
    const before = stampOf(board);
    await move();
    const after = stampOf(board);
    expect(after).not.toBe(before);
    board = await boardOf(shop);
    expect(stampOf(board), 'looking is no change').toBe(after);
  };
  await step(() => shop.add('Cart', 'cart'));
  await step(() => shop.ok(['claim'], worktree, session.env));
  expect(board.watch.pids).toEqual([board.agents[0].pid]);
  const client = shop.client(worktree, session);
  for (const file of ['cart/a.ts', 'cart/b.ts']) await step(() => client.write(file, 'one\n'));
  expect(board.agents[0].task.used).toEqual({ files: 2, loc: 2 });
  shop.commit(worktree);
  await step(() => shop.receipt(worktree, { session: session.id }));
  expect(board.finished).toEqual([]);
  await step(() => shop.ok(['submit'], worktree, session.env));
  expect(board).toMatchObject({ finished: [{ task: '1', summary: 'Did it' }], onward: { start: 'review' } });
  await step(() => put(shop.root, { '.mault/plan.md': 'Plan' }));
  expect(board.watch.everyMs).toBeUndefined();
});

test('a hold is off the board as soon as a grant has met it, and the guard agrees', async () => {
  const shop = await project();
  const worktree = shop.worktree();
  const session = shop.session(worktree);
  await shop.add('Cart', 'cart', '--loc', '5');
  await shop.ok(['claim'], worktree, session.env);
  const client = shop.client(worktree, session);
  const holdsAfter = async (...edit) => {
    await shop.ok(['edit', '1', ...edit]);
    return (await boardOf(shop)).holds.map(({ kind, paths }) => `${kind} ${paths}`);
  };
  await client.script('echo > a.txt; echo > b.txt');
  expect(await holdsAfter('--add-zone', 'a.txt')).toEqual(['stray b.txt']);
  expect(await holdsAfter('--add-zone', 'b.txt')).toEqual([]);
  expect((await client.script('seq 20 > a.txt')).ran).toBe(true);
  expect(await holdsAfter('--loc', '6')).toEqual(['budget ']);
  expect(await holdsAfter('--loc', '30')).toEqual([]);
  expect((await client.askWrite('cart/a.ts')).code).toBe(0);
});
