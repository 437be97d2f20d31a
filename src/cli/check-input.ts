// What `mault check` and `mault graph` share: the paths that were typed, and the progress line.
import type { OnProgress } from '../checks/run/pool';
import { real, realDisk } from '../support/disk';
import { relativeTo } from '../support/paths';
import { Problem } from '../support/problem';

const REDRAW_MS = 100;
const CLEAR_LINE = '\r\u001b[K';

/** Relative to the root; empty for the root itself. */
export function projectPaths(root: string, typed: readonly string[]): string[] {
  return typed.map((path) => {
    const [absolute, relative] = [real(path), relativeTo(root, real(path))];
    if (relative === undefined)
      throw new Problem(`${path} is outside ${root}`, 'Name a file or folder of this repository.');
    if (!realDisk.kind(absolute))
      throw new Problem(`${path} does not exist`, 'Name a file or folder of this repository.');
    return relative;
  });
}

/** Shows how far `work` has come, on a terminal only, and leaves nothing behind. */
export async function withProgress<T>(verb: string, work: (onProgress: OnProgress) => T | Promise<T>): Promise<T> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return work(() => {});
  let drawnAt = 0;
  try {
    return await work((done, total) => {
      if (Date.now() - drawnAt < REDRAW_MS) return;
      drawnAt = Date.now();
      process.stderr.write(`${CLEAR_LINE}${verb} ${done}/${total} files`);
    });
  } finally {
    process.stderr.write(CLEAR_LINE);
  }
}
