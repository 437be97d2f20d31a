import { expect, test } from 'vitest';
import { put } from '../../support/scratch';
import { stagedRepo, until } from '../../support/stage';
import { bystander, fateOf, ON_MACOS } from '../../support/system/fake';

/** A run on macOS has crashed, and the ids of the run and of its worker have since gone to a stranger. */
async function crashedRun(birth) {
  const [repo, stranger] = [stagedRepo(), await bystander()];
  Object.assign(repo.env, ON_MACOS);
  await repo.addTask('a.txt', 'a.txt');
  const { pid } = stranger;
  const clients = [{ session: 'worker-gone', role: 'worker', pid, birth }];
  const run = { version: 1, pid, birth: 'at1000', since: new Date().toISOString(), round: 1, spentUsd: 0, clients };
  put(repo.root, { '.mault/run.json': JSON.stringify(run) });
  return { repo, stranger };
}

test('a resumed run does not wait for a stranger with the id of its client', async () => {
  const { repo, stranger } = await crashedRun('at1000');
  const run = repo.background(['run']);
  await until(() => repo.openings().length > 0 || run.child.exitCode !== null);
  run.child.kill('SIGTERM');
  await run.ended;
  expect(repo.openings()[0]?.record.birth, run.output).toMatch(/^at\d+$/);
  expect(await fateOf(stranger)).toBe('SIGHUP');
});

test('an interrupted run does not signal a client that it cannot verify', async () => {
  const { repo, stranger } = await crashedRun(undefined);
  const run = repo.background(['run']);
  await until(() => run.output.includes('Taking over') || run.child.exitCode !== null);
  run.child.kill('SIGTERM');
  expect(await run.ended, run.output).toBe(143);
  expect(await fateOf(stranger)).toBe('SIGHUP');
});
