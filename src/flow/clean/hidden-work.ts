// Work that git status does not show, and that would go with the worktree's folder.
import { type Checkout, checkoutAt } from '../../git/layout';
import { fieldsOf, git, tryGit } from '../../git/run';
import { statusOf } from '../../git/status';
import { contentsOf } from '../../state/leftovers';
import { readSetup } from '../../state/slot-setup';
import { realDisk, signatureOf } from '../../support/disk';
import { listFolder, readBytes } from '../../support/files';
import { listSome } from '../../support/text';
import { submodulesOf } from '../worktree/submodules';

/** Files that git was told not to look at, and copies of included files, that someone has changed here. */
export function unseenChanges(slot: Checkout): string | undefined {
  const paths = [...changedCopies(slot), ...changedUnwatched(slot)];
  return paths.length > 0 ? `it has changes to ${listSome(paths, 5)}, which git does not show` : undefined;
}

function changedCopies(slot: Checkout): string[] {
  return Object.entries(readSetup(slot)?.included ?? {}).flatMap(([path, signatures]) => {
    const copy = `${slot.root}/${path}`;
    if (realDisk.kind(copy) !== 'file' || signatures.split(' ')[1] === signatureOf(copy)) return [];
    const original = readBytes(`${slot.main}/${path}`);
    return original && readBytes(copy)?.equals(original) ? [] : path;
  });
}

/** Those marked assume-unchanged or skip-worktree. */
function changedUnwatched(slot: Checkout): string[] {
  const { root } = slot;
  const staged = new Map(
    fieldsOf(git(root, ['ls-files', '-v', '--stage', '-z'])).flatMap((entry) => {
      const [, content, path] = /^[a-zS] (\d+ \w+) \d\t(.*)$/s.exec(entry) ?? [];
      return path && realDisk.kind(`${root}/${path}`) === 'file' ? [[path, content] as const] : [];
    }),
  );
  const bySetup = new Map(Object.entries(readSetup(slot)?.changed ?? {}));
  const contents = contentsOf(root, [...staged.keys()], { keep: false });
  return [...staged.keys()].filter((path) => {
    const content = contents.get(path);
    return !content || ![staged.get(path), bySetup.get(path)].includes(content);
  });
}

/** Each is asked itself, since a setting can hide it from the outer status. */
export function dirtInSubmodules({ root }: Checkout): string | undefined {
  const dirty = submodulesIn(root).find((submodule) => statusOf(submodule.root).paths.length > 0);
  return dirty && `it has uncommitted changes in the submodule ${dirty.root.slice(root.length + 1)}`;
}

/** Each worktree has its own clone of a submodule. A commit is safe on a remote's branch, or in the main checkout's clone. */
export function commitsInSubmodules(worktree: Checkout, main: Checkout): string | undefined {
  const elsewhere = clonesOf(main);
  for (const clone of clonesOf(worktree)) {
    const unpushed = git(clone, inClone('rev-list', '--all', '--not', '--remotes'))
      .split('\n')
      .filter(Boolean);
    const [only] = elsewhere.reduce(missingFrom, unpushed);
    const name = clone.replace(`${worktree.gitDir}/modules/`, '');
    if (only) return `only its submodule ${name} has the commit ${only.slice(0, 10)}`;
  }
  return undefined;
}

function missingFrom(commits: string[], clone: string): string[] {
  if (commits.length === 0) return [];
  const found = tryGit(clone, inClone('cat-file', '--batch-check'), { input: `${commits.join('\n')}\n` }) ?? '';
  const known = new Set(found.split('\n').flatMap((line) => /^(\w+) commit /.exec(line)?.[1] ?? []));
  return commits.filter((commit) => !known.has(commit));
}

/** Works in a git folder whose working tree is gone, too. */
function inClone(...args: string[]): string[] {
  return ['--git-dir=.', '--work-tree=.', ...args];
}

function submodulesIn(root: string): Checkout[] {
  const own = submodulesOf(root).flatMap(({ path }) => checkoutAt(`${root}/${path}`) ?? []);
  return own.flatMap((submodule) => [submodule, ...submodulesIn(submodule.root)]);
}

/** Git folders, also of submodules that the present commit no longer has. */
function clonesOf({ root, gitDir }: Checkout): string[] {
  return [...new Set([...clonesUnder(`${gitDir}/modules`), ...submodulesIn(root).map((found) => found.gitDir)])];
}

function clonesUnder(folder: string): string[] {
  if (realDisk.kind(`${folder}/HEAD`) === 'file') return [folder, ...clonesUnder(`${folder}/modules`)];
  return realDisk.kind(folder) === 'folder'
    ? listFolder(folder).flatMap((name) => clonesUnder(`${folder}/${name}`))
    : [];
}
