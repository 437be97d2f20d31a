import { isUnrestricted, logFor } from '../guard/actor';
import type { CallerQuery } from '../guard/actor-of';
import { identify } from '../guard/identity';
import { type Answer, type Event, SILENT } from '../hosts/host';
import { refuse } from './answers';

export function onSettingsChange({ file, disablesHooks }: Event<'settings'>, query: CallerQuery): Answer {
  const actor = disablesHooks ? identify(query) : undefined;
  if (!actor) return SILENT;
  if (isUnrestricted(actor)) {
    logFor(actor, { kind: 'supervisor', call: file, message: 'changed settings that can switch the hooks off' });
    return SILENT;
  }
  return refuse(actor, {
    rule: 'settings',
    fact: `the change to ${file || 'the settings'} would switch the hooks off, or cannot be read, so this session does not take it up.`,
    instead: 'go on with the hooks on. A person who wants them off ends this session and runs mault uninstall.',
  });
}
