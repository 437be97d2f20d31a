// Runs before anything is built or loaded, on every event of every session, so it does as little as it can:
// it tells an unmanaged session from one that may be managed, and only for the second loads the bundle.
const { readSync, writeSync } = require('node:fs');
const { locate } = require('./locate.cjs');

/** As LIMITS.eventBytes in src/support/limits.ts. */
const MAX_EVENT_BYTES = 32 * 1024 * 1024;

/**
 * @typedef {Record<string, unknown>} Payload
 * @typedef {import('./load.cjs').Launch} Launch
 */

/**
 * @param {Launch['host']} host
 * @param {string} entry
 */
exports.launch = (host, entry) => {
  const input = readInput();
  // Copilot loads Claude Code's plugins too. Only its hooks get this variable, and only its events have the time.
  if (process.env.COPILOT_PROJECT_DIR && host === 'claude' && 'timestamp' in parse(input))
    return require(`${__dirname}/../hooks/copilot-client.cjs`).enterByPlugin(input);
  const launch = launchOf(host, entry, input);
  if (launch) require('./load.cjs').run(launch, print);
};

/**
 * @param {Launch['host']} host
 * @param {string} entry
 * @param {string | undefined} input
 * @returns {Launch | undefined} undefined for a session that is surely unmanaged
 */
function launchOf(host, entry, input) {
  const payload = parse(input);
  const found = locate(payload);
  return found && { host, entry, input, payload, ...found };
}
exports.launchOf = launchOf;
exports.readInput = readInput;
exports.print = print;

/** @returns {string | undefined} undefined when it is past the limit */
function readInput() {
  let buffer = Buffer.allocUnsafe(64 * 1024);
  for (let size = 0; size <= MAX_EVENT_BYTES; ) {
    if (size === buffer.length) buffer = Buffer.concat([buffer], Math.min(size * 4, MAX_EVENT_BYTES + 1));
    const count = whenReady(() => readSync(0, buffer, size, buffer.length - size, null));
    if (!count) return buffer.toString(buffer[0] === 0xff ? 'utf16le' : 'utf8', 0, size).replace(/^\uFEFF/, '');
    size += count;
  }
  return undefined;
}

/**
 * Straight to the descriptor: process.stdout would load Node's streams.
 * @param {1 | 2} descriptor
 * @param {string} text
 */
function print(descriptor, text) {
  const bytes = Buffer.from(`${text}\n`);
  for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(descriptor, bytes, done)) || bytes.length;
}

/**
 * A pipe may be non-blocking, or closed at its other end.
 * @param {() => number} transfer
 */
function whenReady(transfer) {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'EAGAIN') return 0;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/**
 * @param {string | undefined} input
 * @returns {Payload}
 */
function parse(input) {
  try {
    return Object(JSON.parse(input ?? ''));
  } catch {
    return {};
  }
}
