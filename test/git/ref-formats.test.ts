import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkoutAt, currentBranch, operationUnderWay } from '../../src/git/layout';
import { commitsSince, hasSwitchedSince, headMovedAt, headStamp } from '../../src/git/reflog';
import { refsStamp } from '../../src/git/refs';
import { isAtLeast } from '../../src/support/versions';
import { put, scratchFolder, scratchRepo } from '../support/scratch';

const HAS_REFTABLE = isAtLeast(/\d.*/.exec(execFileSync('git', ['--version']).toString())[0], '2.45');

/** What a repository with no ref files shows of itself. Git goes on answering from the real one. */
function withoutRefFiles(checkout) {
  const gitDir = scratchFolder();
  put(gitDir, { HEAD: 'ref: refs/heads/.invalid\n' });
  for (const name of ['rebase-merge', 'MERGE_HEAD'].filter((name) => existsSync(join(checkout.gitDir, name))))
    cpSync(join(checkout.gitDir, name), join(gitDir, name), { recursive: true });
  return { ...checkout, gitDir, commonDir: gitDir };
}

describe.each(['files', 'no files', ...(HAS_REFTABLE ? ['reftable'] : [])])('with refs in %s', (format) => {
  /** A worktree on the branch `work`, which conflicts with main. */
  function worktree() {
    const { base, gitIn } = scratchRepo();
    const [main, root] = [join(base, 'main'), join(base, 'work')];
    gitIn(base, 'init', '-qb', 'main', ...(format === 'reftable' ? ['--ref-format=reftable'] : []), main);
    const commit = (text, cwd = root, ...flags) => {
      put(cwd, { 'a.txt': text });
      gitIn(cwd, 'add', '.');
      gitIn(cwd, 'commit', '-qm', `Write: ${text}`, ...flags);
      return gitIn(cwd, 'rev-parse', 'HEAD');
    };
    const first = commit('first', main);
    gitIn(main, 'worktree', 'add', '-qb', 'work', root);
    commit('theirs', main);
    const look = () => (format === 'no files' ? withoutRefFiles(checkoutAt(root)) : checkoutAt(root));
    return { main, root, first, commit, look, git: (...args) => gitIn(root, ...args) };
  }

  test('the commits of a call are found, each with what it replaced', () => {
    const { root, first, commit, look } = worktree();
    const since = Date.now() - 20;
    const [one, two] = [commit('one'), commit('two', root, '--amend')];
    expect(commitsSince(look(), since)).toEqual([
      { from: first, to: one },
      { from: one, to: two },
    ]);
    expect(commitsSince(look(), Date.now() + 2000)).toEqual([]);
    expect(headMovedAt(look())).toBeGreaterThanOrEqual(since);
  });

  test.each([
    ['rebase', 'main'],
    ['merge', 'main'],
    ['cherry-pick', 'main'],
    ['revert', 'HEAD~'],
  ])('a %s that has stopped is seen, and so is its branch', (operation, target) => {
    const { commit, look, git } = worktree();
    for (const text of ['one', 'two']) commit(text);
    expect(operationUnderWay(look())).toBeUndefined();
    expect(() => git(operation, target)).toThrow();
    expect([operationUnderWay(look()), currentBranch(look())]).toEqual([operation, 'work']);
  });

  test('a switch is dated', () => {
    const { look, git } = worktree();
    const since = Date.now() - 20;
    git('switch', '-qc', 'other');
    expect([hasSwitchedSince(look(), since), hasSwitchedSince(look(), Date.now() + 2000)]).toEqual([true, false]);
  });

  test('the stamps follow a commit, the base and a switch', () => {
    const { main, commit, look, git } = worktree();
    const stamps = [
      [() => headStamp(look()), () => commit('one')],
      [() => refsStamp(look(), ['refs/heads/main']), () => commit('more', main)],
      [() => refsStamp(look(), ['refs/heads/main']), () => git('switch', '-q', '--detach')],
    ];
    for (const [stamp, change] of stamps) {
      const before = stamp();
      expect(stamp()).toBe(before);
      change();
      expect(stamp()).not.toBe(before);
    }
    expect(currentBranch(look())).toBeUndefined();
  });
});
