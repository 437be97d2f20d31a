import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isRunning } from '../../../src/support/processes';
import { put, run, scratchFolder } from '../scratch';
import { runReused } from './pool';

test('a script cannot tell a reused process from a new one', async () => {
  const cwd = scratchFolder();
  put(cwd, {
    'script.cjs': `
      const { argv, env, ppid } = process;
      const seen = [argv.slice(2), process.cwd(), { ...env }, ppid, globalThis.left, process.listenerCount('SIGHUP')];
      console.log(JSON.stringify([...seen, require('node:fs').readFileSync(0, 'utf8')]));
      globalThis.left = env.LEFT = 'over';
      process.on('SIGHUP', () => {});
      setTimeout(() => {
        require('node:child_process').execSync('echo child >&2', { stdio: 'inherit' });
        if (argv[2] === 'dies') process.kill(process.pid, 'SIGKILL');
        process.exitCode = argv[2] === 'fails' ? 3 : undefined;
      }, 0);`,
  });
  for (const word of ['fails', 'passes', 'dies', 'passes']) {
    const [argv, options] = [[join(cwd, 'script.cjs'), word], { cwd, env: { [word]: '1' }, input: word }];
    expect(await runReused(argv, options)).toEqual(await run([process.execPath, ...argv], options));
  }
});

test('the id of a run is alive while it lasts, and no longer', async () => {
  const cwd = scratchFolder();
  put(cwd, { 'id.cjs': "require('node:child_process').execSync(`kill -0 ${process.pid}`); console.log(process.pid)" });
  const { code, stdout } = await runReused([join(cwd, 'id.cjs')], { cwd, env: {} });
  expect([code, isRunning(Number(stdout))]).toEqual([0, false]);
});
