// Builds a copy that was installed as sources, for hooks/build-once.cjs, which shows the last line printed here.
// Packages come from the lockfile, run no install scripts, and are not kept.
import { spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const [lock] = process.argv.slice(2);
/** For working on mault; the bundles need none of them. */
const TOOLS =
  /^(@biomejs|@types|@microsoft|@modelcontextprotocol|@octokit)\/|^(ajv|fast-check|graphql|typescript|vitest)$/;
const NPM_CI =
  'ci --ignore-scripts --include=dev --include=optional --global=false --no-audit --no-fund --prefer-offline';
const IMPATIENT = '--fetch-retries=1 --fetch-retry-mintimeout=1000 --fetch-retry-maxtimeout=2000 --fetch-timeout=60000';

/** Gives what went wrong, if anything did. */
function run(program, args, options) {
  const env = { ...process.env, PATH: [process.env.PATH, dirname(process.execPath)].join(delimiter) };
  const child = spawn(program, args, { env, stdio: ['ignore', 'inherit', 'pipe'], windowsHide: true, ...options });
  let said = '';
  child.stderr.on('data', (text) => {
    said += text;
    process.stderr.write(text);
  });
  return new Promise((done) => {
    child.on('error', (error) => done(error.message));
    child.on('close', (code) => done(code ? (/^.*(err|fail).*/im.exec(said)?.[0] ?? `exit code ${code}`) : undefined));
  });
}

function bundle(packages) {
  return run(process.execPath, [join(root, 'scripts/build.mjs'), packages], { cwd: root });
}

async function fetchAndBundle() {
  const stage = fs.mkdtempSync(join(tmpdir(), 'mault-build-'));
  try {
    const manifest = JSON.parse(fs.readFileSync(join(root, 'package.json'), 'utf8'));
    const needed = Object.entries(manifest.devDependencies).filter(([name]) => !TOOLS.test(name));
    const trimmed = { ...manifest, scripts: {}, devDependencies: Object.fromEntries(needed) };
    fs.writeFileSync(join(stage, 'package.json'), JSON.stringify(trimmed));
    fs.copyFileSync(join(root, 'package-lock.json'), join(stage, 'package-lock.json'));
    const fault = await run('npm', `${NPM_CI} ${IMPATIENT}`.split(' '), {
      cwd: stage,
      shell: process.platform === 'win32',
    });
    return fault ? `npm ci failed: ${fault}` : await bundle(stage);
  } finally {
    fs.rmSync(stage, { recursive: true, force: true });
  }
}

async function build() {
  // The client installs the lockfile's packages when it can reach the registry.
  const packages = join(root, 'node_modules');
  const isBundled = fs.existsSync(join(packages, 'esbuild')) && (await bundle(root)) === undefined;
  const fault = isBundled ? undefined : await fetchAndBundle();
  if (fault) return fault;
  fs.writeFileSync(join(root, 'dist/node-path'), `${process.execPath}\n`);
  // In the client's own copy they are dead weight now; in a clone they are somebody's tools.
  if (/[\\/]plugins[\\/]cache[\\/]/.test(root)) fs.rmSync(packages, { recursive: true, force: true });
}

const beat = setInterval(() => fs.writeFileSync(lock, ''), 2000);
const fault = await build().catch((error) => error.message);
if (fault) fs.writeSync(2, `\n${fault.split('\n')[0]}\n`);
clearInterval(beat);
fs.rmSync(lock, { force: true });
