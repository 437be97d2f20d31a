// What is read from git's files must be what git itself says.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { commitOf, defaultBranch } from '../../src/git/base';
import { resolveRef } from '../../src/git/ref-files';
import { worktreeRoots } from '../../src/git/worktrees';
import { attempt } from '../../src/support/attempt';
import { scratchRepo } from '../support/scratch';

describe.each(['loose', 'packed'])('with %s refs', (form) => {
  const { base, root, git, gitIn } = scratchRepo();
  const [late, early, gone] = ['z', 'a b', 'gone'].map((name) => join(base, name));
  git('worktree', 'add', '-qb', 'feat/1.x', late);
  for (const path of [early, gone]) git('worktree', 'add', '-q', '--detach', path);
  rmSync(gone, { recursive: true });
  gitIn(late, 'commit', '--allow-empty', '-qm', 'More');
  git('update-ref', 'refs/remotes/origin/trunk', 'feat/1.x');
  git('symbolic-ref', 'refs/remotes/origin/HEAD', 'refs/remotes/origin/trunk');
  git('tag', '-am', 'One', 'v1');
  if (form === 'packed') git('pack-refs', '--all');

  test.each([
    ...['HEAD', 'main', 'refs/tags/v1', 'refs/remotes/origin/HEAD', 'refs/remotes/other/main'],
    ...['main', 'feat', 'feat/1.x', 'feat/1.x~1', 'main/x', 'none', '../../HEAD'].map((name) => `refs/heads/${name}`),
  ])('%s', (ref) => {
    for (const cwd of [late, early])
      expect(commitOf(cwd, ref)).toBe(attempt(() => gitIn(cwd, 'rev-parse', '-q', '--verify', `${ref}^{commit}`)));
  });

  test('the files answer only for what they hold', () => {
    const answers = ['HEAD', 'refs/heads/none'].map((ref) => resolveRef(root, ref));
    expect(answers).toEqual(form === 'loose' ? [{ commit: git('rev-parse', 'HEAD') }, {}] : [undefined, undefined]);
  });

  test('the default branch', () => {
    expect(['origin', 'other'].map((remote) => defaultBranch(late, remote))).toEqual(['trunk', undefined]);
  });

  test('the worktrees that are on disk', () => {
    for (const cwd of [root, late]) expect(worktreeRoots(cwd)).toEqual([root, early, late]);
  });
});
