import { keepCommit } from '../../flow/worktree/keep-commit';
import { commitOf } from '../../git/base';
import { type Checkout, checkoutAt, operationUnderWay, waysToEnd } from '../../git/layout';
import { git } from '../../git/run';
import { failed, ok, type Result, warning } from '../../support/diagnosis';
import { real, realDisk } from '../../support/disk';
import { listFolder } from '../../support/files';
import { nameOf, parentOf } from '../../support/paths';
import { PATIENCE_MS } from './tools';

interface Linked {
  /** Its folder inside .git, and where git last knew it to be. */
  gitDir: string;
  root: string;
}

function rememberedWorktrees({ commonDir }: Checkout): Linked[] {
  return listFolder(`${commonDir}/worktrees`).flatMap((name) => {
    const gitDir = `${commonDir}/worktrees/${name}`;
    const marker = realDisk.text(`${gitDir}/gitdir`)?.trim();
    return marker ? { gitDir, root: parentOf(real(marker, gitDir)) } : [];
  });
}

/** The main checkout, and every worktree that is where git thinks it is. */
export function soundCheckouts(checkout: Checkout): Checkout[] {
  const linked = rememberedWorktrees(checkout).flatMap(({ root, gitDir }) =>
    checkoutAt(root)?.gitDir === gitDir ? root : [],
  );
  return [checkout.main, ...linked].flatMap((root) => checkoutAt(root) ?? []);
}

export function checkCheckouts(checkout: Checkout): Result[] {
  if (!realDisk.kind(`${checkout.gitDir}/HEAD`)) {
    return [
      failed(
        `${checkout.root} belongs to a repository that is no longer at ${checkout.gitDir}`,
        'Run mault doctor --fix in the main checkout, where it is now.',
      ),
    ];
  }
  git(checkout.root, ['status', '--porcelain', '--untracked-files=no'], { timeoutMs: PATIENCE_MS });
  const sound = soundCheckouts(checkout);
  const astray = rememberedWorktrees(checkout).filter(({ gitDir }) => !sound.some((one) => one.gitDir === gitDir));
  const busy = sound.flatMap((one) => {
    const operation = operationUnderWay(one);
    return operation ? warning(`${one.root} is in the middle of a ${operation}`, `There, ${waysToEnd(operation)}`) : [];
  });
  const results = [...astray.map((linked) => strayWorktree(checkout, linked)), ...busy];
  return results.length > 0 ? results : [ok(`${checkout.main} and ${sound.length - 1} linked worktrees`)];
}

function strayWorktree({ main }: Checkout, { root, gitDir }: Linked): Result {
  // When the folder around the repository has moved, its worktrees have moved with it.
  const found = [root, `${parentOf(main)}/${nameOf(root)}`].find((path) => {
    const there = checkoutAt(path);
    return (
      there && nameOf(there.gitDir) === nameOf(gitDir) && (there.gitDir === gitDir || !realDisk.kind(there.gitDir))
    );
  });
  if (found)
    return failed(
      `the worktree ${found} has lost its link: the repository was moved`,
      `Run git worktree repair ${found}`,
      () => void git(main, ['worktree', 'repair', found]),
    );
  const cure =
    'If it was moved, run git worktree repair with its new path; if deleted, mault doctor --fix, which keeps its commits.';
  return failed(`the worktree ${root} has been deleted or moved`, cure, () => {
    // Commits made there on no branch would go with it.
    const head = commitOf(main, `worktrees/${nameOf(gitDir)}/HEAD`);
    if (head && !realDisk.kind(`${gitDir}/mault/disposable.json`)) keepCommit(main, head);
    git(main, ['worktree', 'remove', '--force', root]);
  });
}
