import { statSync } from 'node:fs';
import { errorCode } from '../../../src/support/problem';
import type { Board } from '../mault/replies';

/**
 * Differs when the board may. It starts no process. Looking at a dozen paths, unlike a file watcher, also works for
 * those outside the workspace, those that do not exist yet, and those on a network drive.
 */
export function stampOf({ paths, pids }: Board['watch']): string {
  return [...paths.map(stateOf), ...pids.filter(exists)].join('\n');
}

function stateOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return `${path} ${stats?.ino} ${stats?.mtimeMs} ${stats?.size}`;
  } catch (error) {
    return `${path} ${errorCode(error)}`;
  }
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}
