import type * as z from 'zod/mini';
import { isRunning } from '../support/processes';
import type { identitySchema, sessionSchema } from './session-schema';

export type Identity = z.output<typeof identitySchema>;
export type Session = z.output<typeof sessionSchema>;

export function isLive({ pid, birth }: Pick<Identity, 'pid' | 'birth'>): boolean {
  return pid !== undefined && isRunning(pid, birth);
}

export function holdOf(session: Session): 'tamper' | 'stray' | 'budget' | undefined {
  if (session.tampered?.length) return 'tamper';
  if (Object.keys(session.strays ?? {}).length > 0) return 'stray';
  return session.overBudget && 'budget';
}

/** Whether a change at this path is known to be someone else's. */
export function isTheirs({ foreign }: Session, path: string): boolean {
  return foreign !== undefined && Object.hasOwn(foreign.paths, path);
}

export function identityOf({
  id,
  role,
  source,
  worktree,
  host,
  pid,
  birth,
  hostSessions,
  startedAt,
  parent,
  agent,
}: Session): Identity {
  return { id, role, source, worktree, host, pid, birth, hostSessions, startedAt, parent, agent };
}
