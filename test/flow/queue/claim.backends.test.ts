import { existsSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { findCheckout } from '../../../src/git/layout';
import { receiptPaths } from '../../../src/state/receipts';
import { backend, project, taskFile } from '../../support/project';
import { put, read } from '../../support/scratch';

describe(`${backend}: claiming`, () => {
  test('checks the branch out from the current base, and changes nothing when repeated', async () => {
    const shop = await project(backend);
    const work = shop.worktree();
    await shop.add('Cart totals', 'src/cart/**', '--files', '5', '--check', 'true');
    await shop.add('Other', 'b');
    const tip = shop.moveBase({ 'new.txt': 'new\n' });
    expect(await shop.ok(['claim'], work)).toMatchObject({ id: '1', state: 'claimed', holder: { worktree: work } });
    expect(shop.gitIn(work, 'rev-parse', 'HEAD', '--abbrev-ref', 'HEAD')).toBe(`${tip}\nfeat/1-cart-totals`);
    expect(shop.gitIn(work, 'status', '--porcelain')).toBe('');
    const terms = { zone: ['src/cart/**'], budget: { files: 5 }, base: 'main', checks: ['true'] };
    const named = { version: 1, role: 'worker', id: '1', title: 'Cart totals', branch: 'feat/1-cart-totals' };
    expect(taskFile(work)).toEqual({ ...named, ...terms });
    put(work, { 'src/cart/a.ts': 'draft' });
    expect((await shop.ok(['claim'], work)).id).toBe('1');
    expect(await shop.refusal(['claim', '2'], work)).toContain('holds task 1');
    expect(read(work, 'src/cart/a.ts')).toBe('draft');
  });

  test('gives out sent-back work first, and says what the rest waits for', async () => {
    const shop = await project(backend);
    await shop.add('Late', 'late', '--seq', '2');
    await shop.add('Wide', 'src/**');
    await shop.add('Narrow', 'src/cart/**');
    await shop.add('Docs', 'docs', '--after', '2');
    await shop.add('Free', 'free');
    const [a, b, c] = [shop.worktree(), shop.worktree(), shop.worktree()];
    expect((await shop.ok(['claim'], a)).id).toBe('2');
    await shop.handIn(a, { 'src/a.ts': 'a\n' });
    expect((await shop.task(['claim', '3'], b)).code).toBe(3);
    await shop.ok(['reject', '2']);
    expect((await shop.ok(['claim'], b)).id).toBe('2');
    expect(read(b, 'src/a.ts')).toBe('a\n');
    expect((await shop.ok(['claim'], a)).id).toBe('5');
    const { code, stdout } = await shop.task(['claim'], c);
    expect(code).toBe(3);
    expect(stdout).toContain('Late  (waits for sequence 1 (tasks 2, 3, 4 and 1 more))');
    expect(stdout).toContain('Narrow  (waits for the zone of task 2)');
    expect(stdout).toContain('Docs  (waits for task 2)');
  });

  test('keeps the commits of a task that is released', async () => {
    const shop = await project(backend);
    const [a, b] = [shop.worktree(), shop.worktree()];
    await shop.add('A', 'a');
    await shop.ok(['claim'], a);
    const commit = shop.commit(a, { 'a/one': '1\n' });
    expect(await shop.refusal(['release', '1'], b)).toContain(`is now claimed by ${a}`);
    expect((await shop.ok(['release'], a)).state).toBe('open');
    expect(existsSync(`${a}/.mault/current-task.json`)).toBe(false);
    await shop.ok(['claim'], b);
    expect(shop.gitIn(b, 'rev-parse', 'HEAD')).toBe(commit);
  });
});

describe(`${backend}: taking over`, () => {
  test("takes a dead session's task with all its work, and brings that up to the base", async () => {
    const shop = await project(backend);
    const [a, b] = [shop.worktree(), shop.worktree()];
    const session = shop.session(a);
    await shop.add('A', 'a');
    expect((await shop.ok(['claim'], a, session.env)).holder.session).toBe(session.id);
    const commit = shop.commit(a, { 'a/one': '1\n' });
    put(a, { 'a/one': 'changed\n', 'a/two': '2\n' });
    shop.moveBase({ 'new.txt': 'new\n' });
    expect((await shop.task(['claim'], b)).code).toBe(3);
    await session.end();
    await shop.ok(['claim'], b);
    expect(shop.gitIn(b, 'rev-list', 'HEAD')).toContain(commit);
    expect(['a/one', 'a/two', 'new.txt'].map((name) => read(b, name))).toEqual(['changed\n', '2\n', 'new\n']);
    expect(read(a, 'a/two')).toBe('2\n');
    expect(shop.gitIn(a, 'status', '--short', '--branch')).toBe('## HEAD (no branch)');
    shop.receipt(a);
    expect(await shop.refusal(['submit'], a)).toContain('is now claimed by');
  });

  test('holds a claim without a session for as long as its worktree has the task', async () => {
    const shop = await project(backend);
    const [a, b, c] = [shop.worktree(), shop.worktree(), shop.worktree()];
    await shop.add('A', 'a');
    await shop.ok(['claim'], a);
    const commit = shop.commit(a, { 'a/one': '1\n' });
    expect((await shop.task(['claim'], b)).code).toBe(3);
    rmSync(a, { recursive: true });
    await shop.ok(['claim'], b);
    rmSync(`${b}/.mault/current-task.json`);
    await shop.ok(['claim'], c);
    expect(shop.gitIn(c, 'rev-parse', 'HEAD')).toBe(commit);
  });

  test('submits only committed work that a genuine receipt covers, and frees the worktree', async () => {
    const shop = await project(backend);
    const work = shop.worktree();
    await shop.add('A', 'a');
    expect(await shop.refusal(['submit'], work)).toContain('holds no task');
    await shop.ok(['claim'], work);
    shop.commit(work, { 'a/one': '1\n' });
    shop.receipt(work, { status: 'blocked' });
    shop.receipt(work, { task: '9' });
    shop.receipt(work);
    const forged = receiptPaths(findCheckout(work)).at(-1);
    put('/', { [forged]: read(forged).replace('Did it', 'Did more') });
    expect(await shop.refusal(['submit'], work)).toContain('has no receipt');
    shop.receipt(work);
    put(work, { 'a/two': '2\n' });
    expect(await shop.refusal(['submit'], work)).toContain('uncommitted changes to a/two');
    const commit = shop.commit(work);
    expect(await shop.refusal(['submit'], work)).toContain('has changed since its last receipt');
    shop.receipt(work);
    expect(await shop.ok(['submit'], work)).toMatchObject({ state: 'ready', submitted: { commit } });
    expect(shop.gitIn(work, 'branch', '--show-current')).toBe('');
    expect(existsSync(`${work}/.mault/current-task.json`)).toBe(false);
  });
});
