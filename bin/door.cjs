// Inside the walls mault's records are closed, so a command is sent to a process outside: src/walls/door/serve.ts.
const { openSync } = require('node:fs');
const { connect } = require('node:net');
const { createInterface } = require('node:readline');

/** Either may be missing: the resident guard can be off, and a client can outlive the command that opened it. */
const SERVERS = ['resident', 'launcher'];
const NOBODY = `mault: nothing outside the walls answers, so no task or receipt can be recorded.
A person must start this session again; its work stays in its checkout.`;

/**
 * @param {string} door the folder of the sockets
 * @returns {Promise<import('node:net').Socket | undefined>}
 */
async function reach(door) {
  for (const server of SERVERS) {
    const socket = await new Promise((done, fail) => {
      const one = connect(`/proc/self/fd/${openSync(door, 'r')}/${server}`, () => done(one)).on('error', fail);
    }).catch(() => undefined);
    if (socket) return socket;
  }
  return undefined;
}

/**
 * @param {string} door
 * @returns {Promise<number | undefined>} the exit code, or undefined if the command is to run in this process
 */
async function send(door) {
  const socket = await reach(door);
  if (!socket) return void console.error(NOBODY);
  // A reader that has seen enough, such as head, is no failure.
  const stop = () => process.exit();
  process.stdout.on('error', stop);
  socket.write(`${JSON.stringify({ args: process.argv.slice(2), cwd: process.cwd(), env: process.env })}\n`);
  try {
    for await (const line of createInterface({ input: socket })) {
      const { stdout, stderr, code, inside } = JSON.parse(line);
      if (stdout) process.stdout.write(stdout);
      if (stderr) process.stderr.write(stderr);
      if (inside || code !== undefined) return code;
    }
  } catch {
    // The same as an end without a word.
  } finally {
    socket.destroy();
  }
  console.error('mault: the process outside the walls ended before this command did.\nRun it again.');
  return 1;
}

module.exports = { send };
