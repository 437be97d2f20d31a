// Brings a worktree's submodules to the commits that it records. The repository's other checkouts are asked first:
// they need no network, and they have commits that were never pushed.
import { commitOf } from '../../git/base';
import { checkoutAt } from '../../git/layout';
import { fieldsOf, git, tryGit } from '../../git/run';
import { tryGitToEnd } from '../../git/run-to-end';
import { realDisk } from '../../support/disk';
import { Problem } from '../../support/problem';
import { keepCommit } from './keep-commit';

interface Submodule {
  name: string;
  path: string;
  commit: string;
}

interface Syncing {
  /** The roots of the other checkouts, the main one first. */
  others: readonly string[];
  /** Whatever was changed inside them is overwritten. */
  isDisposable?: boolean;
  say(text: string): void;
}

/** Only for a copy on this machine that we name ourselves, never for an address from .gitmodules. */
const FROM_DISK = ['-c', 'protocol.file.allow=always'];

/** Less those that a sparse checkout leaves out. */
export function submodulesOf(root: string): Submodule[] {
  if (!realDisk.kind(`${root}/.gitmodules`)) return [];
  const listed = tryGit(root, ['config', '--file=.gitmodules', '-z', '--get-regexp', '^submodule\\..*\\.path$']);
  const names = new Map(
    fieldsOf(listed ?? '').map((entry) => {
      const [, name = '', path = ''] = /^submodule\.(.*)\.path\n(.*?)\/?$/s.exec(entry) ?? [];
      return [path, name];
    }),
  );
  if (names.size === 0) return [];
  const entries = git(root, ['--literal-pathspecs', 'ls-files', '-t', '--stage', '-z', '--', ...names.keys()]);
  return fieldsOf(entries).flatMap((entry) => {
    const [, commit, path = ''] = /^H 160000 (\w+) 0\t(.*)$/s.exec(entry) ?? [];
    const name = names.get(path);
    return commit && name !== undefined ? { name, path, commit } : [];
  });
}

export async function syncSubmodules(root: string, syncing: Syncing): Promise<void> {
  for (const submodule of submodulesOf(root)) await syncSubmodule(root, submodule, syncing);
}

export async function syncSubmodule(root: string, submodule: Submodule, syncing: Syncing): Promise<void> {
  const { path, commit } = submodule;
  const here = `${root}/${path}`;
  const copies = syncing.others.map((other) => `${other}/${path}`).filter((copy) => checkoutAt(copy));
  const head = checkoutAt(here) && commitOf(here, 'HEAD');
  if (head !== commit || syncing.isDisposable) {
    if (head && !syncing.isDisposable) for (const note of keepCommit(here, head)) syncing.say(`In ${path}: ${note}`);
    const isNew = !checkoutAt(here);
    if (isNew && copies[0]) await cloneFrom(copies[0], root, submodule);
    for (const copy of copies) {
      if (checkoutAt(here) && !commitOf(here, commit))
        await tryGitToEnd(here, [
          ...FROM_DISK,
          'fetch',
          '--quiet',
          '--no-tags',
          '--no-recurse-submodules',
          copy,
          commit,
        ]);
    }
    // One that no checkout has is left to its own setting, which may be that it is not wanted.
    const flags = [
      copies.length > 0 ? '--checkout' : [],
      isNew || syncing.isDisposable ? '--force' : [],
      checkoutAt(here) && commitOf(here, commit) ? '--no-fetch' : [],
    ].flat();
    const { ok, output } = await tryGitToEnd(root, ['submodule', '--quiet', 'update', '--init', ...flags, '--', path]);
    const fact = `the submodule ${path} cannot be brought to ${commit.slice(0, 12)} in ${root}: ${output}`;
    if (!ok && copies.length > 0) throw new Problem(fact, `Fetch that commit into ${copies[0]}, then try again.`);
    if (!ok) syncing.say(`Going on without it, as the main checkout does: ${fact}`);
  }
  if (checkoutAt(here)) await syncSubmodules(here, { ...syncing, others: copies });
}

async function cloneFrom(copy: string, root: string, { name, path }: Submodule): Promise<void> {
  await tryGitToEnd(root, ['submodule', '--quiet', 'init', '--', path]);
  const key = `submodule.${name}.url`;
  const url = tryGit(root, ['config', key]);
  // This fails, with the clone made, when the copy lacks the commit.
  await tryGitToEnd(root, [...FROM_DISK, '-c', `${key}=${copy}`, 'submodule', 'update', '--checkout', '--', path]);
  if (url && checkoutAt(`${root}/${path}`)) tryGit(`${root}/${path}`, ['remote', 'set-url', 'origin', url]);
}
