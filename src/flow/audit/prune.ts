import { existsSync, rmSync } from 'node:fs';
import { type Checkout, checkoutAt } from '../../git/layout';
import { worktreeRoots } from '../../git/worktrees';
import type { Policy } from '../../policy/policy';
import { ownerOf, removeLooseTies } from '../../state/anchors';
import { closeAllCalls } from '../../state/calls';
import { pruneLog } from '../../state/log';
import { readPruned, writePruned } from '../../state/pruned';
import { isFinished, type QueuedTask } from '../../state/queue/record';
import { pruneReceipts, readReceipts } from '../../state/receipts';
import { outputPaths, readRun } from '../../state/run-file';
import { holdOf, isLive, type Session } from '../../state/session';
import { listSessions, removeSession, sessionPath } from '../../state/sessions';
import { readTask, taskPath } from '../../state/task-file';
import { statsOf } from '../../support/disk';
import { buildAudit } from './report';

interface PruneResult {
  before: string;
  sessions: number;
  receipts: number;
  logEntries: number;
}

const DAY_MS = 86_400_000;

/** Removes the records older than `days`, but for those that live sessions and unmerged work need. */
export function prune(main: Checkout, policy: Policy, tasks: readonly QueuedTask[], days: number): PruneResult {
  const time = new Date(Math.max(0, Date.now() - days * DAY_MS));
  const sessions = listSessions(main);
  const worktrees = worktreeRoots(main.root).flatMap((root) => checkoutAt(root) ?? []);
  const unmerged = tasks.filter((task) => !isFinished(task));
  const needed = neededSessions(main, sessions, worktrees, unmerged);
  const keptReceipts = [
    ...unmerged.map(({ id }) => id),
    ...worktrees.map((worktree) => readTask(worktree, policy)).flatMap((task) => (task ? (task.id ?? task.role) : [])),
    ...sessions.filter(({ id }) => needed.has(id)).map(({ task, role }) => task ?? role),
  ];
  rememberVerified(main, policy, tasks, time);
  const old = sessions.filter(({ id }) => !needed.has(id) && touchedAt(main, id) < time.getTime());
  for (const { id, hostSessions = [] } of old) {
    for (const path of Object.values(outputPaths(main, id))) rmSync(path, { force: true });
    for (const host of hostSessions) closeAllCalls(main, host);
    removeSession(main, id);
  }
  removeLooseTies(main);
  const receipts = pruneReceipts(main, time, keptReceipts);
  return { before: time.toISOString(), sessions: old.length, receipts, logEntries: pruneLog(main, time) };
}

function neededSessions(
  main: Checkout,
  sessions: Session[],
  worktrees: Checkout[],
  unmerged: QueuedTask[],
): Set<string | undefined> {
  // With no pid on record, only recent activity tells that a session is alive.
  const isActive = (session: Session) =>
    session.pid === undefined ? touchedAt(main, session.id) > Date.now() - DAY_MS : isLive(session);
  const held = new Set(sessions.filter(holdOf).map(({ id }) => id));
  const owners = worktrees.flatMap((worktree) => {
    const owner = ownerOf(worktree)?.session;
    return owner && (held.has(owner) || existsSync(taskPath(worktree))) ? owner : [];
  });
  const needed = new Set([
    ...sessions.filter(isActive).map(({ id }) => id),
    ...unmerged.flatMap(({ holder, submitted }) => [holder?.session, submitted?.session]),
    ...(readRun(main)?.clients.map(({ session }) => session) ?? []),
    ...owners,
  ]);
  for (const { id, parent } of sessions) if (parent && needed.has(parent)) needed.add(id);
  return needed;
}

function touchedAt(main: Checkout, session: string): number {
  return statsOf(sessionPath(main, session))?.mtimeMs ?? 0;
}

/** Before anything is removed, so that pruning neither makes a finding nor hides one. */
function rememberVerified(main: Checkout, policy: Policy, tasks: readonly QueuedTask[], time: Date): void {
  const earlier = readPruned(main);
  const held = buildAudit(main, policy, tasks).tasks.filter(({ receipt }) => receipt === 'held');
  const going = new Set(readReceipts(main).flatMap((one) => (Date.parse(one.time) < time.getTime() ? one.token : [])));
  const tokens = held.flatMap(({ token }) => (token && going.has(token) ? token : []));
  const verified = new Set([...(earlier?.verified ?? []), ...tokens]);
  const before = earlier && earlier.before > time.toISOString() ? earlier.before : time.toISOString();
  writePruned(main, { before, verified: [...verified] });
}
