// What the starter rulebook says of real projects: its findings today, and the recent commits that it would refuse.
// Usage: node bench/noise.mjs COMMITS REPOSITORY...   Prints one line of JSON for each. The repositories are only read.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const MAULT = fileURLToPath(new URL('../bin/mault', import.meta.url));
const load = (name) => createRequire(import.meta.url)(`../dist/${name}.cjs`);
const CODE = /\.(?:[cm]?[jt]sx?|vue|svelte|astro|py|go|rs|java|kt|cs|rb|php|swift|c|cc|cpp|h)$/;
const [commits, ...repositories] = process.argv.slice(2);

for (const repository of repositories) {
  const home = mkdtempSync(join(tmpdir(), 'mault-noise-'));
  const root = join(home, 'project');
  const options = { cwd: root, env: { PATH: process.env.PATH, HOME: home }, encoding: 'utf8', maxBuffer: 2 ** 30 };
  const git = (...args) => execFileSync('git', args, options);
  const mault = (...args) => spawnSync(process.execPath, [MAULT, ...args], options).stdout;
  execFileSync('git', ['clone', '-qs', resolve(repository), root]);
  mault('init', '--no-plugin');
  rmSync(join(root, 'docs/mault-baseline.jsonl'), { force: true });
  const starter = readFileSync(join(root, 'docs/mault.yaml'), 'utf8');
  const { findings } = JSON.parse(mault('check', '--json'));
  const lines = git('grep', '-Ic', '')
    .split('\n')
    .map((line) => line.split(/:(?=\d+$)/))
    .reduce((sum, [file, count]) => sum + (CODE.test(file) ? Number(count) : 0), 0);
  const head = git('rev-parse', '--short=10', 'HEAD').trim();
  const history = commitsOfCode(git);
  const refused = history.flatMap((commit) => refusalsOf(commit, { git, mault, root, starter }));
  console.log(JSON.stringify({ repository, head, lines, commits: history.length, refused, findings }));
  rmSync(home, { recursive: true });
}

/** The latest commits, merges aside, that add or change code. */
function commitsOfCode(git) {
  if (Number(commits) === 0) return [];
  const log = git('log', '--no-merges', '-M', '--name-status', '--format=%x00%h', `-${commits * 10}`);
  return log
    .split('\0')
    .map((entry) => entry.trim().split(/\n+/))
    .map(([id, ...changes]) => ({ id, files: changes.map((line) => line.split('\t')) }))
    .map(({ id, files }) => ({ id, files: files.filter((file) => file[0] !== 'D' && CODE.test(file.at(-1))) }))
    .filter(({ files }) => files.length > 0)
    .slice(0, Number(commits));
}

/** Each file's change is put to the size gate as one edit. Where it refuses or sees a new error, --since is asked too. */
function refusalsOf({ id, files }, { git, mault, root, starter }) {
  const gates = { test: 'off', size: 'block', hardCoded: 'off' };
  const rulebook = { ...load('rulebook').parseRulebook(starter, 'docs/mault.yaml'), gates, level: 'gentle' };
  const texts = textsOf(
    files.flatMap(([, from, file = from]) => [`${id}^:${from}`, `${id}:${file}`]),
    root,
  );
  const edits = files.map(([, from, file = from], at) => {
    return { root, file, before: texts[2 * at], after: texts[2 * at + 1], mayWrite: () => true };
  });
  const gate = edits
    .flatMap((edit) => load('gates').gateBeforeEdit(rulebook, edit))
    .filter(({ mode }) => mode === 'block');
  const isOfSize = ({ rule }) => /^file-|^function-length/.test(rule);
  if (gate.length === 0 && !edits.some((edit) => load('gates').gateAfterEdit(rulebook, edit).some(isOfSize))) return [];
  git('checkout', '-qf', id);
  const since = JSON.parse(mault('check', '--json', '--since', `${id}^`)).findings.filter(
    ({ severity }) => severity === 'error',
  );
  const facts = { gate: gate.map(({ fact }) => fact), since: since.map(({ file, message }) => `${file}: ${message}`) };
  return gate.length + since.length > 0 ? [{ commit: id, ...facts }] : [];
}

/** Undefined for an object that does not exist. */
function textsOf(names, cwd) {
  const output = execFileSync('git', ['cat-file', '--batch'], {
    cwd,
    input: `${names.join('\n')}\n`,
    maxBuffer: 2 ** 30,
  });
  let at = 0;
  return names.map(() => {
    const start = output.indexOf('\n', at) + 1;
    const size = / blob (\d+)\n$/.exec(output.toString('utf8', at, start))?.[1];
    at = size === undefined ? start : start + Number(size) + 1;
    return size === undefined ? undefined : output.toString('utf8', start, at - 1);
  });
}
