import { baseBranch } from '../../git/base';
import { isAncestor } from '../../git/history';
import { type Checkout, currentBranch } from '../../git/layout';
import { fetchBranch } from '../../git/remote';
import type { Policy } from '../../policy/policy';
import { Problem } from '../../support/problem';
import { followRemote } from '../merge/advance';

/** With the GitHub backend, work is merged on the remote, and a tester must not pass a checkout that lacks it. */
export async function bringMergedWork(main: Checkout, policy: Policy): Promise<void> {
  const { backend, remote } = policy.queue;
  const base = backend === 'github' ? baseBranch(main.root, policy) : undefined;
  const tip = base && fetchBranch(main.root, remote, base);
  if (!base || !tip) return;
  const [note] = await followRemote(main, base, tip);
  // On another branch, that branch is what the person wants tested.
  if (currentBranch(main) !== base || isAncestor(main.root, tip, 'HEAD')) return;
  const cure = `Bring ${base} up to date with ${remote}/${base} there, then try again.`;
  throw new Problem(`${main.root} lacks merged work. ${note ?? ''}`.trimEnd(), cure);
}
