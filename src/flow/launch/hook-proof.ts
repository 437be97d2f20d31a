// Some clients skip hooks without a word. A session of one is ended unless a hook is seen to reach its record.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Checkout } from '../../git/layout';
import { launcherOf } from '../../hosts/clients';
import { CLIENTS, type ClientName } from '../../hosts/table';
import type { Session } from '../../state/session';
import { tryReadSession } from '../../state/sessions';
import { Problem } from '../../support/problem';
import { familyOf, isRunning, signalEach } from '../../support/processes';
import type { ClientProcess } from './client-process';

const POLL_MS = 100;
const GRACE_MS = 2000;

interface Watch {
  main: Checkout;
  /** As it was before the client opened. */
  session: Pick<Session, 'id' | 'hostSessions'>;
  /** How long a client may take to start; MAULT_HOOK_WAIT outranks it. */
  seconds: number;
  /** Whether its model has been heard, which is after the first hook. */
  hasActed?(): boolean;
}

/** The first hook of a conversation adds its id to the record. A command of ours that the agent runs does not. */
export function hasFired({ main, session }: Pick<Watch, 'main' | 'session'>): boolean {
  return (tryReadSession(main, session.id)?.hostSessions?.length ?? 0) > (session.hostSessions?.length ?? 0);
}

/** Resolves once a hook has fired or the client has ended, with whether it was ended here for want of one. */
export async function endUnlessGuarded({ child, exitCode }: ClientProcess, watch: Watch): Promise<boolean> {
  const deadline = Date.now() + (Number(process.env.MAULT_HOOK_WAIT) || watch.seconds) * 1000;
  const isOver = () => child.exitCode !== null || child.signalCode !== null;
  for (;;) {
    // In this order, since a hook that fires between the two looks must count.
    const isDue = Date.now() >= deadline || watch.hasActed?.();
    if (hasFired(watch) || isOver()) return false;
    if (isDue) break;
    await Promise.race([sleep(POLL_MS), exitCode]);
  }
  await endFamily(child.pid);
  return true;
}

/** A wrapper from npm may pass no signal on, and a client on a terminal leads no group. */
async function endFamily(pid: number | undefined): Promise<void> {
  const family = familyOf(pid);
  const deadline = Date.now() + GRACE_MS;
  signalEach(family, 'SIGTERM');
  while (Date.now() < deadline && family.some((one) => isRunning(one.pid, one.birth))) await sleep(POLL_MS);
  signalEach(family, 'SIGKILL');
}

export function unguarded(host: ClientName, session: string, wasEnded: boolean): Problem {
  const { title } = CLIENTS[host];
  const fact = `no hook of mault fired in ${title}, so ${session} was not guarded${wasEnded ? ', and has been ended' : ''}`;
  const slow = wasEnded ? ' If it was only slow to start, give it more seconds in MAULT_HOOK_WAIT.' : '';
  return new Problem(fact, `${launcherOf(host).unguardedCure ?? 'See mault doctor.'}${slow}`);
}
