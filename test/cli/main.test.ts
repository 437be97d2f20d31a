import { expect, test } from 'vitest';
import { read } from '../support/scratch';
import { DILIGENT, stagedRepo } from '../support/stage';

test('every command that the help lists answers to its name, and a slip is corrected', async () => {
  const { mault } = stagedRepo();
  const names = (await mault(['--help'])).stdout.match(/(?<=^ {2})[a-z][\w-]+/gm).filter((name) => name !== 'help');
  expect(names.length).toBeGreaterThan(20);
  for (const name of names) expect((await mault([name, '--help'])).stdout).toContain(`Usage: mault ${name}`);
  expect(await mault(['staus'])).toMatchObject({ code: 1, stderr: expect.stringContaining('Did you mean status?') });
});

test('with a process of its own for each command, a task goes from added to audited', async () => {
  const repo = stagedRepo({ '.mault/policy.yaml': 'checks: [test -f a.txt]' });
  repo.script(DILIGENT, { fresh: true });
  for (const [line, code, said] of [
    ['task add --title a.txt --zone a.txt', 0, 'a.txt'],
    ['start worker', 0, 'MAULT-TASK-1'],
    ['task merge 2', 1, 'no task 2'],
    ['run', 0, 'All is merged, tested and audited'],
    ['task list --json', 0, '"state": "done"'],
    ['log', 0, 'receipt'],
    ['check --json', 0, '"findings"'],
  ]) {
    const { stdout, stderr, ...result } = await repo.mault(line.split(' '), { fresh: true });
    expect([result.code, stdout + stderr], line).toEqual([code, expect.stringContaining(said)]);
  }
  expect(read(repo.root, 'a.txt')).toMatch(/^worker-/);
});
