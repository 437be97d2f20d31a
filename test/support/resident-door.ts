// For the second pass of the hook tests: their tool events go to the resident guard, and must get the same answers.
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll } from 'vitest';
import { TOOL_EVENTS } from '../../src/hosts/claude/resident-events';
import { CLOCK_LAG_MS } from '../../src/support/disk';
import { closeResidents, sendToResident } from './resident';
import { ROOT } from './scratch';
import { useDoor } from './shop';

/** A change in the same tick of the file clock as a call's start is the call's, and this door can answer within one. */
async function sendAfterTick(event, payload, place) {
  await sleep(CLOCK_LAG_MS);
  return sendToResident(event, payload, place);
}

// A test that asks for a fresh process, or for a copy of the package, is about the entry script itself.
useDoor((event, payload, place) =>
  event in TOOL_EVENTS && !place.fresh && place.root === ROOT ? sendAfterTick(event, payload, place) : undefined,
);
afterAll(closeResidents);
