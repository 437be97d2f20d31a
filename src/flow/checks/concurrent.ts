// Check runs of one repository go on side by side, and may clash over a port or a database. So each notes whether it
// overlapped another, and can ask to run alone.
import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Checkout } from '../../git/layout';
import { anchorPath } from '../../state/places';
import { storeText } from '../../state/stored';
import { realDisk } from '../../support/disk';
import { listFolder } from '../../support/files';
import { birthOf, isRunning } from '../../support/processes';
import { withLock } from '../lock';

const POLL_MS = 200;
const MET = '.met';

export async function besideOthers<T>(
  checkout: Checkout,
  work: () => Promise<T>,
): Promise<{ result: T; wasConcurrent: boolean }> {
  const own = anchorPath(checkout, 'checks', `${process.pid}-${birthOf(process.pid) ?? ''}`);
  await withLock(checkout, 'checks', () => {
    const others = runsUnderWay(checkout);
    storeText(own, '');
    if (others.length > 0) for (const run of [own, ...others]) storeText(run + MET, '');
  });
  try {
    const result = await work();
    return { result, wasConcurrent: realDisk.kind(own + MET) !== undefined };
  } finally {
    forget(own);
  }
}

/** Waits for the runs that are under way, and keeps new ones waiting. */
export function alone<T>(checkout: Checkout, work: () => Promise<T>): Promise<T> {
  return withLock(checkout, 'checks', async () => {
    while (runsUnderWay(checkout).length > 0) await sleep(POLL_MS);
    return work();
  });
}

function runsUnderWay(checkout: Checkout): string[] {
  const folder = anchorPath(checkout, 'checks');
  return listFolder(folder).flatMap((name) => {
    const [, pid, birth] = /^(\d+)-(\w*)$/.exec(name) ?? [];
    if (pid === undefined) return [];
    if (isRunning(Number(pid), birth || undefined)) return `${folder}/${name}`;
    forget(`${folder}/${name}`);
    return [];
  });
}

function forget(run: string): void {
  for (const path of [run, run + MET]) rmSync(path, { force: true });
}
