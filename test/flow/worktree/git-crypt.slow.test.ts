import { execFileSync, spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { stagedRepo } from '../../support/stage';
import { commitFiles, lands } from '../../support/work';

test.skipIf(spawnSync('git-crypt', ['--version']).status !== 0)('git-crypt finds its key', async () => {
  const repo = stagedRepo({ '.mault/policy.yaml': 'checks: [grep -q plain hidden.txt]' });
  execFileSync('git-crypt', ['init'], { cwd: repo.root, env: repo.env, stdio: 'ignore' });
  commitFiles(repo, { '.gitattributes': 'hidden.txt filter=git-crypt diff=git-crypt\n', 'hidden.txt': 'plain\n' });
  await lands(repo, 'hidden.txt');
  expect(repo.git('cat-file', 'blob', 'main:hidden.txt')).toContain('GITCRYPT');
});
