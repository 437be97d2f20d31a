// Times mault lsp from an edit to its findings, on a made-up project. Usage: node bench/lsp.mjs [files]
import { execFileSync, spawn } from 'node:child_process';
import { appendFileSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createProtocolConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { base, env, git, isPython, makeProject, pathOf, RULEBOOK, root, write } from './large-project.mjs';

const FILES = Number(process.argv[2] ?? 10_000);
const MAULT = fileURLToPath(new URL('../bin/mault', import.meta.url));
const GOAL_MS = 300;
const EDITS = 30;
/** The longer pauses let the thorough pass begin, so that some edits meet it. */
const PAUSES_MS = [30, 80, 450, 150, 600, 30, 1200, 80, 3100, 30];
const [SOURCES, TESTS, SKILLS] = [0.78, 0.2, 0.02].map((share) => Math.round(FILES * share));

const testOf = (n) => pathOf(n).replace(/^src/, 'test').replace(/\.ts$/, '.test.ts');
const skillOf = (n) => `.claude/skills/report-${n}/SKILL.md`;
const tested = Array.from({ length: SOURCES }, (_, n) => n)
  .filter((n) => !isPython(n) && n % 2 === 0)
  .slice(0, TESTS);

/** Every detector is on, and a committed baseline accepts what there is, with commits after it. */
function prepare() {
  makeProject(SOURCES);
  write('docs/mault.yaml', `${RULEBOOK}level: full\n`);
  for (const n of tested)
    write(testOf(n), `import { total${n}x0 } from '../../../${pathOf(n)}';\n\ntotal${n}x0([], 1);\n`);
  for (let n = 0; n < SKILLS; n++)
    write(
      skillOf(n),
      `---\nname: report-${n}\ndescription: Sums account ${n}. Use when asked about a${n} or b${n}.\n---\n\nSum it.\n`,
    );
  execFileSync(process.execPath, [MAULT, 'check', '--baseline'], { cwd: root, env, stdio: 'ignore' });
  git('add', '-A');
  git('commit', '-qm', 'Accept');
  for (let commit = 0; commit < 10; commit++) {
    for (let n = 0; n < 10; n++) appendFileSync(join(root, pathOf(101 + 50 * n)), `// Change ${commit}\n`);
    git('commit', '-qam', 'Change');
  }
}

async function startServer() {
  const child = spawn(process.execPath, [MAULT, 'lsp'], { env, stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createProtocolConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  let waiting;
  connection.onNotification('textDocument/publishDiagnostics', (params) => waiting?.(params));
  connection.onRequest(() => null);
  connection.listen();
  const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
  await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: pathToFileURL(root).href,
    capabilities,
  });
  await connection.sendNotification('initialized', {});
  let version = 0;
  /** Milliseconds until this version's diagnostics have `rule`, or lack it. */
  const send = (method, file, text, rule, isExpected) =>
    new Promise((resolve, reject) => {
      const [uri, started] = [pathToFileURL(join(root, file)).href, performance.now()];
      const textDocument = { uri, version: ++version, languageId: '', text: method === 'didOpen' ? text : undefined };
      const timer = setTimeout(
        () => reject(new Error(`${file}: ${rule} never ${isExpected ? 'came' : 'went'}`)),
        120_000,
      );
      waiting = (params) => {
        if (params.uri !== uri || params.version !== version) return;
        if (params.diagnostics.some(({ code }) => code === rule) !== isExpected) return;
        clearTimeout(timer);
        resolve(performance.now() - started);
      };
      connection.sendNotification(`textDocument/${method}`, { textDocument, contentChanges: [{ text }] });
    });
  return { child, connection, send };
}

/** Puts a fault in and takes it out again, in turn. Returns the slowest edit. */
async function measure({ send }, label, file, rule, sound, faulty) {
  const opened = await send('didOpen', file, faulty, rule, true);
  const times = [];
  for (let edit = 0; edit < EDITS; edit++) {
    await sleep(PAUSES_MS[edit % PAUSES_MS.length]);
    times.push(await send('didChange', file, edit % 2 ? faulty : sound, rule, edit % 2 === 1));
  }
  const [median, p95, most] = [0.5, 0.95, 1].map((share) => times.sort((a, b) => a - b)[Math.ceil(EDITS * share) - 1]);
  console.log(label.padEnd(34) + [opened, median, p95, most].map((ms) => ms.toFixed(0).padStart(9)).join(''));
  return most;
}

let server;
try {
  prepare();
  const textOf = (file) => readFileSync(join(root, file), 'utf8');
  const entries = textOf('docs/mault-baseline.jsonl').match(/"rule"/g).length;
  const files = git('ls-files').toString().trim().split('\n').length;
  console.log(`${files} files, ${entries} in the baseline; ${availableParallelism()} cores, Node ${process.version}`);
  console.log(
    `${`ms to the findings, ${EDITS} edits`.padEnd(34)}${['open', 'median', 'p95', 'slowest'].map((word) => word.padStart(9)).join('')}`,
  );
  server = await startServer();
  const adding = (label, file, rule, fault) => measure(server, label, file, rule, textOf(file), textOf(file) + fault);
  const any = 'export const loose = (value: any) => value;\n';
  const slowest = [
    await adding('TypeScript with no test', pathOf(1), 'type-safety', any),
    await adding('Python', pathOf(5), 'hard-coded-url', "get('https://api.example.com')\n"),
    await adding('a test', testOf(tested[0]), 'type-safety', any),
    await measure(server, 'a new file comes to need a test', 'src/fresh.ts', 'missing-test', '', textOf(pathOf(2))),
    await adding('a skill', skillOf(0), 'link-broken', 'See [this](gone.md).\n'),
    await adding('the rulebook', 'docs/mault.yaml', 'rulebook', '[\n'),
  ];
  const started = performance.now();
  await server.connection.sendRequest('workspace/executeCommand', { command: 'mault.checkProject' });
  console.log(`the whole project: ${((performance.now() - started) / 1000).toFixed(1)} s`);
  slowest.push(await adding('TypeScript, after that', pathOf(3), 'type-safety', any));
  const worst = Math.max(...slowest);
  console.log(
    `the slowest edit took ${worst.toFixed(0)} ms, ${worst <= GOAL_MS ? 'within' : 'OVER'} the goal of ${GOAL_MS}`,
  );
} finally {
  server?.child.kill();
  rmSync(base, { recursive: true, force: true });
}
