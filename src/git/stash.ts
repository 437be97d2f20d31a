import { realDisk, statsOf } from '../support/disk';
import { pathChanges } from './diff';
import type { Checkout } from './layout';
import { fieldsOf, git, tryGit } from './run';
import { statusOf } from './status';

export interface StashEntry {
  commit: string;
  message: string;
}

/** Newest first. */
export function stashEntries(root: string): StashEntry[] {
  return entriesIn(tryGit(root, ['stash', 'list', '--format=%H %gs']) ?? '');
}

function entriesIn(lines: string): StashEntry[] {
  return [...lines.matchAll(/^(\w+) (.*)$/gm)].map(([, commit = '', message = '']) => ({ commit, message }));
}

/** `branch` is undefined for a detached HEAD. */
export function isMadeOn({ message }: StashEntry, branch: string | undefined): boolean {
  return message.replace(/^WIP on /, 'On ').startsWith(`On ${branch ?? '(no branch)'}: `);
}

export function storeStash(root: string, { commit, message }: StashEntry): void {
  git(root, ['stash', 'store', '--quiet', '--message', message, commit]);
}

/** The entries that were made from `time` on, whether or not the stash still has them. New objects lie loose. */
export function stashesMadeSince({ root, commonDir }: Checkout, time: number): StashEntry[] {
  const isNew = (path: string) => (statsOf(path)?.mtimeMs ?? 0) >= time;
  const objects = `${commonDir}/objects`;
  const folders = realDisk.list(objects).filter((name) => name.length === 2 && isNew(`${objects}/${name}`));
  const ids = folders.flatMap((folder) =>
    realDisk
      .list(`${objects}/${folder}`)
      .flatMap((rest) => (/^[0-9a-f]+$/.test(rest) && isNew(`${objects}/${folder}/${rest}`) ? folder + rest : [])),
  );
  if (ids.length === 0) return [];
  const typed = git(root, ['cat-file', '--batch-check=%(objecttype) %(objectname)'], { input: ids.join('\n') });
  const commits = [...typed.matchAll(/^commit (\w+)$/gm)].map(([, id]) => id);
  const args = ['log', '--no-walk', '--min-parents=2', '--no-show-signature', '--format=%H %s', '--stdin'];
  const listed = commits.length > 0 ? git(root, args, { input: commits.join('\n') }) : '';
  return entriesIn(listed).filter(({ message }) => /^(WIP on|On) .+?: /.test(message));
}

/** Whether the working tree has uncommitted changes to a file that the entry holds. */
export function isAppliedIn(root: string, { commit }: StashEntry): boolean {
  const tracked = pathChanges(root, `${commit}^`, commit).map(({ path }) => path);
  const untracked = fieldsOf(tryGit(root, ['ls-tree', '-r', '--name-only', '-z', `${commit}^3`]) ?? '');
  const changed = new Set(statusOf(root).paths);
  return [...tracked, ...untracked].some((path) => changed.has(path));
}
