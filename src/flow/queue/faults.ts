// What mault doctor should know about the queue. Nothing here uses the network.
import { existsSync, rmSync } from 'node:fs';
import { type Checkout, checkoutAt } from '../../git/layout';
import type { Policy } from '../../policy/policy';
import { anchorPath, queuedTaskPath } from '../../state/places';
import { cloneIdOf } from '../../state/queue/clone';
import { readRecord, recordIds } from '../../state/queue/files';
import type { QueuedTask } from '../../state/queue/record';
import { isNewer, tryJson } from '../../state/stored';
import { readText, rename } from '../../support/files';
import { isProblem, messageOf } from '../../support/problem';
import { clearStaleLock, LOCK_NAMES, lockPath, stateOfLock } from '../lock';

interface QueueFault {
  what: string;
  cure: string;
  repair?: () => void;
}

export function queueFaults(checkout: Checkout, policy: Policy): QueueFault[] {
  const ids = policy.queue.backend === 'local' ? recordIds(checkout) : [];
  const locks = LOCK_NAMES.map((name) => lockPath(checkout, name)).filter((lock) => stateOfLock(lock) === 'stale');
  return [
    ...ids.flatMap((id) => taskFault(checkout, id) ?? []),
    ...cloneFault(checkout),
    ...locks.map((lock) => ({
      what: `${lock} was left by a process that is gone`,
      cure: 'Remove it. The next command that needs it does so too.',
      repair: () => clearStaleLock(lock),
    })),
  ];
}

function taskFault(checkout: Checkout, id: string): QueueFault | undefined {
  const path = queuedTaskPath(checkout, id);
  try {
    const task = readRecord(checkout, id);
    return task && claimFault(checkout, task);
  } catch (error) {
    if (!isProblem(error)) return { what: `${path} cannot be read: ${messageOf(error)}`, cure: 'Make it readable.' };
    if (isNewer(tryJson(readText(path) ?? ''))) return { what: error.message, cure: error.cure };
    const cure = `Set it aside as ${id}.json.damaged, then add the task again. Its branch stays.`;
    return { what: error.message, cure, repair: () => rename(path, `${path}.damaged`) };
  }
}

function claimFault(checkout: Checkout, { id, holder }: QueuedTask): QueueFault | undefined {
  if (!holder) return undefined;
  const worktree = checkoutAt(holder.worktree);
  if (worktree?.commonDir === checkout.commonDir && existsSync(worktree.gitDir)) return undefined;
  const claimed = `task ${id} is claimed by ${holder.worktree}`;
  if (worktree) {
    const cure = `If the repository was moved, run: git worktree repair ${holder.worktree}`;
    return { what: `${claimed}, which no longer leads to this repository`, cure };
  }
  const cure = `The next claim takes it over with its commits, or run: mault task release ${id}. If the worktree was moved, run git worktree repair and mault task claim in it.`;
  return { what: `${claimed}, which is gone`, cure };
}

function cloneFault(checkout: Checkout): QueueFault[] {
  try {
    cloneIdOf(checkout);
    return [];
  } catch (error) {
    const repair = () => rmSync(anchorPath(checkout, 'clone.json'), { force: true });
    return [{ what: messageOf(error), cure: 'Remove it. With the GitHub backend, release and claim again.', repair }];
  }
}
