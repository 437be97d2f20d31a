import { copyFileSync, mkdirSync, rmSync, utimesSync } from 'node:fs';
import { digest } from '../support/digest';
import { statsOf } from '../support/disk';
import type { Checkout } from './layout';
import { git } from './run';
import type { Status } from './status';

/** An untracked file above this size is noted by its size and time, not copied into git. */
const MAX_SAVED_BYTES = 20 * 1024 * 1024;
export const PLACEHOLDER_MODE = '160000';

export interface Draft {
  path: string;
  /** Undefined for a file that is deleted. */
  content: string | undefined;
}

export function emptyTree(root: string): string {
  return git(root, ['hash-object', '-t', 'tree', '--stdin'], { input: '' });
}

/**
 * The working tree as a git tree object, built in a copy of the index so that the real one stays as it is.
 * With `drafts`, the tree as it would be once those files are written.
 */
export function snapshot(checkout: Checkout, status: Status, drafts: readonly Draft[] = []): string {
  const { root, gitDir } = checkout;
  if (status.paths.length === 0 && status.dirtySubmodules.length === 0 && drafts.length === 0) {
    return status.head ? git(root, ['rev-parse', `${status.head}^{tree}`]) : emptyTree(root);
  }
  const index = `${gitDir}/mault/index.${process.pid}.tmp`;
  const inCopy = (args: string[], input?: string) =>
    git(root, ['-c', 'core.splitIndex=false', '-c', 'core.safecrlf=false', ...args], {
      input,
      env: { GIT_INDEX_FILE: index },
    });
  try {
    copyIndex(gitDir, index);
    const unsaved = new Set([...status.untracked].filter((path) => !canSave(root, path)));
    const { gone, present } = byPresence(
      root,
      status.paths.filter((path) => !unsaved.has(path)),
    );
    if (gone.length > 0) inCopy(['update-index', '--force-remove', '-z', '--stdin'], terminated(gone));
    if (present.length > 0)
      inCopy(['update-index', '--add', '--remove', '--replace', '-z', '--stdin'], terminated(present));
    const noted = [...unsaved, ...status.dirtySubmodules.map((path) => `${path}/`)];
    const entries = noted.map((path) => placeholder(root, path, (status.head ?? emptyTree(root)).length));
    const deleted = drafts.flatMap(({ path, content }) => (content === undefined ? path : []));
    if (deleted.length > 0) inCopy(['update-index', '--force-remove', '-z', '--stdin'], terminated(deleted));
    for (const { path, content } of drafts) if (content !== undefined) entries.push(draftEntry(root, path, content));
    if (entries.length > 0) inCopy(['update-index', '--replace', '-z', '--index-info'], terminated(entries));
    return inCopy(['write-tree']);
  } finally {
    rmSync(index, { force: true });
    rmSync(`${index}.lock`, { force: true });
  }
}

function copyIndex(gitDir: string, copy: string): void {
  mkdirSync(`${gitDir}/mault`, { recursive: true });
  const stats = statsOf(`${gitDir}/index`);
  if (!stats) return;
  copyFileSync(`${gitDir}/index`, copy);
  // Git trusts a file's recorded size and time only if the index is younger; a fresh copy would earn that trust falsely.
  utimesSync(copy, stats.atime, new Date(Math.floor(stats.mtimeMs) - 1));
}

/** A file that has become a folder is gone as a file; a submodule's folder is present. */
function byPresence(root: string, paths: string[]): { gone: string[]; present: string[] } {
  const split = { gone: [] as string[], present: [] as string[] };
  const replaced = new Set(paths.filter((path) => statsOf(`${root}/${path}`)?.isDirectory() === false));
  for (const path of paths) {
    const isUnderFile = path
      .split('/')
      .some((_, depth, names) => depth > 0 && replaced.has(names.slice(0, depth).join('/')));
    const isThere = !isUnderFile && (replaced.has(path) || statsOf(`${root}/${path}/.git`));
    split[isThere ? 'present' : 'gone'].push(path);
  }
  return split;
}

/** Whether a snapshot holds a copy of an untracked path. */
export function canSave(root: string, path: string): boolean {
  const stats = statsOf(`${root}/${path}`);
  return !stats || (!stats.isDirectory() && stats.size <= MAX_SAVED_BYTES);
}

function placeholder(root: string, path: string, idLength: number): string {
  const stats = path.endsWith('/') ? undefined : statsOf(`${root}/${path}`);
  const id = digest(`${stats?.size}:${stats?.mtimeMs}`).padEnd(idLength, '1');
  return `${PLACEHOLDER_MODE} ${id}\t${path.replace(/\/$/, '')}`;
}

function draftEntry(root: string, path: string, content: string): string {
  const id = git(root, ['-c', 'core.safecrlf=false', 'hash-object', '-w', '--stdin', `--path=${path}`], {
    input: content,
  });
  const isExecutable = (statsOf(`${root}/${path}`)?.mode ?? 0) & 0o100;
  return `${isExecutable ? '100755' : '100644'} ${id}\t${path}`;
}

function terminated(lines: string[]): string {
  return lines.map((line) => `${line}\0`).join('');
}
