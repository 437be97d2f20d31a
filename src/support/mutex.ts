// A lock for work that takes milliseconds, and that hooks can afford: it needs no library and no timer.
// The lock is a folder holding one file named after its holder. Renaming a folder succeeds only onto nothing or an
// empty one, and a dead holder is removed by its own name, so no takeover can ever admit two.
import { mkdirSync, renameSync, rmdirSync, unlinkSync, writeFileSync } from 'node:fs';
import { listFolder } from './files';
import { errorCode, Problem } from './problem';
import { isRunning, ownQuickBirth, sleepSync } from './processes';
import { system } from './system/system';

const PATIENCE_MS = 15_000;
/** A holder is usually gone by then. Making sure that it is no stranger with a reused id may start a program. */
const TRUSTING_MS = 250;
const TAKEN = new Set(['ENOTEMPTY', 'EEXIST', 'EPERM']);

export function withMutex<T>(lock: string, work: () => T): T {
  const holder = `${process.pid}-${ownQuickBirth()}`;
  const draft = `${lock}.${process.pid}.tmp`;
  try {
    mkdirSync(draft, { recursive: true });
    writeFileSync(`${draft}/${holder}`, '');
    acquire(draft, lock);
  } catch (error) {
    vacate(draft, holder);
    throw error;
  }
  try {
    return work();
  } finally {
    vacate(lock, holder);
  }
}

function acquire(draft: string, lock: string): void {
  const since = Date.now();
  for (let pause = 1; ; pause = Math.min(pause * 2, 50)) {
    try {
      renameSync(draft, lock);
      return;
    } catch (error) {
      const code = errorCode(error);
      if (!TAKEN.has(code ?? '') && !system().isBusy(code)) throw error;
    }
    const waited = Date.now() - since;
    const pid = liveHolder(lock, waited < TRUSTING_MS ? exists : isAlive);
    if (waited > PATIENCE_MS) {
      throw new Problem(`${lock} is held by process ${pid}`, 'Try again; if it stays so, end that process.');
    }
    if (pid === undefined) clearStale(lock);
    sleepSync(pause * Math.random());
  }
}

/** The process that holds the lock; undefined when it is free or stale. */
export function liveHolder(lock: string, counts = isAlive): number | undefined {
  const holder = listFolder(lock).find(counts);
  return holder === undefined ? undefined : Number.parseInt(holder, 10);
}

export function clearStale(lock: string): void {
  const dead = listFolder(lock).filter((holder) => !isAlive(holder));
  vacate(lock, ...dead);
}

function exists(holder: string): boolean {
  return isAlive(holder.replace(/-.*/, ''));
}

function isAlive(holder: string): boolean {
  const [pid, birth] = holder.split('-');
  return Number(pid) > 0 && isRunning(Number(pid), birth || undefined);
}

function vacate(lock: string, ...holders: string[]): void {
  try {
    for (const holder of holders) unlinkSync(`${lock}/${holder}`);
    rmdirSync(lock);
  } catch {
    // Someone else has cleared it, or has taken it since.
  }
}
