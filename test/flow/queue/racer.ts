// One process in a race: it claims, holds and finishes tasks until none is left, and writes down what it holds.
// Tasks are finished by cancelling them, which frees the zone as a merge does at a fraction of the cost.
import { appendFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { openQueue } from '../../../src/flow/queue/open';
import { findCheckout } from '../../../src/git/layout';
import { isFinished } from '../../../src/state/queue/record';

const { journal, policy, session } = JSON.parse(process.argv[2]);
const queue = openQueue(findCheckout(process.cwd()), policy, { session });
const write = (event, { id, zone }) =>
  appendFileSync(journal, `${JSON.stringify({ event, pid: process.pid, id, zone })}\n`);

async function race() {
  for (;;) {
    const claim = await queue.claim();
    if (claim) {
      write('hold', claim.task);
      await sleep(Math.random() * Number(process.env.HOLD_MS));
      write('drop', claim.task);
      await queue.cancel(claim.task.id);
    } else if ((await queue.list()).every(isFinished)) return;
    else await sleep(500 + Math.random() * 1500);
  }
}

// The first message says that the session record is written.
process.stdin.once('data', race);
