// Files that belong to the session's own client, git or package manager, wherever they lie.
import type { Effect, FileEffect } from '../effects/effect';
import { ofAnyClient } from '../hosts/table';
import { may } from '../policy/policy';
import { isWithin, parentOf, relativeTo } from '../support/paths';
import type { Context } from './context';
import { isFirstLockfile } from './packages';
import { isListed } from './path-list';

const MEMORY = ofAnyClient('memory').flat();
const WORKSPACES = ofAnyClient('workspace').flat();

export function isOwnFile(effect: Effect, context: Context): boolean {
  if (!('path' in effect)) return false;
  const mayRemember = may(context.role, 'client.memory');
  if (isFirstLockfile(effect, context) || isListed(WORKSPACES, effect.path, context)) return true;
  return isOwnLock(effect, context) || isPlan(effect, context) || (mayRemember && isMemory(effect.path, context));
}

export function isMemory(path: string, context: Context): boolean {
  if (isListed(MEMORY, path, context)) return true;
  const { memory } = context.clientHabits?.() ?? {};
  return memory !== undefined && path.endsWith('.md') && isWithin(memory, path, context.world.style);
}

/** What a git that was killed leaves behind. In a linked worktree the first path leads nowhere. */
function isOwnLock({ kind, path }: FileEffect, { root, gitDir }: Context): boolean {
  return kind === 'delete' && [`${root}/.git/index.lock`, `${gitDir}/index.lock`].includes(path);
}

/** Plan mode's file. The folder may hold the project's own documents too, and those stay in the zone's care. */
function isPlan({ kind, path, extent }: FileEffect, context: Context): boolean {
  const isFolder = kind === 'write' && extent === 'folder';
  if (!isFolder && (kind === 'read' || extent !== 'file' || !path.endsWith('.md'))) return false;
  const { plans } = context.clientHabits?.() ?? {};
  const { root, world } = context;
  // The client takes no folder outside its project.
  if (plans === undefined || !isWithin(root, plans, world.style)) return false;
  return relativeTo(plans, isFolder ? path : parentOf(path), world.style) === '' && !context.isTracked(path);
}
