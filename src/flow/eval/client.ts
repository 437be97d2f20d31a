import { type StdioOptions, spawn } from 'node:child_process';
import { once } from 'node:events';
import { EVALUATOR } from '../../hosts/evaluation';
import { findClient } from '../../hosts/version';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Runs the client to its end, and says whether it was told to stop. All that it says goes to stderr, so that stdout
 * holds our report alone. It gets the terminal only to `ask`: with one, its judge ignores an API key that the person
 * has not approved in a session.
 */
export async function runClient(args: string[], cwd: string, purpose: 'ask' | 'run'): Promise<boolean> {
  const [program, ...first] = findClient(EVALUATOR);
  const stdio: StdioOptions = purpose === 'ask' ? ['inherit', 2, 'ignore'] : ['ignore', 'pipe', 2];
  const child = spawn(program, [...first, ...args], { cwd, stdio });
  child.stdout?.pipe(process.stderr);
  let wasInterrupted = false;
  const stop = (signal: NodeJS.Signals) => {
    wasInterrupted = true;
    // A terminal sends Ctrl-C to the client itself, and a second one would cost its partial results.
    if (signal !== 'SIGINT' || !process.stdin.isTTY) child.kill(signal);
  };
  for (const signal of SIGNALS) process.on(signal, stop);
  try {
    await once(child, 'close');
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
  }
  return wasInterrupted;
}
