import { commitOf } from '../../git/base';
import { type Checkout, checkoutAt } from '../../git/layout';
import { git } from '../../git/run';
import { isFilled, removeWorktree, worktreeRoots } from '../../git/worktrees';
import { roleNamed } from '../../policy/policy';
import { withOwnership } from '../../state/anchors';
import { liveSessions } from '../../state/live-sessions';
import { readRun } from '../../state/run-file';
import { isLive } from '../../state/session';
import { realDisk } from '../../support/disk';
import { listFolder } from '../../support/files';
import { contentsOfSlot } from '../launch/slot-contents';
import { existingSlots } from '../launch/slots';
import { lockPath, stateOfLock, withLock } from '../lock';
import { isDisposable } from '../worktree/disposable';
import { commitsInSubmodules, dirtInSubmodules, unseenChanges } from './hidden-work';
import { attemptRemoval, type Cleaning, type Item } from './item';

/** The slots and mault's own worktrees. One that a person made elsewhere is not looked at. */
export function cleanWorktrees(cleaning: Cleaning): Promise<Item[]> {
  const { main, policy } = cleaning;
  const isMerging = stateOfLock(lockPath(main, 'merge')) === 'held';
  const cleanAll = () =>
    withLock(main, 'checkouts', () => {
      const own = worktreeRoots(main.root)
        .flatMap((root) => checkoutAt(root) ?? [])
        .filter(isDisposable);
      const slots = existingSlots(main, policy).filter((slot) => !isDisposable(slot));
      return [
        ...slots.map((slot) => clean(slot, cleaning, () => workIn(slot, cleaning))),
        ...own.map((worktree) => clean(worktree, cleaning, () => (isMerging ? 'a merge is under way' : runIn(main)))),
      ];
    });
  // In the order that a merge takes them.
  return isMerging ? cleanAll() : withLock(main, 'merge', cleanAll);
}

function clean(worktree: Checkout, cleaning: Cleaning, ownReason: () => string | undefined): Item {
  return attemptRemoval('worktree', worktree.root, () =>
    withOwnership(worktree, () => {
      const why = useOf(worktree, cleaning) ?? ownReason() ?? commitsInSubmodules(worktree, cleaning.main);
      if (!why && !cleaning.isDryRun) removeWorktree(worktree);
      return why;
    }),
  );
}

function useOf({ root, gitDir }: Checkout, { main, here }: Cleaning): string | undefined {
  const session = liveSessions(main).find(({ worktree }) => worktree === root);
  if (session) return `${session.id} is at work in it`;
  if (here === root) return 'you are in it';
  if (realDisk.kind(`${gitDir}/locked`)) return 'it is locked; see git worktree unlock';
  const inner = worktreeRoots(main.root).find((other) => other.startsWith(`${root}/`));
  return inner && `the worktree ${inner} lies inside it`;
}

function runIn(main: Checkout): string | undefined {
  const run = readRun(main);
  return run && !run.ended && isLive(run) ? 'a run is under way' : undefined;
}

function workIn(slot: Checkout, { main, policy, tasks, bases }: Cleaning): string | undefined {
  if (!isFilled(slot))
    return listFolder(slot.root).some((name) => name !== '.git')
      ? 'it has files, and git has no index of them'
      : undefined;
  const claimed = tasks.find(({ holder }) => holder?.worktree === slot.root);
  if (claimed) return `it has task ${claimed.id}, which the next worker carries on`;
  const contents = contentsOfSlot(slot, { policy, role: roleNamed(policy, 'worker'), bases, tasks, queueOnly: false });
  if (contents.kind === 'kept') return contents.why;
  if (contents.kind === 'task') return 'it has a task file';
  const head = commitOf(slot.root, 'HEAD');
  // Asked of the main checkout, which does not see the refs that would go with the slot.
  if (head && git(main.root, ['for-each-ref', '--count=1', '--contains', head]) === '')
    return `no branch has its commit ${head.slice(0, 10)}`;
  return unseenChanges(slot) ?? dirtInSubmodules(slot);
}
