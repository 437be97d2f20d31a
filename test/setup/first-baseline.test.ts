import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lines, project } from '../checks/support';
import { put } from '../support/scratch';

const BASELINE = 'docs/mault-baseline.jsonl';
const init = (repo) => repo.mault(['init', '--no-plugin']);

test('the first check after init passes, and what comes later fails', async () => {
  const repo = project({ 'src/old.ts': lines(700) });
  expect((await init(repo)).stdout).toContain(BASELINE);
  expect(await repo.check()).toMatchObject({ code: 0, found: [] });
  put(repo.root, { 'src/new.ts': lines(700, 'n') });
  expect(await repo.check()).toMatchObject({ code: 1, found: ['file-length src/new.ts'] });
  rmSync(join(repo.root, BASELINE));
  await init(repo);
  expect(existsSync(join(repo.root, BASELINE))).toBe(false);
});

test('uninstall takes back a baseline that was never committed', async () => {
  const repo = project({ 'src/old.ts': lines(700) });
  await init(repo);
  await repo.mault(['uninstall']);
  expect(repo.git('status', '--porcelain')).toBe('');
});

test.each([
  ['warnings alone stay in sight', { 'a.ts': 'let a: any;' }, false],
  [
    'a rulebook from before counts too',
    { 'a.ts': 'let a: any;', 'docs/mault.yaml': 'typeSafety: { severity: error }' },
    true,
  ],
  ['a broken rulebook does not stop init', { 'a.ts': lines(700), 'docs/mault.yaml': 'version: [' }, false],
])('%s', async (_, files, isRecorded) => {
  const repo = project(files);
  expect([(await init(repo)).code, existsSync(join(repo.root, BASELINE))]).toEqual([0, isRecorded]);
});
