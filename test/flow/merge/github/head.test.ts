import { execFileSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { isWorkPlusBase } from '../../../../src/flow/merge/github/head';
import { findCheckout } from '../../../../src/git/layout';
import { put, scratchRepo } from '../../../support/scratch';

test.each(['2.38 or later', 'older'])('a head is the work plus the base, or it is not, with git %s', (version) => {
  const lines = (first, last) => `${first}\n${'same\n'.repeat(9)}${last}\n`;
  const { root, base, git } = scratchRepo({ shared: lines('a', 'z') });
  const commit = (files) => {
    put(root, files);
    git('add', '-A');
    git('commit', '--allow-empty', '-qm', 'Step');
    return git('rev-parse', 'HEAD');
  };
  git('switch', '-qc', 'work');
  const work = commit({ shared: lines('work', 'z'), binary: Buffer.from([0, 255, 1]) });
  const retriggered = commit({});
  git('switch', '-q', 'main');
  commit({ shared: lines('a', 'base') });
  git('switch', '-q', 'work');
  git('merge', '-q', '--no-edit', 'main');
  const [updated, more] = [git('rev-parse', 'HEAD'), commit({ extra: '1' })];
  git('switch', '-q', 'main');
  const baseTip = commit({ later: '1' });
  if (version === 'older') {
    const real = execFileSync('sh', ['-c', 'command -v git'], { encoding: 'utf8' }).trim();
    // It takes three trees, and the option for the first of them.
    const refusal = 'echo "fatal: unknown rev $4" >&2 && exit 128';
    put(base, { 'old/git': `#!/bin/sh\n[ "$3" = merge-tree ] && ${refusal}\nexec ${real} "$@"\n` });
    chmodSync(`${base}/old/git`, 0o755);
    vi.stubEnv('PATH', `${base}/old:${process.env.PATH}`);
    onTestFinished(() => vi.unstubAllEnvs());
  }
  const heads = [work, retriggered, updated, more, baseTip];
  const verdicts = heads.map((head) => isWorkPlusBase(findCheckout(root), work, head, baseTip));
  expect(verdicts).toEqual([true, true, true, false, false]);
});
