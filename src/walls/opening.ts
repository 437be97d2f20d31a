// Puts up a session's walls before its client opens, and takes them down when that has ended.
import { mkdirSync, rmSync } from 'node:fs';
import type { Checkout } from '../git/layout';
import { fieldsOf, tryGit } from '../git/run';
import type { Variables } from '../hosts/table';
import { may, type Role } from '../policy/policy';
import { writesCode } from '../rules/scope';
import { anchorPath } from '../state/places';
import { isLive } from '../state/session';
import { tryReadSession } from '../state/sessions';
import { attempt } from '../support/attempt';
import { realDisk } from '../support/disk';
import { isPidTaken } from '../support/processes';
import { makeCaches } from './caches';
import { hidePlaceholders, hidingVariables } from './placeholders';
import { type Holder, rightsOf } from './rights';
import { type ClientNeeds, type Facts, SessionWalls } from './session';
import { homeOf, otherRepositoriesIn } from './surroundings';

export interface Plan extends Omit<Holder, 'roles' | 'listing'> {
  session: string;
  role: Role;
  bubblewrap: string;
  client: ClientNeeds;
  env: Variables;
}

/** Each is a mount, which every command pays for. */
const MOST_IGNORED = 100;

/** Gives the variables that the client and its hooks need. */
export function putUpWalls(plan: Plan): { walls: SessionWalls; variables: Record<string, string> } {
  const { session, role, checkout, bubblewrap, client, env } = plan;
  const walls = SessionWalls.at(checkout, session);
  takeDown(walls);
  mkdirSync(walls.door, { recursive: true, mode: 0o700 });
  const known = { session, role: role.name, worktree: checkout.root, bubblewrap, client };
  const variables = { MAULT_WALLS: walls.folder };
  if (client.placeholders) {
    const facts = { ...known, otherRepositories: [], excludesFile: excludesFile(checkout, env) };
    walls.writeFacts(facts);
    hidePlaceholders(walls, facts, checkout.root);
    return { walls, variables: { ...variables, ...hidingVariables(walls, env) } };
  }
  makeCaches(checkout.root, env, homeOf(env));
  const isNarrow = may(role, 'file.ignored') && !writesCode(role) && checkout.root === checkout.main;
  const facts = {
    ...known,
    otherRepositories: otherRepositoriesIn(plan),
    listing: isNarrow ? listingOf(checkout) : undefined,
  };
  walls.writeFacts(facts);
  // For a command that no hook sees, such as one that the person types.
  walls.raise(plan, rightsOf({ ...plan, roles: [role], listing: facts.listing }), facts);
  return { walls, variables };
}

export function takeDown(walls: SessionWalls): void {
  // A commit that cannot be carried over is still in its worktree's reflog.
  attempt(() => walls.settle());
  rmSync(walls.folder, { recursive: true, force: true });
}

/** Those of sessions and checks that were killed. A last commit may be waiting in them. */
export function takeDownLeftovers(checkout: Checkout): void {
  for (const name of realDisk.list(anchorPath(checkout, 'walls'))) {
    const pid = /^(\d+)\./.exec(name)?.[1];
    const isUsed = pid ? isPidTaken(Number(pid)) : isLive(tryReadSession(checkout, name) ?? {});
    if (!isUsed) takeDown(new SessionWalls(anchorPath(checkout, 'walls', name)));
  }
}

function listingOf({ root }: Checkout): Facts['listing'] {
  const listed = fieldsOf(tryGit(root, ['ls-files', '-zoi', '--exclude-standard', '--directory']) ?? '');
  const paths = listed.map((path) => path.replace(/\/$/, ''));
  // Python does without its caches.
  const deeper = listed.filter((path) => /.\/.+\/$/.test(path) && !/^\.mault\/|__pycache__/.test(path));
  return {
    kept: realDisk.list(root).filter((name) => !paths.includes(name)),
    ignored: deeper.slice(0, MOST_IGNORED).map((path) => path.slice(0, -1)),
  };
}

function excludesFile({ root }: Checkout, env: Variables): string {
  const usual = `${env.XDG_CONFIG_HOME || `${homeOf(env)}/.config`}/git/ignore`;
  return tryGit(root, ['config', '--path', 'core.excludesFile']) ?? usual;
}
