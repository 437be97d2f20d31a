import { loadExeca } from '../../support/execa';
import { signalChild } from '../../support/processes';
import { system } from '../../support/system/system';

export interface CommandSetting {
  cwd: string;
  timeoutSeconds: number;
  env?: Record<string, string>;
}

export interface CommandResult {
  /** Null when it hung and was ended. */
  exitCode: number | null;
  /** The end of what it printed. */
  output: string;
}

const KEPT_OUTPUT = 4000;
const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export async function runCommand(
  command: string,
  { cwd, timeoutSeconds, env }: CommandSetting,
): Promise<CommandResult> {
  const execa = await loadExeca();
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
  return { exitCode: hung ? null : (child.exitCode ?? 1), output };
}
