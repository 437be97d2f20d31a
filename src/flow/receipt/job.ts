// What the command that waits for a receipt and the process that makes it tell each other.
import type { Actor } from '../../guard/actor';
import { Survey } from '../../guard/watch/survey';
import type { Caller } from '../../hosts/host';
import { ReceiptJob } from '../../state/receipt-job';
import { readSession } from '../../state/sessions';
import { taskPath } from '../../state/task-file';
import { digest } from '../../support/digest';
import { readText } from '../../support/files';
import { type Issued, issueBlocked, issueDone } from './receipt';

export interface Request {
  status: 'done' | 'blocked';
  summary: string;
  /** As the waiting command found it out: the other process has no ancestors and no call to tell by. */
  caller: Caller;
}

/** `state` is how things stood when it ended. */
export type Outcome = { state?: string } & ({ issued: Issued } | { message: string; cure: string });

export function jobOf({ checkout, session }: Actor): ReceiptJob<Request, Outcome> {
  return new ReceiptJob(checkout, session.id);
}

export function issue(actor: Actor, { status, summary }: Omit<Request, 'caller'>): Promise<Issued> {
  return (status === 'done' ? issueDone : issueBlocked)(actor, summary);
}

/** Changes with all that a receipt answers for, so an outcome is never given for other work than its own. */
export function stateOf(actor: Actor): string {
  const { checkout, session } = actor;
  const { steps, merges } = readSession(checkout, session.id) ?? session;
  return digest(JSON.stringify([new Survey(actor).tree, readText(taskPath(checkout)), steps, merges]));
}
