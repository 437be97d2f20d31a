const PATIENCE_MS = 10_000;

/** What a program of the system prints; empty when it cannot be run or does not answer. */
export function ask(program: string, args: readonly string[], env?: NodeJS.ProcessEnv): string {
  // Loaded here, since most hooks start nothing and the module costs milliseconds.
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  const { stdout } = spawnSync(program, args, {
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'ignore'],
    encoding: 'utf8',
    timeout: PATIENCE_MS,
    windowsHide: true,
  });
  return stdout?.trim() ?? '';
}
