import { type Checkout, operationUnderWay } from '../../git/layout';
import { statusOf } from '../../git/status';
import { withoutLeftovers } from '../../state/leftovers';
import { listSome } from '../../support/text';

export function uncommittedPaths(checkout: Checkout): string[] {
  return withoutLeftovers(checkout, statusOf(checkout.root)).paths;
}

/** What the worktree has that is not committed, in words; undefined when it is clean. */
export function unfinishedWork(checkout: Checkout, counts = (_path: string) => true): string | undefined {
  if (operationUnderWay(checkout)) return 'a merge, rebase or the like under way';
  const paths = uncommittedPaths(checkout).filter(counts);
  return paths.length > 0 ? `uncommitted changes to ${listSome(paths, 5)}` : undefined;
}
