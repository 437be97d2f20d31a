// What the benchmarks of the guard share: a scratch folder, an environment, and a repository of many files.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const ALL_GATES = 'version: 1\nlevel: full\ngates: { test: block, size: block, hardCoded: block }\n';

export const base = realpathSync(mkdtempSync(join(tmpdir(), 'mault-bench-')));
process.on('exit', () => rmSync(base, { recursive: true, force: true, maxRetries: 3 }));

// Built from nothing: NODE_EXTRA_CA_CERTS alone would add tens of milliseconds to every start.
export const env = { PATH: process.env.PATH, HOME: join(base, 'home') };
put(join(env.HOME, '.gitconfig'), '[user]\nname = Bench\nemail = bench@example.com\n[gc]\nauto = 0\n');
put(join(base, 'empty.cjs'), '');

export const git = (cwd, ...args) => execFileSync('git', args, { cwd, env, stdio: 'pipe' });
export const source = (count) =>
  Array.from({ length: count }, (_, at) => `export const value${at} = ${at};\n`).join('');
export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
export const machine = () =>
  `Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}, load ${loadavg()[0].toFixed(1)}`;

export function put(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** A repository of so many files and of `more`, in one commit. */
export function makeShop(main, files, more) {
  for (let at = 0; at < files; at++) put(join(main, `lib/part${at % (files / 100)}/file${at}.ts`), source(1));
  for (let at = 0; at < 10; at++) put(join(main, `src/cart/part${at}.ts`), source(60));
  put(join(main, 'test/cart/part0.test.ts'), "import '../../src/cart/part0';\n");
  put(join(main, '.gitignore'), '.mault/*\n!.mault/policy.yaml\n');
  for (const [path, text] of Object.entries(more)) put(join(main, path), text);
  git(main, 'init', '-qb', 'main');
  git(main, 'add', '.');
  git(main, 'commit', '-qm', 'Start');
}

/** Git reads again every file that is as young as its index. */
export function settle(checkout) {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100);
  git(checkout, 'status');
}

/** A worker's worktree with its task, made by hand. */
export function addWorker(main, own, zone = []) {
  git(main, 'worktree', 'add', '-qb', 'feat/101-cart', own);
  settle(own);
  const task = { id: '101', role: 'worker', zone: [...zone, 'src/cart/**', 'test/cart/**'], base: 'main' };
  put(join(own, '.mault/current-task.json'), JSON.stringify({ ...task, budget: { files: 10, loc: 400 } }));
}
