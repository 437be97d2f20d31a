// Scratch repositories with an environment built from nothing: no test touches a real home or login.
import childProcess, { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterAll } from 'vitest';
import { canReuse, REUSES, runReused } from './reuse/pool';
import { writeShim } from './reuse/shim';

export const ROOT = resolve(__dirname, '../..');
export const MAULT = join(ROOT, 'bin/mault');

/** Upkeep after each commit would be one more process. */
const GIT_CONFIG = '[user]\nname = Test\nemail = test@example.com\n[maintenance]\nauto = false\n';

const made = [];
afterAll(() => {
  for (const folder of made.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});

/** Removed when the test file ends. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'mault-test-')));
  made.push(folder);
  return folder;
}

/** Holds the `mault` that the shell scripts of tests run. */
export const BIN = REUSES ? scratchFolder() : dirname(MAULT);
if (REUSES) await writeShim(BIN, MAULT);

export function put(root, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
}

export function read(...parts) {
  return readFileSync(join(...parts), 'utf8');
}

export function run(argv, { cwd, env, input = '' }) {
  return new Promise((done, fail) => {
    const child = spawn(argv[0], argv.slice(1), { cwd, env });
    const result = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr']) {
      child[stream].setEncoding('utf8').on('data', (data) => {
        result[stream] += data;
      });
    }
    child.on('error', fail).on('close', (code) => done({ ...result, code }));
    child.stdin.on('error', () => {}).end(input);
  });
}

/** Runs `bin/mault` or a script in hooks/, in a reused process where that makes no difference. */
export function runScript(argv, options) {
  return canReuse(options.env) && !options.fresh ? runReused(argv, options) : run([process.execPath, ...argv], options);
}

function runGit(args, options) {
  const { error, status, stdout, stderr } = childProcess.spawnSync('git', args, { ...options, encoding: 'utf8' });
  if (status !== 0) throw Object.assign(error ?? new Error(`git ${args.join(' ')}\n${stderr}`), { stdout, stderr });
  return stdout.trimEnd();
}

/** A repository on `main` that holds `files` in one commit, beside a throwaway home. */
export function scratchRepo(files = {}, { commit = true } = {}) {
  const base = scratchFolder();
  const [root, home] = [join(base, 'shop'), join(base, 'home')];
  const env = { PATH: process.env.PATH, HOME: home, GIT_CONFIG_NOSYSTEM: '1' };
  const gitIn = (cwd, ...args) => runGit(args, { cwd, env });
  const git = (...args) => gitIn(root, ...args);
  put(home, { '.gitconfig': GIT_CONFIG });
  mkdirSync(root);
  put(root, files);
  // The template's sample hooks would be most of the files to write and delete.
  git('init', '-qb', 'main', '--template=');
  put(root, { '.git/info/exclude': '' });
  mkdirSync(join(root, '.git/hooks'));
  if (commit) {
    git('add', '-A');
    git('commit', '--allow-empty', '-qm', 'Start');
  }
  /** Runs the built command: `mault(['task', 'list'], { cwd, env, input })`. With `fresh`, in a new process. */
  const mault = (args, options = {}) =>
    runScript([MAULT, ...args], { cwd: root, ...options, env: { ...env, ...options.env } });
  return { base, root, home, env, git, gitIn, mault };
}
