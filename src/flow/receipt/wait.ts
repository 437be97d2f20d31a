// A client ends a command that runs too long, even in the background after ten minutes. So an agent's receipt
// is made in a process of its own, and the agent's command, or its next one, only waits for that.
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Actor, checksFor } from '../../guard/actor';
import { startOrphan } from '../../support/orphan';
import { PACKAGE_ROOT } from '../../support/package';
import { Problem } from '../../support/problem';
import { birthOf, isRunning } from '../../support/processes';
import { maskSecrets } from '../../support/secrets';
import { issue, jobOf, type Request, stateOf } from './job';
import type { Issued } from './receipt';

const POLL_MS = 50;
const NOTICE_MS = 60_000;
const NOTICE =
  'The checks are still running. They go on if this command is ended: run it again to wait for the result.';

type Input = Omit<Request, 'caller'>;

export async function issueInBackground(actor: Actor, input: Input, say: (text: string) => void): Promise<Issued> {
  const file = jobOf(actor);
  const id = hasChecks(actor, input)
    ? file.exclusively(() => joined(actor, input, say) ?? begun(actor, input))
    : undefined;
  if (id === undefined) {
    file.close();
    return issue(actor, input);
  }
  const notice = setTimeout(() => say(NOTICE), NOTICE_MS);
  // Only a person sends this.
  const interrupted = () => {
    file.close(id);
    process.kill(process.pid, 'SIGINT');
  };
  process.once('SIGINT', interrupted);
  while (!file.outcomeOf(id) && isUnderWay(actor, id)) await sleep(POLL_MS);
  clearTimeout(notice);
  process.off('SIGINT', interrupted);
  const outcome = file.outcomeOf(id);
  file.close(id);
  if (!outcome) throw new Problem('no receipt: the checks were ended before they finished', 'Make the receipt again.');
  if ('issued' in outcome) return outcome.issued;
  throw new Problem(outcome.message, outcome.cure);
}

function hasChecks(actor: Actor, { status }: Input): boolean {
  const hasMerged = Boolean(actor.session.merges?.length);
  return (hasMerged && actor.policy.postMergeChecks.length > 0) || (status === 'done' && checksFor(actor).length > 0);
}

function isUnderWay(actor: Actor, id: string): boolean {
  const job = jobOf(actor).read();
  return job?.id === id && job.pid !== undefined && isRunning(job.pid, job.birth);
}

/** The job of an earlier command, if it still runs, or has an outcome that nobody has heard and that still holds. */
function joined(actor: Actor, { status }: Input, say: (text: string) => void): string | undefined {
  const file = jobOf(actor);
  const job = file.read();
  if (job?.request.status !== status) return undefined;
  // In this order: a process that has ended by the first look has left its outcome before the second.
  const wasUnderWay = isUnderWay(actor, job.id);
  const outcome = file.outcomeOf(job.id);
  if (outcome ? outcome.state !== stateOf(actor) : !wasUnderWay) return undefined;
  say(`${outcome ? 'This is the result of' : 'Waiting for'} the checks that an earlier mault receipt began.`);
  return job.id;
}

/** Undefined when no process can be started for it. */
function begun(actor: Actor, { status, summary }: Input): string | undefined {
  const { checkout, session, caller, env } = actor;
  const file = jobOf(actor);
  const job = { id: randomUUID(), request: { status, summary: maskSecrets(summary), caller } };
  if (!file.write(job)) return undefined;
  const script = join(PACKAGE_ROOT, 'hooks', 'make-receipt.cjs');
  const pid = startOrphan([script, checkout.root, session.id, job.id], env);
  return pid !== undefined && file.write({ ...job, pid, birth: birthOf(pid) }) ? job.id : undefined;
}
