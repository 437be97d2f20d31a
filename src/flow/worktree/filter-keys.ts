// A filter such as git-crypt keeps its key in the git folder, and a linked worktree has a git folder of its own.
import { type Checkout, mainCheckoutOf } from '../../git/layout';
import { tryGit } from '../../git/run';
import { realDisk } from '../../support/disk';
import { linkOrCopy } from '../../support/files';

const GITS_OWN =
  /^([A-Z_]+(\..*)?|branches|commondir|config(\..*)?|description|fsmonitor.*|gc\..*|gitdir|hooks|index.*|info|lfs|locked|logs|lost-found|mault.*|modules|objects|packed-refs.*|rebase-.*|refs|reftable|remotes|rr-cache|sequencer|shallow|sharedindex\..*|svn|worktrees|.*\.lock)$/;

/** Lends the worktree whatever else the main checkout's git folder holds, if the repository has a filter. */
export function lendFilterKeys(checkout: Checkout): void {
  const folders = new Set([mainCheckoutOf(checkout).gitDir, checkout.commonDir]);
  const missing = [...folders].flatMap((folder) =>
    realDisk.list(folder).flatMap((name) => (GITS_OWN.test(name) ? [] : { folder, name })),
  );
  const isLacking = ({ name }: { name: string }) => !realDisk.kind(`${checkout.gitDir}/${name}`);
  if (!missing.some(isLacking) || !tryGit(checkout.root, ['config', '--get-regexp', '^filter\\.'])) return;
  for (const entry of missing) {
    if (isLacking(entry)) linkOrCopy(`${entry.folder}/${entry.name}`, `${checkout.gitDir}/${entry.name}`);
  }
}
