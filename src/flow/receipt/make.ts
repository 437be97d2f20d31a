// The process that makes a receipt on its own.
import { findCheckout } from '../../git/layout';
import type { Actor } from '../../guard/actor';
import { identify } from '../../guard/identity';
import { ownerOf } from '../../state/anchors';
import { ReceiptJob } from '../../state/receipt-job';
import { taskPath } from '../../state/task-file';
import { attempt } from '../../support/attempt';
import { readText } from '../../support/files';
import { isProblem, messageOf } from '../../support/problem';
import { maskSecrets } from '../../support/secrets';
import { issue, type Outcome, type Request, stateOf } from './job';

const POLL_MS = 250;

export async function makeReceipt(root: string, session: string, id: string): Promise<void> {
  const checkout = findCheckout(root);
  const file = checkout && new ReceiptJob<Request, Outcome>(checkout, session);
  const job = file?.read();
  if (!file || job?.id !== id) return;
  const actor = identify({ caller: job.request.caller, env: process.env, isCommand: true });
  if (actor?.session.id !== session) return;
  const occupant = occupantOf(actor);
  // Going on in a checkout that has passed to other work could take that work for what the checks left behind.
  const isWanted = () => file.read()?.id === id && occupantOf(actor) === occupant;
  setInterval(() => isWanted() || giveUp(), POLL_MS).unref();
  const outcome = await issue(actor, job.request).then(
    (issued) => ({ issued }),
    (error: unknown) => ({
      message: maskSecrets(messageOf(error)),
      cure: isProblem(error) ? error.cure : 'Run mault doctor.',
    }),
  );
  file.finish(id, { ...outcome, state: attempt(() => stateOf(actor)) });
}

function occupantOf({ checkout }: Actor): string | undefined {
  return attempt(() => {
    const owner = ownerOf(checkout);
    return `${readText(taskPath(checkout))} ${owner?.exclusive && owner.session}`;
  });
}

/** A running check is ended by its handler. On Windows a real signal would not reach that. */
function giveUp(): void {
  process.emit('SIGTERM', 'SIGTERM');
  process.exit(1);
}
