// Compiling a bundle costs more than running it, so what V8 has compiled is kept for the next process.
// V8 checks next to nothing of such a cache: it accepts a stale one of the right length, and crashes on a damaged one.
// So a cache file begins with a stamp that any write to the bundle changes, and holds the code twice. Comparing those
// is far quicker than loading node:crypto for a hash.
const fs = require('node:fs');
const { dirname } = require('node:path');
const { Script } = require('node:vm');

const DIST = `${dirname(__dirname)}/dist`;
/** The second is the client's folder for this plugin, for an installation that cannot be written to. */
const FOLDERS = [DIST, process.env.CLAUDE_PLUGIN_DATA].flatMap((folder) => (folder ? `${folder}/code-cache` : []));
const OPENING = '(function (module, require, __dirname) {';
const HEADER_BYTES = 80;
const CHUNK_BYTES = 32 * 1024;
/** A cache holds only the functions that have run. It learns from its first few uses, and then from one in so many. */
const FIRST_LESSONS = 3;
const LATER_LESSONS = 100;
/** Only these run other functions for each use, and run often enough for that to pay. */
const BY_USE = ['hook', 'shell', 'cli'];
/** For each folder. The caches that have gone unused for longest make room. */
const MOST_BYTES = 32 * 1024 * 1024;
/** These do no I/O and are functions of their arguments, so nothing in them can go stale. */
const PURE = ['shell', 'globs', 'parse-javascript', 'parse-python'];
/** Most events need these, so a lasting process loads them while it waits. */
const USUAL = ['hook', 'gates'];

/** Every file is read into this: memory that is touched for the first time costs more than the reading. */
const scratch = Buffer.allocUnsafeSlow(2 * 1024 * 1024);
/** @typedef {(bundle: { exports: unknown }, require: (id: string) => unknown, folder: string) => void} Body */
/** @type {Map<string, { stamp: string, body: Body }>} */
const compiled = new Map();
/** @type {Map<string, unknown>} */
const loaded = new Map();
/** @type {Map<string, string>} those that were asked for since the last renewal, and what for */
const used = new Map();
/** @type {(() => void)[]} */
const unsaved = [];

/**
 * @param {string} name of a bundle in dist/
 * @param {string} use what it is loaded for; each use runs other functions, and has a cache of its own
 * @returns {unknown}
 */
function loadBundle(name, use) {
  used.set(name, use);
  if (loaded.has(name)) return loaded.get(name);
  const bundle = { exports: {} };
  const requireCached = (/** @type {string} */ id) => {
    const other = id.startsWith('node:') ? undefined : /[\\/]dist[\\/]([\w-]+)\.cjs$/.exec(id)?.[1];
    return other ? loadBundle(other, use) : require(id);
  };
  bodyOf(name, use)(bundle, requireCached, DIST);
  loaded.set(name, bundle.exports);
  return bundle.exports;
}

/**
 * @param {string} name
 * @param {string} use
 * @returns {Body}
 */
function bodyOf(name, use) {
  const filename = `${DIST}/${name}.cjs`;
  const known = compiled.get(name);
  if (known && isCurrent(name)) return known.body;
  const file = `${name}.${BY_USE.includes(name) ? use : 'any'}.${process.version}-${process.arch}`;
  const { source, stamp } = readSource(filename);
  let cache;
  for (const folder of FOLDERS) cache ??= readCache(`${folder}/${file}`, stamp);
  const script = new Script(source, { filename, cachedData: cache?.code });
  const lessons = cache && !script.cachedDataRejected ? cache.lessons : 0;
  if (lessons < FIRST_LESSONS || Math.random() * LATER_LESSONS < 1) {
    unsaved.push(() => writeCache(file, `${stamp} ${lessons + 1}`, script.createCachedData()));
  }
  const body = script.runInThisContext();
  compiled.set(name, { stamp, body });
  return body;
}

