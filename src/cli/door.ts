// A command that has come through the walls' door. Any script may have sent it, so no hook need have judged it.
import { effectsOfCall } from '../effects/tools/effects';
import { type Checkout, findCheckout } from '../git/layout';
import { contextsOf } from '../guard/contexts';
import { followClaim } from '../guard/walls';
import { worldFor } from '../guard/world';
import { supposedCall } from '../hosts/adapters';
import { judge } from '../rules/engine';
import { realDisk } from '../support/disk';
import { isProblem, Problem } from '../support/problem';
import { shellQuote } from '../support/text';
import { requestOf } from '../walls/door/request';
import { SessionWalls } from '../walls/session';
import { callingSession, refused } from './caller';

const WORDING = ['NO_COLOR', 'FORCE_COLOR', 'COLUMNS'];

export async function enterByDoor(args: readonly string[], command: () => Promise<unknown>): Promise<void> {
  const { env } = process;
  const request = requestOf(env.MAULT_REQUEST ?? '');
  const walls = new SessionWalls(env.MAULT_WALLS ?? '');
  const { session, worktree, client } = walls.readFacts();
  // Another session's checkout stands for this one's, so that no command acts there.
  const named = findCheckout(request.cwd);
  const isOwn = named && realDisk.kind(walls.copyOf(named.root));
  process.chdir(isOwn ? request.cwd : worktree);
  const checkout = findCheckout(process.cwd()) as Checkout;
  for (const name of [...WORDING, ...client.variables]) setVariable(name, request.env[name]);
  setVariable('MAULT_SESSION', session);
  setVariable('MAULT_REQUEST', undefined);
  walls.settle();
  demandAllowed(args);
  try {
    await command();
  } finally {
    followClaim(walls, checkout);
  }
}

function setVariable(name: string, value: string | undefined): void {
  if (value === undefined) delete process.env[name];
  else process.env[name] = value;
}

/** The whole line, as the hook would judge it: the team's own rules and the files that it names count too. */
function demandAllowed(args: readonly string[]): void {
  const actor = callerOrNone(args);
  if (!actor) return;
  const world = worldFor(actor);
  const effects = effectsOfCall(supposedCall('shell', ['mault', ...args].map(shellQuote).join(' ')), world);
  const refusal = judge(effects, contextsOf(actor, world, effects));
  if (refusal) throw refused(actor, refusal);
}

/** A session that cannot be made out, as with a broken policy, may still say that it is blocked. */
function callerOrNone([command]: readonly string[]) {
  try {
    const actor = callingSession();
    if (actor) return actor;
    throw new Problem('this session has no role any more', 'A person must start a new one.');
  } catch (error) {
    if (command === 'receipt' && isProblem(error)) return undefined;
    throw error;
  }
}
