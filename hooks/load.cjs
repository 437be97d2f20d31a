// Loads the bundle for a session that may be managed, and refuses in its place when it cannot be loaded or takes too long.
const { appendFileSync, existsSync } = require('node:fs');
const { dirname } = require('node:path');
const { Script } = require('node:vm');
const { hasUnsavedCaches, loadBundle, saveCaches } = require('./code-cache.cjs');
const { isOrder } = require('./locate.cjs');

/** Below the timeout in plugin.json, so that the agent hears our words and not the client's. */
const DEADLINE_MS = 25_000;
/** How long a first build is waited for: by a tool call, and by a person who has typed one of our commands. */
const BUILD_MS = { call: 15_000, order: 240_000 };
const OLDEST_NODE = 20;
const SHORT_EVENT = 8192;
const READING_TOOLS = ['Read', 'Grep', 'Glob', 'read', 'fs_read', 'grep', 'glob', 'read_file', 'grep_search'];
const USUAL_TOOLS = ['Bash', 'Edit', 'Write', 'Read', 'shell', 'execute_bash', 'run_shell_command'];
const STILL_OPEN = ' You can still read files.';
const ROOT = dirname(__dirname);

/**
 * @typedef {object} Launch
 * @property {import('../src/hosts/table').ClientName} host
 * @property {string} entry
 * @property {string | undefined} input
 * @property {Record<string, unknown>} payload
 * @property {boolean} isOutsider
 * @property {string} [home]
 * @typedef {import('../src/hosts/host').Reply} Reply
 */

/**
 * @param {Launch} launch
 * @param {(descriptor: 1 | 2, text: string) => void} print
 */
exports.run = async (launch, print) => {
  const { code, stdout, stderr } = await replyTo(launch);
  if (stdout) print(1, stdout);
  if (stderr) print(2, stderr);
  process.exit(code);
};

/** @param {Launch} launch */
function replyTo(launch) {
  return answer(launch).catch((error) => standIn(launch, explain(error)));
}
exports.replyTo = replyTo;

/**
 * @param {Launch} launch
 * @returns {Promise<Reply>}
 */
async function answer(launch) {
  const { host, entry, input, payload, isOutsider, home } = launch;
  const startedAt = Date.now();
  const fault = tooOld() ?? (existsSync(`${ROOT}/dist/hook.cjs`) ? undefined : await build(payload));
  if (fault) return standIn(launch, [`${fault.fact}.`, `stop, and ask a person to ${fault.cure}.${STILL_OPEN}`]);
  const deadline = (isOrder(payload) ? Date.now() : startedAt) + DEADLINE_MS;
  const env = home ? { ...process.env, MAULT_ROOT: home } : process.env;
  const tool = USUAL_TOOLS.find((name) => name === payload.tool_name) ?? 'other';
  const use = `${host}-${entry || (payload.hook_event_name === 'preToolUse' ? 'before' : 'other')}-${tool}`;
  const { isManaged, runHook } = /** @type {typeof import('../src/bundles/hook')} */ (loadBundle('hook', use));
  const reply = await withDeadline(input?.length ?? 0, deadline, () =>
    runHook({ host, entry, input, env, isOutsider, deadline }),
  );
  // An unmanaged session writes no file, not even a cache.
  if (hasUnsavedCaches() && isManaged({ host, input, env })) saveCaches();
  if (entry === 'SessionStart' && reply.stdout) passNodeOn();
  return reply;
}

function tooOld() {
  if (Number.parseInt(process.versions.node, 10) >= OLDEST_NODE) return undefined;
  return {
    fact: `mault cannot run on Node ${process.versions.node}`,
    cure: `run mault init with Node ${OLDEST_NODE} or later, which the hooks then use`,
  };
}

/** @param {Record<string, unknown>} payload */
function build(payload) {
  const patience = isOrder(payload)
    ? BUILD_MS.order
    : READING_TOOLS.includes(String(payload.tool_name))
      ? 0
      : BUILD_MS.call;
  // By a path that the bundler does not follow: it is needed only where there is no bundle.
  const { buildOnce } = /** @type {typeof import('./build-once.cjs')} */ (require(`${ROOT}/hooks/build-once.cjs`));
  return buildOnce('hook', patience);
}

/** The client reads this file before each command. with-node.sh names the folder when the PATH has no node. */
function passNodeOn() {
  const { CLAUDE_ENV_FILE: file, MAULT_NODE_FOLDER: folder } = process.env;
  if (file && folder) appendFileSync(file, `export PATH="$PATH":'${folder.replaceAll("'", "'\\''")}'\n`);
}

/**
 * Only the vm module can interrupt code that never yields, and that costs a thread. What a short event can set off is
 * bounded by the limits on steps and by git's own deadline.
 * @param {number} size
 * @param {number} deadline
 * @param {() => Promise<Reply>} work
 * @returns {Promise<Reply>}
 */
function withDeadline(size, deadline, work) {
  if (size < SHORT_EVENT) return work();
  Object.assign(globalThis, { maultWork: work });
  return new Script('maultWork()').runInThisContext({ timeout: deadline - Date.now() });
}

/**
 * @param {Launch} launch
 * @param {string[]} words the fact, and what to do instead
 * @returns {Reply}
 */
function standIn({ entry, payload, isOutsider }, words) {
  const event = (entry || String(payload.hook_event_name)).toLowerCase();
  const text = `BLOCKED [error] ${words.join('\nInstead: ')}`;
  if (isOutsider || READING_TOOLS.includes(String(payload.tool_name))) return { code: 0 };
  if (event === 'sessionstart' || event === 'agentspawn') return { code: 0, stdout: text };
  if (isOrder(payload))
    return { code: 2, stderr: text.replace('stop, and ask a person to ', '').replace(STILL_OPEN, '') };
  const letsGo = /prompt|subagentstart/.test(event) || (event === 'stop' && payload.stop_hook_active);
  return letsGo ? { code: 0 } : { code: 2, stderr: text };
}

/** @param {NodeJS.ErrnoException} error */
function explain(error) {
  if (error.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') {
    return [`mault could not judge this within ${DEADLINE_MS / 1000} seconds.`, 'split the work into smaller calls.'];
  }
  return [
    `this copy of mault is damaged (${String(error.message).split('\n')[0]}): ${ROOT}/dist/hook.cjs cannot be loaded.`,
    `stop, and ask a person to run mault init, or npm ci if ${ROOT} is a clone, then mault doctor.${STILL_OPEN}`,
  ];
}
