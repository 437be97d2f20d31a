// The resident guard: a server on stdio that lives as long as its client. It only passes events on, so that nothing in
// a repository or a call can end it; hooks/judge.cjs gives each to the same handlers as the entry scripts do.

import { version } from '../../package.json';
import type { Fields } from '../hosts/payload';
import { RESIDENT_ADAPTERS } from '../hosts/resident';
import { LIMITS } from '../support/limits';
import { serveCommands } from '../walls/door/serve';
import { Judges } from './judges';
import { readLines } from './lines';
import { respond } from './protocol';

/** An event's fields are quoted once more on their way here, which can double them. */
const LONGEST_LINE = 2 * LIMITS.eventBytes + 1024;

export function serve(host: keyof typeof RESIDENT_ADAPTERS): void {
  const adapter = RESIDENT_ADAPTERS[host];
  const judges = new Judges({ ...process.env, ...adapter.hookEnvironment() });
  const call = async (given: Fields, isTooLong: boolean) => {
    const { entry, input } = adapter.eventOf(given);
    const fits = !isTooLong && Buffer.byteLength(input) <= LIMITS.eventBytes;
    return adapter.textOf(await judges.ask({ host, entry, input: fits ? input : undefined }), given);
  };
  readLines(process.stdin, LONGEST_LINE, async (line) => {
    const answer = await respond(line, { info: { name: 'mault', version }, call });
    if (answer) process.stdout.write(`${answer}\n`);
  });

  serveCommands(process.env, 'resident');

  const leave = () => process.exit(0);
  process.on('exit', () => judges.end());
  process.stdin.on('close', leave).on('end', leave);
  process.stdout.on('error', leave);
  process.stderr.on('error', () => {});
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, leave);
  // An interactive client does not start a dead server again, and refuses every call from then on.
  process.on('uncaughtException', (error) => console.error(error));
}
