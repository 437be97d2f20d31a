// Node takes longer to start than most commands and hooks take to run, so tests reuse its processes: see runner.cjs.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** FRESH_PROCESSES=1 gives every command and hook a process of its own. */
export const REUSES = process.platform !== 'win32' && !process.env.FRESH_PROCESSES;

/** What a run makes is thrown away after it: optimising or keeping it would only cost. */
const V8_FLAGS = '--no-opt --no-flush-bytecode --single-threaded-gc --min-semi-space-size=32 --max-semi-space-size=32';

/** Kept on the process, which outlives a test file's modules. */
const IDLE = Symbol.for('idle runners');
process[IDLE] ??= [];
const idle = process[IDLE];

/** Node reads some variables only as it starts. */
export function canReuse(env) {
  return REUSES && !Object.keys(env).some((name) => /^(NODE_|LC_|LANG$)/.test(name));
}

function startRunner(streams) {
  const line = `exec "$0" ${V8_FLAGS} "$1" <"$2" >>"$3" 2>>"$4"`;
  const child = spawn('/bin/sh', ['-c', line, process.execPath, join(__dirname, 'runner.cjs'), ...streams], {
    env: { PATH: process.env.PATH },
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  child.unref();
  child.channel.unref();
  return child;
}

/** As `run([process.execPath, ...argv], options)`. Runs that overlap get a process each. */
export async function runReused(argv, { cwd, env, input = '', ids = {}, signal = undefined }) {
  const folder = mkdtempSync(join(tmpdir(), 'mault-test-streams-'));
  const streams = ['in', 'out', 'err'].map((name) => join(folder, name));
  for (const [at, path] of streams.entries()) writeFileSync(path, at === 0 ? input : '');
  const runner = idle.pop() ?? startRunner(streams);
  const over = new AbortController();
  runner.send({ argv, cwd, env, streams, ...ids });
  signal?.addEventListener('abort', () => runner.kill(), over);
  const [code] = await Promise.race(['message', 'exit'].map((event) => once(runner, event, over)));
  over.abort();
  if (!runner.killed && runner.exitCode === null && runner.signalCode === null) idle.push(runner);
  const [stdout, stderr] = streams.slice(1).map((path) => readFileSync(path, 'utf8'));
  rmSync(folder, { recursive: true });
  return { stdout, stderr, code };
}
