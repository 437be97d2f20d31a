// .worktreeinclude, the client's own convention: git-ignored files that every worktree needs, in .gitignore's syntax.
import { cpSync, rmSync } from 'node:fs';
import { ignoredAmong } from '../../git/ignored';
import type { Checkout } from '../../git/layout';
import { fieldsOf, git } from '../../git/run';
import { readSetup, writeSetup } from '../../state/slot-setup';
import { realDisk, signatureOf } from '../../support/disk';

const LIST = '.worktreeinclude';

/** The untracked paths in the main checkout that the list names. As in the client, only those that git ignores go along. */
export function listedFiles({ main, root }: Checkout): { included: string[]; notIgnored: string[] } {
  const list = [main, root].map((folder) => `${folder}/${LIST}`).find((path) => realDisk.kind(path));
  if (!list || main === root) return { included: [], notIgnored: [] };
  const named = fieldsOf(git(main, ['ls-files', '-z', '--others', '--ignored', `--exclude-from=${list}`]));
  // One that ends in a slash is a repository of its own, such as a slot.
  const files = named.filter((path) => !path.endsWith('/') && !path.startsWith('.mault/'));
  const ignored = new Set(ignoredAmong(main, files));
  return { included: [...ignored], notIgnored: files.filter((path) => !ignored.has(path)) };
}

/** A copy follows its original until someone changes it where it is. */
export function copyIncluded(checkout: Checkout, paths: readonly string[]): void {
  const earlier = new Map(Object.entries(readSetup(checkout)?.included ?? {}));
  if (paths.length + earlier.size === 0) return;
  const included = paths.map((path) => {
    const [from, to] = [`${checkout.main}/${path}`, `${checkout.root}/${path}`];
    const [original, copy] = earlier.get(path)?.split(' ') ?? [];
    const isStale = copy === signatureOf(to) && original !== signatureOf(from);
    if (realDisk.kind(to) && !isStale) return [path, earlier.get(path) ?? ''];
    rmSync(to, { force: true });
    cpSync(from, to, { verbatimSymlinks: true });
    return [path, `${signatureOf(from)} ${signatureOf(to)}`];
  });
  writeSetup(checkout, { included: Object.fromEntries(included) });
}
