import { spawnSync } from 'node:child_process';

/** Starts its arguments, says their pid, and ends. */
const GO_BETWEEN = `
  const options = { detached: true, stdio: 'ignore', windowsHide: true };
  const child = child_process.spawn(process.execPath, process.argv.slice(1), options);
  child.unref();
  fs.writeSync(1, String(child.pid));`;

/**
 * Starts Node as no descendant of this process, since a client that ends a command ends those too, in whatever group.
 * Returns the pid, or undefined when it could not start.
 */
export function startOrphan(args: readonly string[], env: NodeJS.ProcessEnv): number | undefined {
  const { stdout } = spawnSync(process.execPath, ['-e', GO_BETWEEN, '--', ...args], {
    env,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
    windowsHide: true,
  });
  return Number(/\d+$/.exec(stdout ?? '')?.[0]) || undefined;
}
