// A node_modules that is borrowed from another checkout leads to that checkout's workspace packages. Here it is
// replaced by a folder of links: the libraries stay borrowed, and the project's own packages are this worktree's.
import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import type { Checkout } from '../../git/layout';
import { fieldsOf, git } from '../../git/run';
import { otherRoots } from '../../git/worktrees';
import { real, realDisk } from '../../support/disk';
import { isWithin, parentOf } from '../../support/paths';
import { Problem } from '../../support/problem';
import { samePathIn } from './same-path';

const MODULES = 'node_modules';

/** Throws for what leads to another checkout and cannot be pointed here. */
export function relinkPackages(checkout: Checkout): void {
  const { root, main } = checkout;
  const others = otherRoots(checkout);
  if (root === main) return;
  const patterns = ['package.json', MODULES, 'composer.json'].map((name) => `:(glob)**/${name}`);
  const tracked = new Set(fieldsOf(git(root, ['ls-files', '-z', '--', ...patterns])).map((path) => `${root}/${path}`));
  const ownOf = (link: string) => {
    const own = realDisk.kind(link) === 'link' ? samePathIn(link, root, others) : undefined;
    return own?.slice(root.length).split('/').includes(MODULES) ? undefined : own;
  };
  for (const manifest of tracked) {
    if (manifest.endsWith('/composer.json')) demandOwnVendor(`${parentOf(manifest)}/vendor`, root, others);
    if (!manifest.endsWith('/package.json')) continue;
    const modules = `${parentOf(manifest)}/${MODULES}`;
    const source = real(modules);
    const entries = entriesOf(source).map((name) => ({ name, own: ownOf(`${source}/${name}`) }));
    if (!entries.some(({ own }) => own)) continue;
    if (tracked.has(modules)) throw cannotPoint(modules, source);
    if (source !== modules) rmSync(modules);
    for (const { name, own } of entries) {
      if (own || source !== modules) link(own ?? `${source}/${name}`, `${modules}/${name}`);
    }
  }
  // From a worktree inside the main checkout, Node also looks in the folders above.
  if (!isWithin(main, root) || realDisk.kind(`${root}/${MODULES}`) === 'link') return;
  for (const name of entriesOf(`${main}/${MODULES}`)) {
    const own = ownOf(`${main}/${MODULES}/${name}`);
    if (own && !realDisk.kind(`${root}/${MODULES}/${name}`)) link(own, `${root}/${MODULES}/${name}`);
  }
}

/** Packages and programs, with scopes opened. */
function entriesOf(modules: string): string[] {
  return realDisk.list(modules).flatMap((name) => {
    const isGroup = (name.startsWith('@') || name === '.bin') && realDisk.kind(`${modules}/${name}`) === 'folder';
    return isGroup ? realDisk.list(`${modules}/${name}`).map((inner) => `${name}/${inner}`) : name;
  });
}

function link(target: string, path: string): void {
  mkdirSync(parentOf(path), { recursive: true });
  rmSync(path, { force: true });
  symlinkSync(target, path, realDisk.kind(real(target)) === 'file' ? 'file' : 'junction');
}

/** Composer's loader finds the project's classes from where the loader itself really lies. */
function demandOwnVendor(vendor: string, root: string, others: readonly string[]): void {
  if (realDisk.kind(vendor) === 'link' && samePathIn(vendor, root, others)) throw cannotPoint(vendor, real(vendor));
}

function cannotPoint(link: string, target: string): Problem {
  return new Problem(
    `the checks would test another checkout and not this work: ${link} is a link to ${target}, which loads the project's code from there`,
    'A person must remove the link, and have worktrees.setup install the packages in each worktree.',
  );
}
