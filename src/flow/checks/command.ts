import type { Checkout } from '../../git/layout';
import type { Policy } from '../../policy/policy';
import { loadExeca } from '../../support/execa';
import { signalChild } from '../../support/processes';
import { system } from '../../support/system/system';
import { confine } from '../../walls/confine';

interface CommandSetting {
  cwd: string;
  timeoutSeconds: number;
  env?: Record<string, string>;
}

interface CommandResult {
  /** Null when it hung and was ended. */
  exitCode: number | null;
  /** The end of what it printed. */
  output: string;
}

const KEPT_OUTPUT = 4000;
const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** For code that an agent may have written: it runs inside walls, if the policy has them. */
export async function runConfined(
  command: string,
  checkout: Checkout,
  policy: Policy,
  setting: Omit<CommandSetting, 'cwd'>,
): Promise<CommandResult> {
  const walls = confine(checkout, policy);
  const { exitCode, output } = await runCommand(command, { ...setting, cwd: checkout.root }, walls.words).finally(
    walls.end,
  );
  const advice = exitCode === 0 ? [] : walls.explain(output);
  return { exitCode, output: advice.length > 0 ? [output.trimEnd(), ...advice].join('\n') : output };
}

export async function runCommand(
  command: string,
  { cwd, timeoutSeconds, env }: CommandSetting,
  [bubblewrap, ...walls]: readonly string[] = [],
): Promise<CommandResult> {
  const execa = await loadExeca();
  const child = execa(bubblewrap ?? command, bubblewrap ? [...walls, '/bin/sh', '-c', command] : [], {
    // A team's checks are written once, for sh. Windows without Git Bash has only cmd.
    shell: bubblewrap ? false : (system().posixShell() ?? true),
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
