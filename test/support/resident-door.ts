// For the second pass of the hook tests: their tool events go to the resident guard, and must get the same answers.
import { afterAll } from 'vitest';
import { TOOL_EVENTS } from '../../src/hosts/claude/resident-events';
import { closeResidents, sendToResident } from './resident';
import { ROOT } from './scratch';
import { useDoor } from './shop';

// A test that asks for a fresh process, or for a copy of the package, is about the entry script itself.
useDoor((event, payload, place) =>
  event in TOOL_EVENTS && !place.fresh && place.root === ROOT ? sendToResident(event, payload, place) : undefined,
);
afterAll(closeResidents);
