// The way in for a client that has one script for all its events, and that runs a call whose hook has crashed or is late.
const { launchOf, print, readInput } = require('./launch.cjs');

/** After the launcher's own deadline, which ends no wait for another program, and before the client's. */
const LAST_MS = 27_000;

/**
 * @typedef {import('./load.cjs').Launch} Launch
 * @typedef {import('../src/hosts/host').Reply} Reply
 * @typedef {object} Client
 * @property {Launch['host']} host
 * @property {string | undefined} project where the session started
 * @property {(payload: Launch['payload']) => string} [entryOf] the event, by the name that the launcher knows
 * @property {(payload: Launch['payload']) => boolean} [isPassedOver]
 * @property {(reply: Reply, entry: string) => Reply} [restate] the launcher's own reply, in the client's way
 */

/** @param {Client} client */
exports.enter = (client, input = readInput()) => {
  // Under the names that the launcher knows, and in place of those of any client that this one was started from.
  const { env } = process;
  env.CLAUDE_PROJECT_DIR = client.project ?? '';
  env.CLAUDE_CODE_SESSION_ID = '';
  // On Windows the parent is a shell that lives only as long as the hook.
  env.CLAUDE_PID = process.platform === 'win32' ? '' : String(process.ppid);
  const launch = launchOf(client.host, '', input);
  if (launch && !client.isPassedOver?.(launch.payload)) answer(client, launch);
};

/**
 * @param {Client} client
 * @param {Launch} launch
 */
async function answer({ entryOf, restate }, launch) {
  const named = entryOf?.(launch.payload) ?? launch.payload.hook_event_name;
  // The launcher knows a subagent's end as a Stop.
  const entry =
    typeof named === 'string' && /^\w{1,40}$/.test(named) ? named.replace('SubagentStop', 'Stop') : 'PreToolUse';
  const end = (/** @type {Reply} */ reply) => {
    const { code, stdout, stderr } = restate?.(reply, entry) ?? reply;
    if (stdout) print(1, stdout);
    if (stderr) print(2, stderr);
    process.exit(code);
  };
  const giveUp = (/** @type {string} */ fact) => {
    const stderr = `BLOCKED [error] ${fact}.\nInstead: try once more. If that fails too, stop, and ask a person to run mault doctor.`;
    end(entry === 'PreToolUse' && !launch.isOutsider ? { code: 2, stderr } : { code: 0 });
  };
  process.on('uncaughtException', (error) => giveUp(`mault failed: ${String(error.message).split('\n')[0]}`));
  setTimeout(giveUp, LAST_MS - process.uptime() * 1000, 'mault could not judge this in time');
  end(await require('./load.cjs').replyTo({ ...launch, entry }));
}
