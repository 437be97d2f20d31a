// Runs an entry script again and again, each time as a new process would: with its own arguments, folder, environment,
// standard streams, process id and module state. Only Node's start and V8's compiling are saved.
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const { resolve } = require('node:path');
const { createInterface } = require('node:readline');

const ROOT = resolve(__dirname, '../../..');

const LOADER = `${ROOT}/hooks/code-cache.cjs`;
const loader = require(LOADER);
// What this process has compiled is no one command's cache.
Object.assign(loader, { saveCaches: () => {}, hasUnsavedCaches: () => false });
require('./git.cjs').useShellForGit();

// A claim or a lock lasts as long as its process. So each run borrows the id of a shell, which ends when the run does.
const lender = spawn('/bin/sh', ['-c', `while /bin/sh -c 'echo $$; read line'; do :; done`], {
  stdio: ['pipe', 'pipe', 'ignore'],
});
const ids = createInterface(lender.stdout)[Symbol.asyncIterator]();
const nextId = async () => Number((await ids.next()).value);
const OWN = [lender, lender.stdin, lender.stdout, process.channel];

const { exit, kill, pid: ownPid, ppid: ownParent } = process;
const SHARED = [globalThis, process, fs, process.stdout, process.stderr];
const timers = new Set();
for (const name of ['setTimeout', 'setInterval']) {
  const start = globalThis[name];
  const noted = (...args) => {
    const timer = start(...args);
    timers.add(timer);
    return timer;
  };
  globalThis[name] = Object.defineProperties(noted, Object.getOwnPropertyDescriptors(start));
}

/** Returns a function that undoes what libraries have since patched, and drops the listeners that were added. */
function remember() {
  const properties = SHARED.map((object) => [object, Object.getOwnPropertyDescriptors(object)]);
  const listeners = [process, process.stdout, process.stderr].map((emitter) => [
    emitter,
    new Set(emitter.eventNames().flatMap((event) => emitter.listeners(event))),
  ]);
  return () => {
    for (const [emitter, known] of listeners)
      for (const event of emitter.eventNames())
        for (const listener of emitter.listeners(event)) if (!known.has(listener)) emitter.off(event, listener);
    for (const [object, before] of properties) {
      for (const key of Reflect.ownKeys(object)) {
        if (String(key).startsWith('_events') || !Object.hasOwn(object, key)) continue;
        if (!(key in before)) Reflect.deleteProperty(object, key);
        else if (typeof before[key].value === 'function') object[key] = before[key].value;
      }
    }
    for (const timer of timers) clearTimeout(timer);
    timers.clear();
  };
}

function enter({ argv, cwd, env, streams, pid, ppid = ownParent }) {
  for (const [descriptor, path] of streams.entries()) {
    fs.closeSync(descriptor);
    if (fs.openSync(path, descriptor === 0 ? 'r' : 'a') !== descriptor) throw new Error('a descriptor was taken');
  }
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, env);
  process.chdir(cwd);
  let stdin;
  const get = () => (stdin ??= fs.createReadStream('', { fd: 0, autoClose: false }));
  Object.defineProperties(process, {
    stdin: { get, configurable: true },
    pid: { value: pid, configurable: true },
    ppid: { value: ppid, configurable: true },
  });
  process.argv = [process.execPath, ...argv];
  process.execArgv = [];
  process.exitCode = undefined;
  process.kill = (target, signal) => kill(target === pid ? ownPid : target, signal);
  for (const path of Object.keys(require.cache)) if (path !== LOADER) delete require.cache[path];
  loader.forgetBundles();
  // The built launcher is this one in one file, with a loader of its own.
  const launcher = `${ROOT}/hooks/launch.cjs`;
  require(launcher);
  require.cache[`${ROOT}/dist/launch.cjs`] = require.cache[launcher];
}

/** Resolves to the exit code once nothing is left to do. */
function run(script) {
  return new Promise((done) => {
    process.once('beforeExit', () => done(Number(process.exitCode ?? 0)));
    // A hook's last statement. Anywhere else, nothing may run after it.
    process.exit = (code) => (script.includes('/hooks/') ? done(code) : exit(code));
    for (const handle of OWN) handle.unref();
    require(script);
  }).finally(() => {
    for (const handle of OWN) handle.ref();
  });
}

let lent = nextId();
process.on('disconnect', () => exit());
process.on('message', async (job) => {
  const pid = job.pid ?? (await lent);
  const restore = remember();
  enter({ ...job, pid });
  const code = await run(job.argv[0]);
  process.emit('exit', code);
  restore();
  process.chdir('/');
  if (!job.pid) {
    lender.stdin.write('\n');
    lent = nextId();
    await lent;
  }
  process.send(code);
});
