// proper-lockfile takes a lock over by its age, which can admit two holders, robs one that is only slow, and makes
// everyone wait after a kill. So each lock has an owner beside it, and is taken, or taken over, only inside a mutex.
import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type * as Lockfile from 'proper-lockfile';
import * as z from 'zod/mini';
import type { Checkout } from '../git/layout';
import { anchorPath, statePath } from '../state/places';
import { cannotWrite, hideFromGit, tryJson, writeStored } from '../state/stored';
import { statsOf } from '../support/disk';
import { readText } from '../support/files';
import { withMutex } from '../support/mutex';
import { errorCode, Problem } from '../support/problem';
import { isRunning, ownQuickBirth } from '../support/processes';
import { timeFor } from './deadline';

/** How long each is waited for. A merge holds its lock while the checks run. */
const PATIENCE_MS = { tasks: 60_000, checkouts: 600_000, merge: 4 * 3600_000, checks: 4 * 3600_000 };
/** For a lock whose owner is not known: proper-lockfile's own default. */
const UNOWNED_STALE_MS = 10_000;
const NEVER_MS = 2 ** 30;

type LockName = keyof typeof PATIENCE_MS;
export const LOCK_NAMES = Object.keys(PATIENCE_MS) as LockName[];

const ownerSchema = z.object({ pid: z.int().check(z.gt(0)), birth: z.optional(z.string()) });

/** The tasks' lock lies with them; the others guard what all worktrees of a repository share. */
export function lockPath(checkout: Checkout, name: LockName): string {
  return name === 'tasks' ? statePath(checkout, 'queue', 'tasks.lock') : anchorPath(checkout, `${name}.lock`);
}

export async function withLock<T>(checkout: Checkout, name: LockName, work: () => T | Promise<T>): Promise<T> {
  if (name === 'tasks') hideFromGit(checkout.main);
  const release = await acquire(lockPath(checkout, name), timeFor(PATIENCE_MS[name]));
  try {
    return await work();
  } finally {
    release();
  }
}

async function acquire(lock: string, patience: number): Promise<() => void> {
  const giveUpAt = Date.now() + patience;
  for (let pause = 4; ; pause = Math.min(pause * 2, 120)) {
    const release = stateOfLock(lock) === 'held' ? undefined : tryToTake(lock);
    if (release) return release;
    if (Date.now() > giveUpAt) {
      const holder = ownerOf(lock)?.pid ?? 'unknown';
      throw new Problem(`${lock} is held by process ${holder}`, 'Try again; if it stays so, end that process.');
    }
    await sleep(pause * (0.5 + Math.random()));
  }
}

function tryToTake(lock: string): (() => void) | undefined {
  // Loaded here, since it installs signal handlers that commands which only read have no use for.
  const { lockSync } = require('proper-lockfile') as typeof Lockfile;
  try {
    return withMutex(`${lock}.turn`, () => {
      if (!clearUnlessHeld(lock)) return undefined;
      writeStored(`${lock}.json`, { pid: process.pid, birth: ownQuickBirth() });
      return lockSync(lock, { lockfilePath: lock, realpath: false, stale: NEVER_MS, onCompromised: () => {} });
    });
  } catch (error) {
    if (errorCode(error) === 'ELOCKED') return undefined;
    throw errorCode(error) ? cannotWrite(lock, error) : error;
  }
}

export function stateOfLock(lock: string): 'free' | 'held' | 'stale' {
  const stats = statsOf(lock);
  if (!stats) return 'free';
  const owner = ownerOf(lock);
  const isHeld = owner ? isRunning(owner.pid, owner.birth) : Date.now() - stats.mtimeMs < UNOWNED_STALE_MS;
  return isHeld ? 'held' : 'stale';
}

export function clearStaleLock(lock: string): void {
  withMutex(`${lock}.turn`, () => clearUnlessHeld(lock));
}

function clearUnlessHeld(lock: string): boolean {
  const state = stateOfLock(lock);
  if (state === 'stale') rmSync(lock, { recursive: true, force: true });
  return state !== 'held';
}

function ownerOf(lock: string): z.output<typeof ownerSchema> | undefined {
  return ownerSchema.safeParse(tryJson(readText(`${lock}.json`) ?? '')).data;
}
