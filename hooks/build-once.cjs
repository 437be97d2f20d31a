// A marketplace installs the sources, so the first hook or command that needs the bundles has them built.
// The build is a process of its own, which outlives a hook that runs out of time.
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const { dirname, join } = require('node:path');

const ROOT = dirname(__dirname);
const BUILDER = join(ROOT, 'scripts', 'self-build.mjs');
/** One build is under way for as long as its process keeps this file's time fresh. */
const LOCK = join(ROOT, 'dist', 'building');
const LOG = join(ROOT, 'dist', 'build.log');
const STALE_MS = 20_000;
const POLL_MS = 100;
const BY_HAND = `run npm ci in ${ROOT} to build it, then mault doctor`;

/**
 * @param {string} bundle
 * @param {number} patienceMs
 * @returns {Promise<{ fact: string, cure: string } | undefined>} why that bundle is still not there
 */
exports.buildOnce = async (bundle, patienceMs) => {
  const isBuilt = () => fs.existsSync(join(ROOT, 'dist', `${bundle}.cjs`));
  if (!fs.existsSync(BUILDER)) return { fact: 'this copy of mault is not built', cure: BY_HAND };
  const giveUpAt = Date.now() + patienceMs;
  try {
    if (takeLock()) isBuilt() ? fs.rmSync(LOCK) : startBuilder();
  } catch (error) {
    return { fact: `this copy of mault is not built, and cannot be (${error})`, cure: BY_HAND };
  }
  while (!isBuilt() && ageOfLock() < STALE_MS) {
    if (Date.now() > giveUpAt)
      return { fact: 'mault is building itself, which it does once', cure: 'wait a minute, and try again' };
    await new Promise((wake) => setTimeout(wake, POLL_MS));
  }
  if (isBuilt()) return undefined;
  const said = fs.existsSync(LOG) ? fs.readFileSync(LOG, 'utf8').trim().split('\n').at(-1) : '';
  return {
    fact: `this copy of mault is not built, and could not build itself: ${said || 'the build was ended'} (see ${LOG})`,
    cure: `see that npm is installed and can reach its registry (npm ping), and try again; or ${BY_HAND}`,
  };
};

function ageOfLock() {
  return Date.now() - (fs.statSync(LOCK, { throwIfNoEntry: false })?.mtimeMs ?? 0);
}

/** Two that take over a stale lock together both build, which is only wasteful: each bundle is replaced whole. */
function takeLock() {
  fs.mkdirSync(dirname(LOCK), { recursive: true });
  const found = fs.statSync(LOCK, { throwIfNoEntry: false });
  if (found && Date.now() - found.mtimeMs >= STALE_MS) fs.rmSync(LOCK, { force: true });
  try {
    fs.writeFileSync(LOCK, '', { flag: 'wx' });
    return true;
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code === 'EEXIST') return false;
    throw error;
  }
}

function startBuilder() {
  const log = fs.openSync(LOG, 'w');
  spawn(process.execPath, [BUILDER, LOCK], {
    cwd: ROOT,
    detached: true,
    windowsHide: true,
    stdio: ['ignore', log, log],
  })
    .on('error', () => fs.rmSync(LOCK, { force: true }))
    .unref();
}
