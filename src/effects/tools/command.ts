import { loadBundle } from '../../support/package';
import type { Effect } from '../effect';
import type * as Walk from '../shell/walk';
import type { World } from '../world';

/** The shell walker is most of the hooks' code, so only a call that holds a command loads it. */
export function commandEffects(command: string, world: World): Effect[] {
  return loadBundle<typeof Walk>('shell').effectsOfCommand(command, world);
}