/** @param {string} name */
function isCurrent(name) {
  const stats = fs.statSync(`${DIST}/${name}.cjs`, { throwIfNoEntry: false });
  return stats !== undefined && compiled.get(name)?.stamp === stampOf(stats);
}

/** @param {import('node:fs').Stats} stats */
function stampOf({ size, ctimeMs, ino }) {
  return `${size}:${ctimeMs}:${ino}`;
}

/** @param {string} filename */
function readSource(filename) {
  const descriptor = fs.openSync(filename, 'r');
  const stats = fs.fstatSync(descriptor);
  const end = scratch.write(OPENING) + fs.readSync(descriptor, scratch, OPENING.length, stats.size, 0);
  fs.closeSync(descriptor);
  // The build writes only ASCII, which is quickest to decode as Latin-1.
  return { source: scratch.toString('latin1', 0, end + scratch.write('\n})', end)), stamp: stampOf(stats) };
}

/**
 * @param {string} path
 * @param {string} stamp
 */
function readCache(path, stamp) {
  if (!fs.existsSync(path)) return undefined;
  try {
    const descriptor = fs.openSync(path, 'r');
    const read = (/** @type {number} */ from, /** @type {number} */ length, into = 0) =>
      scratch.subarray(into, into + fs.readSync(descriptor, scratch, into, length, from));
    const [made, lessons, size = 0] = read(0, HEADER_BYTES).toString('latin1').split(' ');
    const code = read(HEADER_BYTES, Number(size));
    let isSound = made === stamp && code.length > 0 && code.length === Number(size);
    for (let at = 0; isSound && at < code.length; at += CHUNK_BYTES) {
      const part = code.subarray(at, at + CHUNK_BYTES);
      isSound = part.equals(read(HEADER_BYTES + code.length + at, part.length, code.length));
    }
    fs.closeSync(descriptor);
    return isSound ? { code, lessons: Number(lessons) || 0 } : undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {string} file
 * @param {string} label
 * @param {Buffer} code
 */
function writeCache(file, label, code) {
  const header = Buffer.from(`${label} ${code.length}`.padEnd(HEADER_BYTES));
  for (const place of FOLDERS) {
    const draft = `${place}/${file}.${process.pid}.tmp`;
    try {
      fs.mkdirSync(place, { recursive: true });
      try {
        fs.writeFileSync(draft, Buffer.concat([header, code, code]));
        fs.renameSync(draft, `${place}/${file}`);
        return trim(place);
      } finally {
        fs.rmSync(draft, { force: true });
      }
    } catch {
      // Without a cache the next start is only slower.
    }
  }
}

/** @param {string} folder */
function trim(folder) {
  const caches = fs.readdirSync(folder).flatMap((name) => {
    const stats = fs.statSync(`${folder}/${name}`, { throwIfNoEntry: false });
    return stats ? { name, size: stats.size, usedAt: Math.max(stats.atimeMs, stats.mtimeMs) } : [];
  });
  let total = 0;
  for (const { name, size } of caches.sort((a, b) => b.usedAt - a.usedAt)) {
    total += size;
    if (total > MOST_BYTES) fs.rmSync(`${folder}/${name}`, { force: true });
  }
}

exports.loadBundle = loadBundle;
exports.hasUnsavedCaches = () => unsaved.length > 0;
exports.saveCaches = () => {
  for (const save of unsaved.splice(0)) save();
};
exports.forgetBundles = () => loaded.clear();

/** After an event. Each bundle that it used runs from its top again, so that no variable carries anything over. */
exports.renewBundles = () => {
  const spent = [...used].filter(([name]) => !PURE.includes(name));
  for (const [name] of spent) loaded.delete(name);
  try {
    for (const [name, use] of spent) if (USUAL.includes(name)) loadBundle(name, use);
  } catch {
    // The next event meets the same fault, and reports it.
  }
  used.clear();
};

/** Before an event, since an upgrade or a build may have come in between. */
exports.forgetChangedBundles = () => {
  if (![...loaded.keys()].every(isCurrent)) loaded.clear();
};
