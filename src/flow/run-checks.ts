import { execa } from 'execa';
import type { CheckResult } from '../state/receipts';
import { signalChild } from '../support/processes';
import { system } from '../support/system/system';

export interface CheckRun extends CheckResult {
  /** The end of what it printed. */
  output: string;
}

export interface CheckSetting {
  cwd: string;
  timeoutSeconds: number;
  env?: Record<string, string>;
}

const KEPT_OUTPUT = 4000;
const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs every command in a shell, one after another, whether or not an earlier one fails. */
export async function runChecks(commands: readonly string[], setting: CheckSetting): Promise<CheckRun[]> {
  const runs: CheckRun[] = [];
  for (const command of commands) runs.push(await runCheck(command, setting));
  return runs;
}

async function runCheck(command: string, { cwd, timeoutSeconds, env }: CheckSetting): Promise<CheckRun> {
  const startedAt = Date.now();
  const child = execa(command, {
    // A team's checks are written once, for sh. Windows without Git Bash has only cmd.
    shell: system().posixShell() ?? true,
    cwd,
    env,
    // So that a hung check can be ended with all that it started.
    detached: system().hasGroups,
    stdin: 'ignore',
    all: true,
    buffer: false,
    reject: false,
  });
  let output = '';
  let hung = false;
  child.all.setEncoding('utf8').on('data', (text: string) => {
    output = (output + text).slice(-KEPT_OUTPUT);
  });
  const endGroup = () => {
    signalChild(child, 'SIGKILL');
    // Something that left the group may still hold the pipes open.
    setTimeout(() => {
      for (const stream of [child.stdout, child.stderr]) stream.destroy();
    }, 1000).unref();
  };
  const interrupted = (signal: NodeJS.Signals) => {
    endGroup();
    process.kill(process.pid, signal);
  };
  const timer = setTimeout(() => {
    hung = true;
    endGroup();
  }, timeoutSeconds * 1000);
  child.once('exit', endGroup);
  for (const signal of ENDING_SIGNALS) process.once(signal, interrupted);
  await child;
  clearTimeout(timer);
  for (const signal of ENDING_SIGNALS) process.off(signal, interrupted);
  return { command, exitCode: hung ? null : (child.exitCode ?? 1), durationMs: Date.now() - startedAt, output };
}

/** Why a check did not pass, with its output; undefined when it did. */
export function failureOf({ command, exitCode, durationMs, output }: CheckRun): string | undefined {
  if (exitCode === 0) return undefined;
  const outcome =
    exitCode === null
      ? `hung, and was ended after ${Math.round(durationMs / 1000)} s`
      : `failed with exit code ${exitCode}`;
  return `the check "${command}" ${outcome}\n${output}`.trimEnd();
}
