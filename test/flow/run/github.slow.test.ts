// start, run, status and audit with the queue on GitHub.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { project } from '../../support/project';
import { put, read } from '../../support/scratch';
import { DILIGENT, staged } from '../../support/stage';

describe('on GitHub', () => {
  test('a run goes down the chain, and outlives a request that fails', async () => {
    const shop = await project('github');
    const repo = staged(shop);
    put(repo.root, { '.mault/plan.md': 'Write a.txt\n' });
    const orchestrator = 'mault task add --title a.txt --zone a.txt && touch "$STAGE/planned"';
    repo.script({ ...DILIGENT, orchestrator, tester: `test -f a.txt && ${DILIGENT.tester}` });
    const failures = [
      { status: 400, body: { message: 'Hiccup' } },
      { status: 429, headers: { 'retry-after': '6' }, body: {} },
    ];
    shop.hub.intercept = () => (existsSync(join(repo.stage, 'planned')) ? failures.pop() : undefined);
    const { code, stdout, stderr } = await repo.mault(['run']);
    expect(code, stdout + stderr).toBe(0);
    expect(stdout).toMatch(/GitHub's rate limit is reached. Waiting until.*tried again: GitHub refused/s);
    const roles = repo.openings().map(({ record }) => record.role);
    expect(roles).toEqual(['orchestrator', 'worker', 'review', 'tester', 'compliance']);
    expect(shop.onBase('log', '-1', '--format=%s', 'main')).toBe('a.txt (#2)');
    expect(read(repo.root, '.mault/reports/audit.md')).toContain('1 merged task, no findings');
    expect(await repo.json(['status'])).toMatchObject({ queue: 'github', step: 'done', problems: [] });
  });

  test('what another clone merged is audited here, and reaches the tester', async () => {
    const shop = await project('github');
    const repo = staged(shop);
    const other = shop.clone();
    const work = shop.worktree(other);
    await shop.add('A', 'a');
    await shop.ok(['claim'], work);
    expect(await repo.json(['status'])).toMatchObject({ step: 'worker', tasks: [{ note: 'with work-2' }] });
    await shop.handIn(work, { 'a/one': '1\n' });
    await shop.ok(['merge', '1'], other);
    const audited = { receipt: 'unverified', zone: 'held', checks: 'held', findings: [] };
    expect(await repo.json(['audit'])).toMatchObject({ ok: true, tasks: [audited] });

    repo.script({ tester: 'test -f a/one' });
    put(repo.root, { 'a/one': 'mine' });
    const refused = await repo.mault(['start', 'tester']);
    expect([refused.code, refused.stderr]).toEqual([1, expect.stringContaining('lacks merged work')]);
    expect([read(repo.root, 'a/one'), repo.openings()]).toEqual(['mine', []]);
    repo.git('stash', '--include-untracked');
    expect((await repo.mault(['start', 'tester'])).code).toBe(0);
  });

  test('with no login, each command says so and no client opens', async () => {
    const repo = staged(await project('github'));
    for (const args of [['start', 'worker'], ['run'], ['status'], ['audit']]) {
      const { code, stdout, stderr } = await repo.mault(args, { env: { GH_TOKEN: 'wrong' } });
      expect([code, stdout + stderr]).toEqual([1, expect.stringMatching(/gh\s+auth\s+login/)]);
    }
    expect([repo.openings(), existsSync(repo.slot('a'))]).toEqual([[], false]);
  });
});
