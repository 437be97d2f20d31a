// On a machine whose bubblewrap does not work, as in most containers.
import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { put, read } from '../support/scratch';
import { stagedRepo } from '../support/stage';

function without(policy) {
  const repo = stagedRepo(policy ? { '.mault/policy.yaml': `version: 1\n${policy}\n` } : {});
  put(repo.stage, { bwrap: '#!/bin/sh\necho "bwrap: No permissions to create new namespace" >&2; exit 1\n' });
  chmodSync(join(repo.stage, 'bwrap'), 0o755);
  return repo;
}

const verdictOfDoctor = async (repo) => (await repo.json(['doctor'])).checks.find(({ check }) => check === 'sandbox');

test('walls that are required stop start and run before anything is made, and doctor fails', async () => {
  const repo = without('sandbox: true');
  await repo.addTask('Work', 'src/**');
  for (const args of [['start', 'worker'], ['run']]) {
    const { code, stderr } = await repo.mault(args);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/asks for walls, but .*sandbox: \{ required: false \}/s)]);
  }
  expect([repo.openings(), existsSync(repo.slot('a'))]).toEqual([[], false]);
  expect((await verdictOfDoctor(repo)).status).toBe('failed');
});

test('with required: false a session opens without them, and says so', async () => {
  const repo = without('sandbox: { required: false }\nworktrees: { setup: "true" }');
  const { code, stderr } = await repo.mault(['start', 'worker']);
  expect([code, stderr]).toEqual([0, expect.stringContaining("without the sandbox's walls")]);
  expect(JSON.stringify(repo.openings())).not.toContain('SHELL_PREFIX');
});

test('init leaves them off', async () => {
  const repo = without('');
  await repo.mault(['init', '--no-plugin']);
  expect(read(repo.root, '.mault/policy.yaml')).toMatch(/^# sandbox: true$/m);
});
