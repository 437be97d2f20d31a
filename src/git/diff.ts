import { fieldsOf, git } from './run';
import { isBookkeeping } from './status';

export interface Change {
  path: string;
  /** The old path, for a rename. */
  from?: string;
  added: number;
  removed: number;
  /** What it costs of a budget: 0 for a binary file or a lockfile. */
  lines: number;
}

export interface Usage {
  files: number;
  loc: number;
}

const LOCKFILE =
  /(^|\/)(package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|bun\.lockb|go\.sum|go\.work\.sum|packages\.lock\.json|Package\.resolved|Manifest\.toml|pylock\.toml|[^/]+\.lock|[^/]+\.lockfile|\.terraform\.lock\.hcl)$/;

export function isLockfile(path: string): boolean {
  return LOCKFILE.test(path);
}

/** The changes between two commits or trees, as a budget counts them: a rename is one file. */
export function changesBetween(root: string, from: string, to: string): Change[] {
  const fields = fieldsOf(git(root, ['diff-tree', '-r', '-M', '--numstat', '-z', from, to]));
  const changes: Change[] = [];
  for (let at = 0; at < fields.length; at++) {
    const [, plus, minus, named] = /^(\S+)\t(\S+)\t(.*)$/s.exec(fields[at] ?? '') ?? [];
    const old = named ? undefined : fields[++at];
    const path = named || (fields[++at] ?? '');
    const [added, removed] = [Number(plus) || 0, Number(minus) || 0];
    if (!isBookkeeping(path))
      changes.push({ path, from: old, added, removed, lines: isLockfile(path) ? 0 : added + removed });
  }
  return changes;
}

export function usageOf(changes: readonly Change[]): Usage {
  return { files: changes.length, loc: changes.reduce((sum, { lines }) => sum + lines, 0) };
}

export const ABSENT_MODE = '000000';

export interface PathChange {
  path: string;
  kind: 'create' | 'edit' | 'delete';
}

/** Every path that differs, mault's own files included; a rename is its two ends. */
export function pathChanges(root: string, from: string, to: string): PathChange[] {
  const listed = git(root, ['diff-tree', '-r', '--no-renames', '--name-status', '-z', from, to]);
  return [...listed.matchAll(/(\w)\0([^\0]+)\0/g)].map(([, letter, path = '']) => ({
    path,
    kind: letter === 'A' ? 'create' : letter === 'D' ? 'delete' : 'edit',
  }));
}

/** The paths that differ between two commits or trees, each with the mode that it has in `from`. */
export function differences(root: string, from: string, to: string): Map<string, string> {
  const fields = from === to ? [] : fieldsOf(git(root, ['diff-tree', '-r', '--no-renames', '--raw', '-z', from, to]));
  const modes = new Map<string, string>();
  for (let at = 0; at < fields.length; at += 2) {
    const [entry = '', path = ''] = [fields[at], fields[at + 1]];
    if (!isBookkeeping(path)) modes.set(path, entry.slice(1, 7));
  }
  return modes;
}
