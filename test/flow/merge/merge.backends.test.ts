import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { backend, project } from '../../support/project';
import { put, read } from '../../support/scratch';

describe(`${backend}: a merge`, () => {
  test('squashes, keeps the evidence, and leaves uncommitted work alone', async () => {
    const policy = 'checks: [test -f installed -a -f a/one -a -f new.txt]\nworktrees: { setup: touch installed }';
    const shop = await project(backend, { policy });
    const { id, submitted, branch } = await shop.ready('a', { 'a/one': '1\n2\n' }, '--loc', '2', '--check', 'true');
    const next = await shop.add('Next', 'a', '--seq', '2');
    const before = shop.moveBase({ 'new.txt': 'new\n' });
    put(shop.root, { 'README.md': 'staged\n' });
    shop.git('add', 'README.md');
    put(shop.root, { 'README.md': 'unstaged\n', 'notes.txt': 'mine' });
    const { state, merged } = await shop.ok(['merge', id]);
    expect(state).toBe('done');
    expect(shop.onBase('log', '-1', '--format=%H %P', 'main')).toBe(`${merged.commit} ${before}`);
    expect(shop.onBase('log', '-1', '--format=%b', 'main')).toContain(`Mault-Receipt: ${submitted.receipt}`);
    expect(merged).toMatchObject({ receipt: submitted.receipt, files: 1, lines: 2, zoneHeld: true, budgetHeld: true });
    expect(merged.checks).toMatchObject([{ exitCode: 0 }, { command: 'true', exitCode: 0 }]);
    expect(['a/one', 'README.md', 'notes.txt'].map((name) => read(shop.root, name))).toEqual([
      '1\n2\n',
      'unstaged\n',
      'mine',
    ]);
    expect(shop.git('show', ':README.md')).toBe('staged');
    expect(shop.onBase('branch', '--list', branch)).toBe('');
    expect(readdirSync(shop.env.TMPDIR)).toEqual([]);
    expect((await shop.ok(['show', next])).claimable).toBe(true);
    expect(await shop.refusal(['merge', id])).toContain('merged already');
  });

  test('sends a conflict back, and merges once that is settled', async () => {
    const shop = await project(backend);
    const { id, worktree } = await shop.ready('a', { 'a/one': 'mine\n' });
    const tip = shop.moveBase({ 'a/one': 'theirs\n' });
    expect(await shop.refusal(['merge', id])).toContain('conflicts with main in a/one');
    expect(shop.onBase('rev-parse', 'main')).toBe(tip);
    expect((await shop.task(['claim'], worktree)).stdout).toContain('CONFLICT');
    expect(() => shop.gitIn(worktree, 'merge', 'main')).toThrow();
    await shop.handIn(worktree, { 'a/one': 'both\n' });
    await shop.ok(['merge', id]);
    expect(shop.onBase('show', 'main:a/one')).toBe('both');
  });

  test('escalates at the third failure, which frees the zone', async () => {
    const shop = await project(backend, { policy: "checks: ['! (cat a/one && test -f new.txt)']" });
    const { id, worktree } = await shop.ready('a', { 'a/one': 'the output\n' });
    const other = await shop.add('Same zone', 'a');
    const tip = shop.moveBase({ 'new.txt': 'breaks it only when merged' });
    expect(await shop.refusal(['merge', id])).toContain('the output');
    for (const reason of [['--reason', 'Name it better'], []]) {
      expect((await shop.ok(['claim'], worktree)).id).toBe(id);
      await shop.handIn(worktree);
      await shop.ok(['reject', id, ...reason]);
    }
    const task = await shop.ok(['show', id]);
    expect(task).toMatchObject({
      state: 'escalated',
      failures: [{ kind: 'checks' }, { reason: 'Name it better' }, {}],
    });
    expect(shop.onBase('rev-parse', 'main')).toBe(tip);
    expect((await shop.ok(['claim'], worktree)).id).toBe(other);
    await shop.ok(['edit', id, '--reopen']);
    expect(await shop.ok(['show', id])).toMatchObject({ state: 'open', strikes: 0, waitsFor: [{ reason: 'zone' }] });
  });
});

describe(`${backend}: the base`, () => {
  test('gets two merges at once only if they pass together', async () => {
    const shop = await project(backend, { policy: 'checks: [test ! -f a/one -o ! -f b/one]' });
    const tasks = [await shop.ready('a', { 'a/one': '1' }), await shop.ready('b', { 'b/one': '1' })];
    const places = [shop.root, backend === 'github' ? shop.clone() : shop.root];
    const results = await Promise.all(tasks.map(({ id }, at) => shop.task(['merge', id], places[at])));
    expect(results.map(({ code }) => code).sort()).toEqual([0, 1]);
    expect((await shop.ok(['list'])).map(({ state }) => state).sort()).toEqual(['done', 'needs-fix']);
    expect(shop.onBase('rev-list', '--count', 'main')).toBe('2');
  });

  test('is tested again when it moves during the checks', async () => {
    const shop = await project(backend, { policy: 'checks: [sh "$HOME/check"]' });
    const push = backend === 'github' ? '&& git push -q origin main' : '';
    const move = `cd ${shop.root} && touch moved && git add moved && git commit -qm Moved ${push}`;
    put(shop.home, { check: `echo run >> "$HOME/runs"; test -f moved || (${move})` });
    await shop.ok(['merge', (await shop.ready('a', { 'a/one': '1' })).id]);
    expect(read(shop.home, 'runs')).toBe('run\nrun\n');
    expect(shop.onBase('log', '--format=%s', 'main')).toMatch(/^Work.*\nMoved\nStart$/);
  });

  test('gains no commit from a task that changed nothing', async () => {
    const shop = await project(backend);
    const { id } = await shop.ready('a', {});
    expect(await shop.ok(['merge', id])).toMatchObject({ state: 'done', merged: { files: 0 } });
    expect(shop.onBase('rev-list', '--count', 'main')).toBe('1');
  });
});
