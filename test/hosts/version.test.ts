import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { stagedRepo } from '../support/stage';

test.each([[['start', 'worker']], [['run']]])('%j refuses an old client before it makes anything', async (args) => {
  const repo = stagedRepo({ '.mault/plan.md': '# Plan\n' });
  const { code, stderr } = await repo.mault(args, { env: { CLIENT_VERSION: '2.1.99 (Claude Code)' } });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/Claude Code 2\.1\.99 .*\n.*claude update/)]);
  expect([repo.openings(), existsSync(repo.slot('a'))]).toEqual([[], false]);
});

test.each([
  ['2.1.1000 (Claude Code)', false],
  ['1.0.0 of a wrapper\n3.0.0-beta.1 (Claude Code)', false],
  ['no version here', true],
])('start opens a client that says %j, with a warning: %s', async (CLIENT_VERSION, warns) => {
  const repo = stagedRepo();
  const { code, stderr } = await repo.mault(['start', 'planner'], { env: { CLIENT_VERSION } });
  expect([code, repo.openings().length, stderr.includes('names no version')]).toEqual([0, 1, warns]);
});
