// How long ten merges take in a project whose set-up installs packages: a copy of this repository's own node_modules.
// Usage: node bench/merge.mjs [path of another bin/mault, to compare with]. Run npm run build first.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const MERGES = 10;
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const [bin = here('../bin/mault')] = process.argv.slice(2);
const base = realpathSync(mkdtempSync(join(tmpdir(), 'mault-bench-')));
const [root, work] = [join(base, 'shop'), join(base, 'work')];
const env = { PATH: process.env.PATH, HOME: base, GIT_CONFIG_NOSYSTEM: '1', PACKAGES: here('../node_modules') };
const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, env, stdio: 'pipe', encoding: 'utf8' });
const mault = (cwd, ...args) => run(cwd, process.execPath, bin, ...args);

function commit(cwd, files) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  run(cwd, 'git', 'add', '-A');
  run(cwd, 'git', 'commit', '-qm', 'Work');
}

try {
  writeFileSync(join(base, '.gitconfig'), '[user]\nname = Bench\nemail = bench@example.com\n');
  mkdirSync(join(root, '.mault'), { recursive: true });
  run(root, 'git', 'init', '-qb', 'main');
  const setup = 'echo >> $HOME/setups && cp -R "$PACKAGES" node_modules';
  const policy = `checks: ["true"]\nworktrees: { setup: ${JSON.stringify(setup)} }\n`;
  commit(root, { '.gitignore': 'node_modules\n', '.mault/policy.yaml': policy, 'package-lock.json': '{}' });
  run(root, 'git', 'worktree', 'add', '-q', '--detach', work);
  const times = Array.from({ length: MERGES }, (_, at) => {
    mault(root, 'task', 'add', '--title', 'Task', '--zone', `part-${at}`);
    mault(work, 'task', 'claim');
    commit(work, { [`part-${at}`]: 'text\n' });
    mault(work, 'receipt', '--summary', 'Done');
    mault(work, 'task', 'submit');
    const start = performance.now();
    mault(root, 'task', 'merge', String(at + 1));
    return (performance.now() - start) / 1000;
  });
  const files = run(base, 'find', env.PACKAGES, '-type', 'f').split('\n').length - 1;
  const total = times.reduce((sum, time) => sum + time);
  const setups = readFileSync(join(base, 'setups'), 'utf8').length;
  console.log(`${MERGES} merges, with ${files} installed files: ${total.toFixed(1)} s, and ${setups} set-ups`);
  console.log(
    `the first ${times[0].toFixed(2)} s, the median ${times.toSorted((a, b) => a - b)[MERGES >> 1].toFixed(2)} s`,
  );
} finally {
  rmSync(base, { recursive: true, force: true });
}
