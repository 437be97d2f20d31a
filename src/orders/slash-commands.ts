// Our slash commands. The hook carries them out, since it alone can tell that a person typed them.
import { inHookTime } from '../flow/deadline';
import { type Checkout, findCheckout } from '../git/layout';
import type { Actor } from '../guard/actor';
import { type CallerQuery, checkoutOf } from '../guard/actor-of';
import { identify } from '../guard/identity';
import { findRecord } from '../guard/records';
import { runsProgram } from '../guard/release';
import { isFromOwnClient } from '../guard/session-above';
import { registrationOf } from '../hosts/clients';
import type { Answer, Order } from '../hosts/host';
import { DEFAULT_CLIENT } from '../hosts/table';
import { initialize } from '../setup/init';
import { removeLooseTies } from '../state/anchors';
import { liveSessions } from '../state/live-sessions';
import { holdOf, type Session } from '../state/session';
import { taskPath } from '../state/task-file';
import { realDisk } from '../support/disk';
import { isProblem, messageOf, Problem } from '../support/problem';
import { harmless } from '../support/terminal';
import { listSome } from '../support/text';
import { allow, takeUpAgain } from './allow';
import { liftHolds } from './resume';
import { fromRoot } from './typed-paths';
import { readWords, type Words } from './words';
import { ZONE_USAGE, zoneOrder } from './zone-order';

const ALLOW_USAGE = 'Type /mault:allow PATH... [--files N] [--loc N] [--package NAME...].';

export async function runSlashCommand(order: Order, query: CallerQuery): Promise<Answer> {
  try {
    const lines = (await inHookTime(() => carryOut(order, query))).map(harmless);
    const text = `mault has carried out the person's /mault:${order.name}:\n${lines.join('\n')}`;
    return { kind: 'inform', text, notice: `mault: ${lines.join('\n')}` };
  } catch (error) {
    const lines = [`mault: ${messageOf(error)}.`, isProblem(error) ? error.cure : 'Run mault doctor.'];
    return { kind: 'refuse', text: lines.map(harmless).join('\n') };
  }
}

async function carryOut({ name, words: text }: Order, query: CallerQuery): Promise<string[]> {
  const { projectDir } = query.caller;
  const opened = findCheckout(projectDir);
  if (!opened) throw new Problem(`${projectDir} is not in a git repository`, 'Run git init there first.');
  const session = ownRecord(query, opened);
  const checkout = session ? checkoutOf(session, opened) : opened;
  const pathsIn = (words: Words, prefer: 'root' | 'folder') => {
    const { root } = checkout;
    // The client completes a path after an @.
    const typed = words.paths.map((path) =>
      realDisk.kind(`${root}/${path.split('/')[0]}`) ? path : path.replace(/^@/, ''),
    );
    return fromRoot(typed, { root, folder: projectDir, prefer }).globs;
  };
  switch (name) {
    case 'zone': {
      const words = readWords(text.replace(/^\s*off\s*$/i, '--off'), ['add', 'off', 'files', 'loc'], ZONE_USAGE);
      return zoneOrder({ ...words, paths: pathsIn(words, 'folder') }, query, checkout);
    }
    case 'allow': {
      const words = readWords(text, ['files', 'loc', 'package'], ALLOW_USAGE);
      const [zone, packages] = [pathsIn(words, 'root'), words.switches.has('package') ? words.packages : undefined];
      const { budget } = words;
      if (zone.length === 0 && !packages && !budget) throw new Problem('nothing to allow was named', ALLOW_USAGE);
      return allow(actorInPlace(query), { zone, budget, packages });
    }
    case 'resume':
      return resume(
        readWords(text, ['restore-task'], 'Type /mault:resume [--restore-task].'),
        query,
        checkout,
        session,
      );
    case 'init':
      return init(readWords(text, ['ci'], 'Type /mault:init [--ci].'), checkout);
  }
}

/** Throws unless the command was typed into the client that has this session. */
function ownRecord({ caller, env }: CallerQuery, checkout: Checkout): Session | undefined {
  const notTyped = new Problem(
    "this did not come from the person at the session's own window, so nothing has changed",
    'Type it there, or use a terminal: mault zone, mault task edit ID --add-zone, mault resume.',
  );
  if (caller.agent?.id !== undefined || !isFromOwnClient(checkout, caller, undefined)) throw notTyped;
  // A record that went with .mault/ must not keep the person from putting things right.
  removeLooseTies(checkout);
  const session = findRecord(caller, env)?.session;
  // A client with nobody at it does not speak for a task file that others are working under.
  const isShared =
    caller.isAttended === false &&
    realDisk.kind(taskPath(checkout)) !== undefined &&
    liveSessions(checkout).some(
      ({ id, parent, worktree }) => worktree === checkout.root && (parent ?? id) !== session?.id,
    );
  const isMidCall = session !== undefined && runsProgram(checkout, caller, session);
  if (isShared || isMidCall || !isFromOwnClient(checkout, caller, session)) throw notTyped;
  return session;
}

function actorInPlace(query: CallerQuery): Actor {
  const actor = identify(query);
  if (!actor)
    throw new Problem('this conversation has no zone, so nothing is refused', 'To set one: /mault:zone PATH...');
  if (actor.session.tampered?.length) throw new Problem('this session is held', 'Lift that first: /mault:resume');
  if (actor.misplaced) throw new Problem(actor.misplaced.fact.replace(/\.$/, ''), 'Type it in that session.');
  return actor;
}

async function resume(
  { switches }: Words,
  query: CallerQuery,
  checkout: Checkout,
  session?: Session,
): Promise<string[]> {
  if (!session) return ['This conversation has no role, and is not held.'];
  const accepted = liftHolds(checkout, session.id, switches.has('restore-task')).flatMap((one) => one.accepted);
  const actor = identify(query);
  const isLifted = accepted.length > 0 || session.tampered?.length;
  const strays = session.strays && actor?.task?.branch !== undefined ? Object.keys(session.strays) : [];
  const lines = [
    isLifted ? `The hold is lifted. Accepted as they are now: ${listSome(accepted, 10) || 'its files'}` : [],
    strays.length > 0 ? `The merge takes only what is in the zone: /mault:allow ${strays.slice(0, 10).join(' ')}` : [],
    actor && !actor.misplaced ? await takeUpAgain(actor) : [],
    actor && holdOf(actor.session) === 'budget'
      ? 'It is past its budget. To raise that: /mault:allow --files N --loc N'
      : [],
  ].flat();
  return lines.length > 0 ? lines : ['This session is not held.'];
}

/** The client that this was typed into has the plugin, if perhaps only for this session. */
async function init({ switches }: Words, checkout: Checkout): Promise<string[]> {
  const lines = ['This repository is set up.'];
  for await (const { outcome, path, note } of initialize(checkout, {
    plugin: !registrationOf(DEFAULT_CLIENT).isRegistered(checkout.main),
    host: DEFAULT_CLIENT,
    ci: switches.has('ci'),
  }))
    lines.push(`${outcome} ${path}${note ? `: ${note}` : ''}`);
  return [...lines, 'Next: commit these files. Then keep this conversation in a folder with /mault:zone PATH'];
}
