import type { Disk } from '../support/disk';
import { childOf } from '../support/paths';

/** Folders that a package manager fills. They are huge, and nothing in them is anybody's work. */
export const DEPENDENCIES = /^(?:node_modules|\.?venv|site-packages|\.tox|\.nox|\.pnpm-store|\.gradle|Pods)$/;
/** The same for what a build makes. */
export const BUILD_OUTPUT = /^(?:dist|build|out|target|coverage|\.next|\.nuxt|\.output|\.turbo|\.cache|__pycache__)$/;

/** One call looks at no more entries than this for one question. */
export const MOST_LISTED = 30_000;

/**
 * The files under `folder`, nearest first, past no link and in no folder that `skips` names. When there are too many
 * entries, `isWhole` is false.
 */
export function filesUnder(
  disk: Disk,
  folder: string,
  skips: (name: string, path: string) => boolean,
): { files: string[]; isWhole: boolean } {
  const files: string[] = [];
  const folders = [folder];
  let seen = 0;
  for (const current of folders) {
    for (const name of disk.list(current)) {
      if (++seen > MOST_LISTED) return { files, isWhole: false };
      const path = childOf(current, name);
      const kind = disk.kind(path);
      if (kind === 'file') files.push(path);
      else if (kind === 'folder' && name !== '.git' && !skips(name, path)) folders.push(path);
    }
  }
  return { files, isWhole: true };
}
