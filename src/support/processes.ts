// A process id is given out again, so a process is known by its id and its birth together.
import type { ChildProcess } from 'node:child_process';
import { errorCode } from './problem';
import { system } from './system/system';
import type { ProcessStatus } from './system/types';

/** Asking starts a program, and callers poll. */
const TRUSTED_MS = 3000;
const asked = new Map<number, { at: number; status: ProcessStatus | undefined }>();

export function birthOf(pid: number): string | undefined {
  return statusOf(pid, 0)?.birth;
}

/**
 * For locks, which cannot afford to start a program. Where the exact birth would need one, it is "by now": whatever
 * gets this id next is born later.
 */
export function ownQuickBirth(): string {
  return system().quickStatusOf(process.pid)?.birth ?? `by${Date.now()}`;
}

/** Whether any process has this id. */
export function isPidTaken(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** In doubt it is running, so that nobody's work is taken over. That is no leave to signal it. */
export function isRunning(pid: number, birth?: string): boolean {
  if (!isPidTaken(pid)) return false;
  if (birth === undefined) return !system().quickStatusOf(pid)?.zombie;
  const fits = (status: ProcessStatus | undefined) => !status || (!status.zombie && hasBirth(status, birth));
  // What is remembered may be of an earlier process with this id, so only a fresh answer says no.
  return fits(statusOf(pid, TRUSTED_MS)) || fits(statusOf(pid, 0));
}

function hasBirth(status: ProcessStatus, birth: string): boolean {
  return birth.startsWith('by') ? (status.startedAt ?? 0) <= Number(birth.slice(2)) : birth === status.birth;
}

function statusOf(pid: number, oldestMs: number): ProcessStatus | undefined {
  const quick = system().quickStatusOf(pid);
  if (quick) return quick;
  const last = asked.get(pid);
  if (last && performance.now() - last.at < oldestMs) return last.status;
  const status = system().askStatusOf(pid);
  asked.set(pid, { at: performance.now(), status });
  return status;
}

/** Signals a recorded process and all that it started, but only if it is provably that process. Says whether it was. */
export function signalVerified({ pid, birth }: { pid: number; birth?: string }, signal: NodeJS.Signals): boolean {
  // Signalling the group 1 would reach every process of the user.
  const isVerified = pid > 1 && birth !== undefined && birthOf(pid) === birth;
  if (isVerified) system().signalTree(pid, signal);
  return isVerified;
}

interface Member {
  pid: number;
  birth?: string;
}

/** A process that leads no group, and all that it has started so far. */
export function familyOf(pid: number | undefined): Member[] {
  return pid ? [pid, ...system().descendants(pid)].map((id) => ({ pid: id, birth: birthOf(id) })) : [];
}

/** Those that are provably still the same processes. */
export function signalEach(family: readonly Member[], signal: NodeJS.Signals): void {
  for (const { pid, birth } of family) {
    if (birth === undefined || birthOf(pid) !== birth) continue;
    try {
      if (system().hasGroups) process.kill(pid, signal);
      else system().signalTree(pid, signal);
    } catch {
      // It has ended by itself.
    }
  }
}

/** As `signalVerified`, for a child of ours that was spawned with `detached: system().hasGroups`. */
export function signalChild(child: Pick<ChildProcess, 'pid' | 'exitCode' | 'signalCode'>, signal: NodeJS.Signals) {
  if (child.pid === undefined) return;
  if (child.exitCode === null && child.signalCode === null) system().signalTree(child.pid, signal);
  else signalRemains(child.pid, signal);
}

/** What a process of ours that has just ended left in its group. While a group has members, its id is not given out. */
export function signalRemains(pid: number, signal: NodeJS.Signals): void {
  if (system().hasGroups && !isPidTaken(pid)) system().signalTree(pid, signal);
}

export function sleepSync(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
