import { ofAnyClient } from '../hosts/table';
import { fieldsOf, git } from './run';

export interface Status {
  /** Undefined in a repository with no commit yet. */
  head: string | undefined;
  /** Every path that differs from HEAD: staged, unstaged or untracked. A nested repository ends in a slash. */
  paths: string[];
  untracked: Set<string>;
  /** Those that HEAD lacks, tracked or not. */
  added: Set<string>;
  /** Tracked paths that differ only on disk, each with its "MODE BLOB" in HEAD. */
  unstaged: Map<string, string>;
  /** Submodules with uncommitted changes inside. They are among `paths` only if their commit has changed as well. */
  dirtySubmodules: string[];
}

/** How many space-separated fields stand before the path, by the letter that starts an entry. */
const FIELDS_BEFORE_PATH: Record<string, number> = { '1': 8, u: 10, '?': 1 };

export function statusOf(root: string): Status {
  const flags = ['--branch', '--no-ahead-behind', '--untracked-files=all', '--no-renames'];
  const entries = fieldsOf(git(root, ['status', '--porcelain=v2', '-z', ...flags]));
  const paths = new Set<string>();
  const untracked = new Set<string>();
  const added = new Set<string>();
  const unstaged = new Map<string, string>();
  const dirtySubmodules: string[] = [];
  for (const entry of entries) {
    const before = FIELDS_BEFORE_PATH[entry.charAt(0)];
    const path = before && entry.split(' ').slice(before).join(' ');
    if (!path || isBookkeeping(path)) continue;
    if (/^1 .. S.(M.|.U) /.test(entry)) dirtySubmodules.push(path);
    if (/^1 \.M S\.(M.|.U) /.test(entry)) continue;
    // A file taken out of the index is listed twice, and HEAD still has it.
    if (entry.startsWith('?') && !paths.has(path)) untracked.add(path);
    if (untracked.has(path) || /^1 (A.|\.A) /.test(entry)) added.add(path);
    const [, mode, blob] = /^1 \.[MD] N\.\.\. (\d+) \d+ \d+ (\w+) /.exec(entry) ?? [];
    if (blob) unstaged.set(path, `${mode} ${blob}`);
    paths.add(path);
  }
  const head = /^# branch\.oid ([0-9a-f]+)$/.exec(entries[0] ?? '')?.[1];
  return { head, paths: [...paths], untracked, added, unstaged, dirtySubmodules };
}

const CLIENTS_OWN = ofAnyClient('bookkeeping').flat();

/** Our own state and the client's, which are nobody's work even where git is not told to ignore them. */
export function isBookkeeping(path: string): boolean {
  if (path.startsWith('.mault/')) return path !== '.mault/policy.yaml';
  return CLIENTS_OWN.some((own) => (own.endsWith('/') ? path.startsWith(own) : path === own));
}
