const { existsSync } = require('node:fs');
const { join } = require('node:path');
const { loadBundle, saveCaches } = require('../hooks/code-cache.cjs');

/** Those that agents, commit hooks and the client run again and again get a code cache of their own. */
const FREQUENT = ['task', 'receipt', 'status', 'status-line', 'check', 'lint'];
const BUILD_MS = 600_000;

function run() {
  const use = FREQUENT.find((command) => command === process.argv[2]) ?? 'other';
  const { main } = /** @type {typeof import('../src/bundles/cli')} */ (loadBundle('cli', use));
  main(process.argv).then(saveCaches);
}

async function buildAndRun() {
  console.error('mault: building this copy, once.');
  const fault = await require('../hooks/build-once.cjs').buildOnce('cli', BUILD_MS);
  if (!fault) return run();
  console.error(`mault: ${fault.fact}.\nTo put it right, ${fault.cure}.`);
  process.exitCode = 1;
}

function runHere() {
  if (existsSync(join(__dirname, '..', 'dist', 'cli.cjs'))) run();
  else buildAndRun();
}

/** @param {string} door */
async function runOutside(door) {
  const code = await require('./door.cjs').send(door);
  if (code === undefined) runHere();
  else process.exitCode = code;
}

if (process.env.MAULT_DOOR) runOutside(process.env.MAULT_DOOR);
else runHere();
