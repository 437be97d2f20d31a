import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { Writable } from 'node:stream';
import { messageOf, Problem } from '../../support/problem';
import { familyOf, signalEach } from '../../support/processes';
import { system } from '../../support/system/system';
import type { Command } from '../../support/system/types';

/** Waits for a line on descriptor 3, then becomes the client under the same pid. Without the line it ends. */
const GATE = 'read -r _ <&3 && exec "$@" 3<&-';

interface ProcessSetting {
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** Descriptors for stdout and stderr. With them the client leads its own process group, away from the terminal. */
  output?: [number, number];
}

export interface ClientProcess {
  child: ChildProcess;
  /** As a shell would report it: 128 plus the number of a signal. */
  exitCode: Promise<number>;
}

/** `record` gets the pid before the client runs, so no kill of this process can leave a client that nobody knows. */
export async function spawnClient(
  [program, ...args]: Command,
  { cwd, env, output }: ProcessSetting,
  record: (pid: number) => void,
): Promise<ClientProcess> {
  const streams = output ? (['ignore', ...output] as const) : (['inherit', 'inherit', 'inherit'] as const);
  const options = { cwd, env, detached: output !== undefined };
  const gateShell = system().hasExec ? system().posixShell() : undefined;
  const child = gateShell
    ? spawn(gateShell, ['-c', GATE, 'mault', program, ...args], { ...options, stdio: [...streams, 'pipe'] })
    : spawn(program, args, { ...options, stdio: [...streams] });
  const exitCode = new Promise<number>((done) => {
    child.once('exit', (code, signal) => done(signal ? exitCodeOf(signal) : (code ?? 1)));
  });
  try {
    await once(child, 'spawn');
  } catch (error) {
    throw new Problem(`${program} could not start: ${messageOf(error)}`, 'Install the client again.');
  }
  try {
    record(child.pid ?? 0);
  } catch (error) {
    child.kill('SIGKILL');
    throw error;
  }
  const gate = child.stdio[3];
  if (gate instanceof Writable) gate.on('error', () => {}).end('\n');
  return { child, exitCode };
}

/** Where the client is behind a wrapper that the signal merely kills, it gets the signal next. */
export function passOn({ child }: ClientProcess, signal: NodeJS.Signals): void {
  const family = child.exitCode === null && child.signalCode === null ? familyOf(child.pid) : [];
  child.once('exit', () => child.signalCode && signalEach(family, signal));
  child.kill(signal);
}

export function exitCodeOf(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal];
}
