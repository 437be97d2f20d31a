// One version of a project's files, wherever it is kept.
import { lstatSync, readFileSync } from 'node:fs';
import { fieldsOf, git, runGit } from '../../git/run';
import { realDisk } from '../../support/disk';
import { childOf } from '../../support/paths';

export interface Snapshot {
  files: string[];
  has(path: string): boolean;
  read(path: string): Buffer | undefined;
  /** Says what will be read, so that git is asked once and not for each file. */
  expect(paths: readonly string[]): void;
}

const MAX_FILE_BYTES = 32 * 1024 * 1024;
const REGULAR_MODE = /^100/;

/** Undefined for a link, a submodule, what cannot be read, and what is too large to be anyone's code. */
export function readWorkingFile(root: string, path: string): Buffer | undefined {
  try {
    const stats = lstatSync(childOf(root, path));
    return stats.isFile() && stats.size <= MAX_FILE_BYTES ? readFileSync(childOf(root, path)) : undefined;
  } catch {
    return undefined;
  }
}

export const LIST_FILES = ['ls-files', '-z', '-t', '-cod', '--exclude-standard'];

/** Tracked and untracked, but not ignored or deleted. `output` is that of `LIST_FILES`, for a caller that has it. */
export function listWorkingFiles(root: string, output = git(root, LIST_FILES)): string[] {
  const listed = fieldsOf(output);
  const deleted = new Set(listed.filter((line) => line.startsWith('R')).map((line) => line.slice(2)));
  return [...new Set(listed.map((line) => line.slice(2)))]
    .filter((path) => !deleted.has(path) && !path.endsWith('/'))
    .sort();
}

export function workingSnapshot(root: string): Snapshot {
  return {
    files: listWorkingFiles(root),
    has: (path) => realDisk.kind(childOf(root, path)) !== undefined,
    read: (path) => readWorkingFile(root, path),
    expect: () => {},
  };
}

export function stagedSnapshot(root: string): Snapshot {
  return storedSnapshot(root, fieldsOf(git(root, ['ls-files', '-z', '--stage'])), 1);
}

/** Empty when there is no commit yet. */
export function commitSnapshot(root: string, commit: string | undefined): Snapshot {
  return storedSnapshot(root, commit ? fieldsOf(git(root, ['ls-tree', '-rz', '--full-tree', commit])) : [], 2);
}

/** The content of each object that exists. A name is an id or `commit:path`. */
export function readObjects(root: string, names: readonly string[]): Map<string, Buffer> {
  const objects = new Map<string, Buffer>();
  const asked = [...new Set(names)].filter((name) => !name.includes('\n'));
  if (asked.length === 0) return objects;
  const { stdout } = runGit(root, ['cat-file', '--batch'], { input: `${asked.join('\n')}\n` });
  let at = 0;
  for (const name of asked) {
    const start = stdout.indexOf('\n', at) + 1;
    const [, type, size] = /^[\da-f]+ (\w+) (\d+)\n$/.exec(stdout.toString('latin1', at, start)) ?? [];
    at = size === undefined ? start : start + Number(size) + 1;
    if (type === 'blob') objects.set(name, stdout.subarray(start, at - 1));
  }
  return objects;
}

export function readStored(root: string, commit: string, path: string): Buffer | undefined {
  const name = `${commit}:${path}`;
  return readObjects(root, [name]).get(name);
}

function storedSnapshot(root: string, lines: string[], idField: number): Snapshot {
  const ids = new Map<string, string>();
  const paths = new Set<string>();
  for (const line of lines) {
    const path = line.slice(line.indexOf('\t') + 1);
    paths.add(path);
    if (REGULAR_MODE.test(line)) ids.set(path, line.split(/\s/, 3)[idField] ?? '');
  }
  const blobs = new Map<string, Buffer>();
  const expect = (wanted: readonly string[]) => {
    const missing = wanted.flatMap((path) => ids.get(path) ?? []).filter((id) => !blobs.has(id));
    for (const [id, blob] of readObjects(root, missing)) blobs.set(id, blob);
  };
  const read = (path: string) => {
    expect([path]);
    return blobs.get(ids.get(path) ?? '');
  };
  const files = [...paths];
  return { files, has: (path) => paths.has(path) || files.some((file) => file.startsWith(`${path}/`)), read, expect };
}
