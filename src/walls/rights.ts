// What the walls leave open to a role, and to one call that the rules have let through.

import type { ActionEffect, Effect } from '../effects/effect';
import { commitOf } from '../git/base';
import { type Checkout, currentBranch } from '../git/layout';
import { ofAnyClient } from '../hosts/table';
import type { Action } from '../policy/actions';
import { may, type Policy, type Role } from '../policy/policy';
import type { Task } from '../policy/task';
import { writesCode } from '../rules/scope';
import { statePath } from '../state/places';
import { isWithin } from '../support/paths';
import { fitsAny } from '../support/syntax/wildcard';
import type { RefRights } from './git/copy';
import type { Facts } from './session';
import { beforeWildcard } from './surroundings';
import type { Rights } from './table';

export interface Holder {
  checkout: Checkout;
  policy: Policy;
  /** The session's role, and that of the subagent at work. They share one table, so it serves both. */
  roles: readonly Role[];
  task: Task | undefined;
  listing?: Facts['listing'];
}

export const PLAN = 'plan.md';
const NOTES = [PLAN, 'notes', 'reports'];
const MOVE_THE_TREE: Action[] = [
  'git.integrate',
  'git.fast-forward',
  'git.switch',
  'git.stash',
  'git.discard',
  'git.rewrite',
];
const TASKS = /^(?:feat|mault-task)\/(\d+)-/;
const DELETE_REFS = ['fetch', 'pull', 'remote', 'push', 'branch', 'tag', 'bisect'];

export function rightsOf(holder: Holder, effects: readonly Effect[] = []): Rights {
  const { checkout, policy, listing } = holder;
  const delegates = policy.roles.filter(({ name }) => holder.roles.some((role) => role.delegates.includes(name)));
  const roles = [...holder.roles, ...delegates];
  const actions = effects.flatMap((effect) =>
    effect.kind === 'action' && effect.action.startsWith('git.') && effect.checkout === checkout.root ? effect : [],
  );
  const restores = effects.some(
    (effect) => 'restores' in effect && effect.restores && isWithin(checkout.root, effect.path),
  );
  const movesTree = restores || actions.some(({ action }) => MOVE_THE_TREE.includes(action));
  const isInClients = (path: string) =>
    ofAnyClient('folder').some((name) => isWithin(`${checkout.root}/${name}`, path));
  const writesBeside = effects.some((effect) => 'path' in effect && effect.kind !== 'read' && isInClients(effect.path));
  const isLinked = checkout.gitDir !== checkout.commonDir;
  const builds = roles.some((role) => may(role, 'file.ignored'));
  // Ignored files can appear anywhere, so only the checkout that people share is worth the narrower walls.
  const isWhole = movesTree || roles.some(writesCode) || (builds && checkout.root !== checkout.main);
  const narrow = builds && listing ? { open: ['', ...listing.ignored], except: listing.kept } : { open: [] };
  return {
    files: {
      ...(isWhole ? { open: [''] } : narrow),
      notes: notesOf(checkout, roles),
      isLoose: movesTree || writesBeside,
    },
    writesIndex: (isLinked && isWhole) || restores || actions.some(({ action }) => !/(push|branch|tag)$/.test(action)),
    refs: refRights(holder, actions, effects),
  };
}

function notesOf(checkout: Checkout, roles: readonly Role[]): string[] {
  const written = roles.flatMap(({ write }) => write.filter((glob) => glob.startsWith('.mault/')).map(beforeWildcard));
  const names = NOTES.filter((name) => written.some((path) => path === '.mault' || isWithin(`.mault/${name}`, path)));
  const isInOwn = roles.some(({ zone }) => zone);
  return names.map((name) => (isInOwn ? `${checkout.root}/.mault/${name}` : statePath(checkout, name)));
}

/** Without a branch in the task it is the one that is checked out, unless that is plainly somebody else's. */
export function ownBranch({ checkout, policy, roles, task }: Holder): string | undefined {
  if (!roles.some((role) => role.zone && may(role, 'git.commit'))) return undefined;
  if (task?.branch) return isBranchName(task.branch) ? task.branch : undefined;
  const name = task && currentBranch(checkout);
  if (!name || [task.base, policy.base].includes(name) || fitsAny(policy.protectedBranches, name)) return undefined;
  return (TASKS.exec(name)?.[1] ?? task.id) === task.id ? name : undefined;
}

function refRights(holder: Holder, actions: readonly ActionEffect[], effects: readonly Effect[]): RefRights {
  const own = ownBranch(holder);
  const isNew = (name: string) => !TASKS.test(name) && !commitOf(holder.checkout.root, `refs/heads/${name}`);
  const made = actions.flatMap(({ makes }) => (makes && isBranchName(makes) && isNew(makes) ? makes : []));
  const namedBy = (fits: (action: Action) => boolean) => [
    ...new Set(
      actions.flatMap(({ action, branch }) => (branch && fits(action) && isBranchName(branch.name) ? branch.name : [])),
    ),
  ];
  const runs = effects.flatMap((effect) => (effect.kind === 'run' && effect.argv[0] === 'git' ? effect.argv : []));
  return {
    own,
    named: [...made, ...namedBy((action) => !action.endsWith('push')).filter((name) => name !== own)],
    removable: namedBy((action) => action === 'git.branch'),
    tags: actions.some(({ action }) => action === 'git.tag'),
    prunes: runs.some((word) => DELETE_REFS.includes(word)),
  };
}

/** It becomes a path, and may be a word that the shell has yet to fill in. */
function isBranchName(name: string): boolean {
  return !/(^|\/)[./]|\.\.|[\s\0$*?[\\~^:]|\/$|^$/.test(name);
}
