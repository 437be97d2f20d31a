import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { findClient } from '../launch/client-process';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Runs the client to its end, and says whether it was told to stop. It keeps the terminal for its question about
 * trust, but writes to stderr, so that stdout holds our report alone.
 */
export async function runClient(args: string[], cwd: string): Promise<boolean> {
  const [program, ...first] = findClient();
  const child = spawn(program, [...first, ...args], { cwd, stdio: ['inherit', 2, 2] });
  let wasInterrupted = false;
  const stop = (signal: NodeJS.Signals) => {
    wasInterrupted = true;
    // A terminal sends Ctrl-C to the client itself, and a second one would cost its partial results.
    if (signal !== 'SIGINT' || !process.stdin.isTTY) child.kill(signal);
  };
  for (const signal of SIGNALS) process.on(signal, stop);
  try {
    await once(child, 'exit');
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
  }
  return wasInterrupted;
}
