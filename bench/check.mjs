// Times mault check on a made-up project. Usage: node bench/check.mjs [files]
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { base, env, makeProject, pathOf, root, typescript, write } from './large-project.mjs';

const FILES = Number(process.argv[2] ?? 10_000);
const MAULT = fileURLToPath(new URL('../bin/mault', import.meta.url));
const GATES = fileURLToPath(new URL('../dist/gates.cjs', import.meta.url));
const RULES = fileURLToPath(new URL('../dist/rulebook.cjs', import.meta.url));

function measure(label, args) {
  const [probe, usage] = [join(base, 'probe.cjs'), join(base, 'usage.json')];
  writeFileSync(
    probe,
    `process.on('exit', () => require('fs').writeFileSync(${JSON.stringify(usage)}, JSON.stringify(process.resourceUsage())))`,
  );
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ['-r', probe, ...args], {
    cwd: root,
    env,
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${label} failed: ${stderr}`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(readFileSync(usage, 'utf8'));
  const figures = `${seconds.toFixed(2)} s, ${((userCPUTime + systemCPUTime) / 1e6).toFixed(2)} s CPU, ${Math.round(maxRSS / 1024)} MB`;
  console.log(`${label.padEnd(36)}${figures.padEnd(34)}${stdout.trim().split('\n').at(-1)}`);
}

/** One call of the gates before an edit, in a process of its own, with the rulebook cached as a hook has it. */
function gateScript(file) {
  const rulebook = execFileSync(process.execPath, [
    '-p',
    `JSON.stringify(require(process.argv[1]).parseRulebook('', ''))`,
    RULES,
  ]);
  const edit = JSON.stringify({ root, file, before: '', after: typescript(0, 0) });
  return `const found = require(${JSON.stringify(GATES)}).gateBeforeEdit(${rulebook}, { ...${edit}, mayWrite: () => true });
    console.log(found.length + ' found')`;
}

try {
  const megabytes = (makeProject(FILES) / 1e6).toFixed(1);
  console.log(
    `${FILES} files (one in five Python), ${megabytes} MB; ${availableParallelism()} cores, Node ${process.version}`,
  );
  measure('check (nothing is cached)', [MAULT, 'check']);
  measure('check --level full', [MAULT, 'check', '--level', 'full']);
  for (let n = 0; n < 10; n++) appendFileSync(join(root, pathOf(n)), "fetch('https://new.example.com')\n");
  measure('check --since, ten changed files', [MAULT, 'check', '--since', 'HEAD']);
  write('tests/area1/part1/unit1.test.ts', '');
  measure('node alone', ['-e', '']);
  measure('gates, a source with a test', ['-e', gateScript(pathOf(1))]);
  measure('gates, a source with none', ['-e', gateScript(pathOf(2))]);
} finally {
  rmSync(base, { recursive: true, force: true });
}
