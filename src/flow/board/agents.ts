import { baseBranch, forkPoint } from '../../git/base';
import { type Usage, usageOf } from '../../git/diff';
import { type Checkout, checkoutAt } from '../../git/layout';
import { emptyTree, snapshot } from '../../git/snapshot';
import { statusOf } from '../../git/status';
import { worktreeRoots } from '../../git/worktrees';
import { findRole, type Policy } from '../../policy/policy';
import type { Budget, Task } from '../../policy/task';
import { ownerOf } from '../../state/anchors';
import { withoutLeftovers } from '../../state/leftovers';
import { liveSessions } from '../../state/live-sessions';
import type { QueuedTask } from '../../state/queue/record';
import type { Session } from '../../state/session';
import { readSession } from '../../state/sessions';
import { readTask } from '../../state/task-file';
import { countedChanges } from '../merge/limits';
import { describeHold, type Hold, lessGranted } from './holds';

export interface BoardAgent {
  /** Absent for a task file that no session has taken up. */
  session?: string;
  role: string;
  live: boolean;
  pid?: number;
  worktree: string;
  task?: { id?: string; title?: string; zone: string[]; budget: Budget; used?: Usage };
  hold?: Hold;
}

/** Runs one part of the board. If it fails, the board names the problem and shows the rest. */
export type Attempt = <T>(work: () => T) => T | undefined;

/** The live sessions, and each checkout where a task or a hold has been left without one. */
export function gatherAgents(
  main: Checkout,
  policy: Policy,
  tasks: readonly QueuedTask[],
  attempt: Attempt,
): BoardAgent[] {
  const live = liveSessions(main);
  const describe = (worktree: string, session: Session | undefined, isLive: boolean): BoardAgent | undefined => {
    const checkout = checkoutAt(worktree);
    const found: Task | undefined = session?.room
      ? { role: session.role, ...session.room }
      : checkout && attempt(() => readTask(checkout, policy));
    const role = session?.role ?? found?.role;
    if (role === undefined) return undefined;
    const isOwn = found && findRole(policy, role)?.lineage.includes(found.role);
    const task = isOwn && (isLive || !hasMovedOn(found, worktree, tasks)) ? found : undefined;
    const used = checkout && task && attempt(() => usageIn(checkout, policy, task, session));
    return {
      session: session?.id,
      role,
      live: isLive,
      pid: isLive ? session?.pid : undefined,
      worktree,
      task: task && { id: task.id, title: task.title, zone: task.zone ?? [], budget: task.budget ?? {}, used },
      hold: session && describeHold(checkout && task ? lessGranted(session, checkout, policy, task, tasks) : session),
    };
  };
  const empty = (attempt(() => worktreeRoots(main.root)) ?? []).filter(
    (root) => !live.some(({ worktree }) => worktree === root),
  );
  const left = empty.flatMap(
    (root) =>
      describe(
        root,
        attempt(() => lastSessionIn(root)),
        false,
      ) ?? [],
  );
  return [
    ...live.flatMap((session) => describe(session.worktree, session, true) ?? []),
    ...left.filter(({ task, hold }) => task || hold?.kind === 'tamper'),
  ];
}

/** An escalated or cancelled task leaves its file behind. */
function hasMovedOn(task: Task, worktree: string, tasks: readonly QueuedTask[]): boolean {
  return tasks.some(({ branch, holder }) => branch === task.branch && holder?.worktree !== worktree);
}

function lastSessionIn(root: string): Session | undefined {
  const checkout = checkoutAt(root);
  const owner = checkout && ownerOf(checkout);
  return checkout && owner && readSession(checkout, owner.session);
}

function usageIn(checkout: Checkout, policy: Policy, task: Task, session: Session | undefined): Usage {
  const { root } = checkout;
  const status = withoutLeftovers(checkout, statusOf(root));
  const base = task.base ?? baseBranch(root, policy);
  const fork = status.head && base ? forkPoint(checkout, status.head, base, policy.queue.remote) : undefined;
  const from = fork ?? session?.startCommit ?? status.head ?? emptyTree(root);
  return usageOf(countedChanges(root, policy, from, snapshot(checkout, status)));
}
