import { type Command, Option } from 'commander';
import { demandFree } from '../../flow/queue/grant';
import { openQueue } from '../../flow/queue/open';
import type { Checkout } from '../../git/layout';
import { registeredIn } from '../../hosts/clients';
import { fromRoot } from '../../orders/typed-paths';
import {
  describeBounds,
  newBounds,
  notesOnChange,
  setZoneOfCheckout,
  setZoneOfSession,
  zonedSessions,
  zoneOfCheckout,
} from '../../orders/zone';
import type { Policy } from '../../policy/policy';
import { validWish, type Wish, widened } from '../../policy/wish';
import { hasQueue } from '../../state/places';
import { loadPolicy } from '../../state/policy-file';
import { isOut } from '../../state/queue/record';
import { isLive } from '../../state/session';
import { realDisk } from '../../support/disk';
import { Problem } from '../../support/problem';
import { harmless } from '../../support/terminal';
import { demand } from '../caller';
import { checkoutHere } from '../checkout';
import { countFrom } from '../option-values';
import { note, print, printJson } from '../output';

interface Flags {
  add?: boolean;
  off?: boolean;
  files?: number;
  loc?: number;
  json?: boolean;
}

const UNGUARDED = 'The plugin is not registered here, so no session is kept to this yet. Run mault init.';

export function registerZone(program: Command): void {
  program
    .command('zone')
    .description("keep this checkout's ordinary sessions inside a zone; with no argument, show it")
    .argument('[glob...]', 'the paths that they may change; ! subtracts')
    .option('--add', 'add to the zone instead of replacing it')
    .addOption(new Option('--off', 'free them again').conflicts(['add', 'files', 'loc']))
    .option('--files <n>', 'the most files that they may change', countFrom(0))
    .option('--loc <n>', 'the most lines that they may add and remove', countFrom(0))
    .option('--json', 'print the zone as JSON')
    .action(zone);
}

async function zone(typed: string[], { add, off, files, loc, json }: Flags): Promise<void> {
  const checkout = checkoutHere();
  const isOff = off || (typed.join() === 'off' && !realDisk.kind('off'));
  const budget = files === undefined && loc === undefined ? undefined : { files, loc };
  const isChange = isOff || typed.length > 0 || budget !== undefined;
  if (isChange) demand('guard.manage');
  if (off && typed.length > 0) throw new Problem('--off takes no path', 'To narrow a zone, set it anew.');
  if (add && !isChange) throw new Problem('nothing to add was named', 'Name a path: mault zone --add docs');
  const policy = loadPolicy(checkout, { keep: false });
  const before = zoneOfCheckout(checkout, policy);
  const { globs } = fromRoot(isOff ? [] : typed, { root: checkout.root, folder: process.cwd(), prefer: 'folder' });
  const own = zonedSessions(checkout);
  const said: string[] = [];
  const isWidening = isChange && !isOff && (add || globs.length === 0);
  if (isWidening) await widen(checkout, policy, validWish({ zone: globs, budget }, policy));
  if (isChange && !(isWidening && (before || own.some(isLive)))) {
    const bounds = isOff ? undefined : newBounds(checkout, { zone: globs.length > 0 ? globs : ['**'], budget });
    if (bounds || before) setZoneOfCheckout(checkout, bounds);
    // The person's last word holds for the conversations that have a zone of their own too.
    for (const session of isWidening ? [] : own) setZoneOfSession(checkout, session, undefined);
    if (bounds) said.push(...notesOnChange(checkout, before ?? own.findLast(isLive)?.room, bounds));
  }
  report(checkout, policy, said, json);
}

async function widen(checkout: Checkout, policy: Policy, wish: Wish): Promise<void> {
  const tasks = hasQueue(checkout, policy) ? await openQueue(checkout, policy).list() : [];
  demandFree(tasks.filter(isOut), { id: '', zone: [] }, wish);
  const shared = zoneOfCheckout(checkout, policy);
  if (shared) setZoneOfCheckout(checkout, { ...shared, ...widened(shared, wish) });
  for (const session of zonedSessions(checkout))
    setZoneOfSession(checkout, session, { ...session.room, ...widened(session.room ?? {}, wish) });
}

function report(checkout: Checkout, policy: Policy, said: string[], json = false): void {
  const bounds = zoneOfCheckout(checkout, policy);
  const conversations = zonedSessions(checkout)
    .filter(isLive)
    .map(({ id, room: own }) => ({ session: id, zone: own?.zone, budget: own?.budget }));
  const lines = [
    bounds ? `Sessions in ${checkout.root} stay inside ${describeBounds(bounds)}` : `${checkout.root} has no zone.`,
    ...conversations.map((one) => `The conversation ${one.session} stays inside ${describeBounds(one)}`),
    ...said,
  ];
  if (json) printJson({ zone: bounds?.zone ?? null, budget: bounds?.budget ?? null, conversations });
  else print(lines.map(harmless).join('\n'));
  const isGuarded = [checkout.root, checkout.main].flatMap(registeredIn).length > 0;
  if (bounds && !isGuarded) note(UNGUARDED);
}
