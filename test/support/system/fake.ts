// Other systems, faked on this one: the platform's name, and stand-ins for the programs that only they have.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { put, scratchFolder } from '../scratch';

const REAL = process.platform;

/** For this process, until the test ends. */
export function pretend(platform, env = {}) {
  Object.defineProperty(process, 'platform', { value: platform });
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  onTestFinished(() => {
    Object.defineProperty(process, 'platform', { value: REAL });
    vi.unstubAllEnvs();
  });
}

/** The environment in which every Node process takes itself to be on macOS, and finds no /proc. */
export const ON_MACOS = { NODE_OPTIONS: `--require "${join(__dirname, 'macos.cjs')}"` };

/** A folder of files that may be executed. */
export function programs(files) {
  const folder = scratchFolder();
  put(folder, files);
  for (const name of Object.keys(files)) chmodSync(join(folder, name), 0o755);
  return folder;
}

/** A SystemRoot. Its taskkill and PowerShell answer as documented, and only to the arguments that they document. */
export function windowsFolder() {
  return programs({
    'System32/taskkill.exe': `#!/bin/sh
      [ "$1 $3 $4" = '/pid /T /F' ] || exit 1
      tree() { echo "$1"; for child in $(pgrep -P "$1"); do tree "$child"; done; }
      kill -9 $(tree "$2")`,
    'System32/WindowsPowerShell/v1.0/powershell.exe': `#!/bin/sh
      pid=$(echo "$4" | sed -n "s/.*Win32_Process -Filter 'ProcessId=\\([0-9]*\\)'.*ToFileTimeUtc.*/\\1/p")
      began=$(LC_ALL=C TZ=UTC0 ps -o lstart= -p "$pid") || exit 1
      "${process.execPath}" -p "(Date.parse('$began UTC') + 11644473600000) + '1234\\\\r'"`,
  });
}

/** A process that leads a group of its own, and is ended with the test. */
export async function bystander() {
  const child = spawn('sleep', ['600'], { detached: true, stdio: 'ignore' });
  onTestFinished(() => void child.kill('SIGKILL'));
  await once(child, 'spawn');
  return child;
}

/** The signal that ends it: SIGHUP, from here, unless another reached it first. */
export async function fateOf(child) {
  if (child.kill('SIGHUP')) await once(child, 'exit');
  return child.signalCode;
}
