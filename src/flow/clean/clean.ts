import { type Checkout, mainCheckoutOf } from '../../git/layout';
import { loadPolicy } from '../../state/policy-file';
import { baseCommits } from '../launch/workplace';
import { openQueue } from '../queue/open';
import { cleanBranches } from './branches';
import type { Item } from './item';
import { cleanWorktrees } from './worktrees';

/** Removes idle worktrees, then finished branches. A dry run gives the same answer and removes nothing. */
export async function clean(here: Checkout, { isDryRun }: { isDryRun: boolean }) {
  const main = mainCheckoutOf(here);
  const policy = loadPolicy(main);
  const tasks = await openQueue(main, policy).list();
  const cleaning = { main, policy, tasks, bases: baseCommits(main, policy), here: here.root, isDryRun };
  const worktrees = await cleanWorktrees(cleaning);
  const gone = worktrees.flatMap(({ name, why }) => (why ? [] : name));
  const items: Item[] = [...worktrees, ...cleanBranches(cleaning, gone)];
  return { removed: items.filter(({ why }) => !why), kept: items.filter(({ why }) => why) };
}
