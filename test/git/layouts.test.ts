// Repositories of other shapes than ours: bare ones, other remotes, other branches.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { baseBranch } from '../../src/git/base';
import { findCheckout } from '../../src/git/layout';
import { loadPolicy } from '../../src/state/policy-file';
import { project } from '../support/project';
import { put, scratchRepo } from '../support/scratch';
import { DILIGENT, staged } from '../support/stage';
import { claimed, commitFiles, finish } from '../support/work';

test.each(['.bare', '.git', '../shop.git'])(
  'a bare repository in %s takes a queue to merged, from any of its folders',
  async (folder) => {
    const repo = staged(scratchRepo({ 'README.md': '' }));
    const top = join(repo.base, 'top');
    repo.git('clone', '-q', '--bare', '.', join(top, folder));
    if (folder === '.bare') put(top, { '.git': 'gitdir: ./.bare\n' });
    const [main, side] = [join(top, 'main'), join(top, 'side')];
    repo.gitIn(join(top, folder), 'worktree', 'add', '-qb', 'side', side);
    repo.gitIn(side, 'worktree', 'add', '-q', main, 'main');
    await repo.mault(['init', '--no-plugin'], { cwd: side });
    commitFiles(repo, {}, main);
    await repo.mault(['task', 'add', '--title', 'a.txt', '--zone', 'a.txt'], {
      cwd: folder === '../shop.git' ? side : top,
    });
    repo.script(DILIGENT);
    const { code, stdout, stderr } = await repo.mault(['run'], { cwd: main });
    expect(code, stdout + stderr).toBe(0);
    expect([existsSync(join(main, 'a.txt')), repo.gitIn(main, 'status', '--porcelain')]).toEqual([true, '']);
    repo.gitIn(main, 'switch', '-qc', 'elsewhere');
    expect(findCheckout(side).main).toBe(main);
  },
);

test.each(['refs/heads/feat', 'refs/remotes/origin/feat'])('a task merges beside %s', async (ref) => {
  const shop = await project();
  shop.git('update-ref', ref, 'HEAD');
  const { id, worktree } = await claimed(shop, 'a');
  expect((await finish(shop, worktree, { a: '1' })).branch).toBe('mault-task/1-work');
  expect((await shop.ok(['merge', id])).state).toBe('done');
});

describe('the base', () => {
  function cloneOf(remote, policy = '') {
    const repo = scratchRepo({ '.mault/policy.yaml': policy });
    repo.git('switch', '-qc', 'develop');
    const clone = join(repo.base, 'clone');
    repo.git('clone', '-q', '--origin', remote, '.', clone);
    repo.gitIn(clone, 'branch', '-q', 'main', `${remote}/main`);
    return { repo, clone };
  }

  test.each([
    ['origin', '', 'develop'],
    ['upstream', '', 'develop'],
    ['gitlab', 'protectedBranches: [main, master]', 'develop'],
    ['gitlab', 'protectedBranches: [release]', 'develop'],
    ['origin', 'protectedBranches: [main, develop]', 'main'],
    ['upstream', 'base: main', 'main'],
  ])('with the remote %s and the policy "%s" is %s', (remote, text, base) => {
    const { clone } = cloneOf(remote, text);
    const policy = loadPolicy(findCheckout(clone));
    expect([policy.queue.remote, baseBranch(clone, policy)]).toEqual([remote, base]);
  });

  test('is asked of the remote by init where the clone does not know it, and gets a local branch', async () => {
    const { repo, clone } = cloneOf('upstream');
    repo.gitIn(clone, 'remote', 'set-head', 'upstream', '--delete');
    repo.gitIn(clone, 'switch', '-q', 'main');
    repo.gitIn(clone, 'branch', '-qD', 'develop');
    repo.gitIn(clone, 'rm', '-q', '.mault/policy.yaml');
    await repo.mault(['init', '--no-plugin'], { cwd: clone });
    await repo.mault(['task', 'add', '--title', 'A', '--zone', 'a'], { cwd: clone });
    repo.gitIn(clone, 'worktree', 'add', '-q', '--detach', '../work');
    const { stdout } = await repo.mault(['task', 'claim', '--json'], { cwd: join(repo.base, 'work') });
    expect(JSON.parse(stdout).base).toBe('develop');
  });

  test('is said to be behind its upstream, fetched or not', async () => {
    const { repo, clone } = cloneOf('upstream');
    const stage = staged(repo);
    const said = async (args, cwd = clone) => Object.values(await repo.mault(args, { cwd })).join('\n');
    expect(await said(['start', 'worker'])).not.toContain('behind');
    commitFiles(repo, { 'new.txt': '' });
    expect(await said(['start', 'worker'])).toContain('develop is behind upstream/develop');
    repo.gitIn(clone, 'fetch', '-q');
    await said(['task', 'add', '--title', 'a', '--zone', 'a']);
    stage.script(DILIGENT);
    for (const command of [['doctor'], ['run']])
      expect(await said(command)).toContain('develop is 1 commit behind upstream/develop');
  });
});

test('the squash keeps sign-offs and co-authors, each once', async () => {
  const shop = await project();
  const { id, worktree } = await claimed(shop, 'a');
  const coAuthor = 'Co-authored-by: Other <other@example.com>';
  for (const message of [`One\n\n${coAuthor}\nReviewed-by: X`, `Two\n\n${coAuthor}`])
    shop.gitIn(worktree, 'commit', '--allow-empty', '-sqm', message);
  shop.git('commit', '--allow-empty', '-qm', 'Base\n\nSigned-off-by: Base <base@example.com>');
  shop.gitIn(worktree, 'merge', '-q', '--no-edit', 'main');
  await shop.handIn(worktree, { a: '1' });
  await shop.ok(['merge', id]);
  const trailers = shop.git('log', '-1', '--format=%(trailers)').split('\n');
  expect(trailers.slice(2)).toEqual([coAuthor, 'Signed-off-by: Test <test@example.com>']);
});
