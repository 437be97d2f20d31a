import { answerEvent, type Invocation } from '../events/main';
import type { Reply } from '../hosts/host';
import { loadBundle } from '../support/package';
import type * as Cli from './cli';

export { isManaged } from '../events/main';

/** Orders need the commands' code, which lies above the handlers and loads only when a person types one. */
export function runHook(invocation: Invocation): Promise<Reply> {
  return answerEvent(invocation, (order, query) => loadBundle<typeof Cli>('cli').runSlashCommand(order, query));
}
