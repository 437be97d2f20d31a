import type { FileEffect } from '../effects/effect';
import type { Action } from '../policy/actions';
import { may } from '../policy/policy';
import { childOf, relativeTo } from '../support/paths';
import { deletionAdvice, writingAdvice } from './advice';
import { type Context, display, type Rule } from './context';
import { isRegeneration } from './generated';
import { locationOf } from './location';
import { askFor } from './refusal';
import { describeScope, scopeOf } from './scope';

/** A folder with more entries than this is not looked through; it counts as reaching past the zone. */
const MOST_ENTRIES = 5000;

export const insideZone: Rule = (effect, context) => {
  if (effect.kind !== 'write' && effect.kind !== 'delete') return undefined;
  const { role, task, root } = context;
  const location = locationOf(effect.path, context);
  if (location.kind === 'scratch' || isNoteOfRole(effect, context) || isRegeneration(effect, context)) return undefined;
  if (location.kind === 'own' && (isInScope(effect, location.path, context) || isBuildOutput(location.path, context)))
    return undefined;
  const path = display(effect.path, context);
  const isTree = effect.extent === 'tree' && context.world.disk.kind(effect.path) === 'folder';
  const deed = `${role.name} may not ${effect.kind} ${isTree ? `everything under ${path}` : path}`;
  const instead = isTree && effect.kind === 'delete' ? deletionAdvice(context) : writingAdvice(path, isTree, context);
  if (location.kind === 'own') return { rule: 'zone', fact: `${deed}: ${describeScope(role, task)}.`, instead };
  const where = location.kind === 'checkout' ? `belongs to the checkout ${location.root}` : 'lies outside the project';
  return { rule: 'zone', fact: `${deed}: that ${where}, and this session works in ${root}.`, instead };
};

/** Plans and reports are shared, so a session in a worktree may write them in the main checkout too. */
function isNoteOfRole({ path, extent }: FileEffect, context: Context): boolean {
  const { notes } = scopeOf(context);
  return [context.root, context.main].some((root) => {
    const inside = relativeTo(root, path, context.world.style);
    if (!inside || !isUnderState(inside)) return false;
    return notes.has(inside) || (extent === 'folder' && notes.reachesInto(inside));
  });
}

function isUnderState(path: string): boolean {
  return /^\.mault(\/|$)/i.test(path);
}

function isBuildOutput(path: string, { role, isIgnored }: Context): boolean {
  return may(role, 'file.ignored') && path !== '' && !isUnderState(path) && isIgnored(path);
}

function isInScope(effect: FileEffect, path: string, context: Context): boolean {
  const scope = scopeOf(context);
  const found = context.world.disk.kind(effect.path);
  if (isUnderState(path)) return false;
  if (effect.extent === 'folder' || (effect.extent === 'file' && found === 'folder'))
    return scope.has(path) || scope.reachesInto(path);
  if (effect.extent === 'file' || (found && found !== 'folder')) return scope.has(path);
  if (scope.coversTree(path) || (!found && scope.has(path))) return true;
  // The zone has holes or takes only some names, so what is really there decides.
  return scope.surrounds(path) && holdsOnlyScope(path, context);
}

function holdsOnlyScope(folder: string, context: Context): boolean {
  const { disk } = context.world;
  const scope = scopeOf(context);
  const pending = [folder];
  for (let seen = 0, path = pending.pop(); path !== undefined; path = pending.pop()) {
    const absolute = childOf(context.root, path);
    if (++seen > MOST_ENTRIES) return false;
    if (disk.kind(absolute) !== 'folder') {
      if (path !== folder && !scope.has(path)) return false;
    } else if (!scope.coversTree(path)) {
      for (const name of disk.list(absolute)) pending.push(path ? `${path}/${name}` : name);
    }
  }
  return true;
}

const VERBS = { 'file.create': 'create', 'file.edit': 'change', 'file.delete': 'delete' } satisfies Partial<
  Record<Action, string>
>;

export const fileRights: Rule = (effect, context) => {
  if (effect.kind !== 'write' && effect.kind !== 'delete') return undefined;
  const writing = effect.creates ? 'file.create' : 'file.edit';
  const action = effect.kind === 'delete' ? 'file.delete' : writing;
  const { role } = context;
  if (may(role, action) || isRegeneration(effect, context)) return undefined;
  const location = locationOf(effect.path, context);
  if (location.kind === 'scratch' || (location.kind === 'own' && isBuildOutput(location.path, context)))
    return undefined;
  const path = display(effect.path, context);
  const ask = askFor(`to ${VERBS[action]} ${path}`);
  const instead = action === 'file.create' && may(role, 'file.edit') ? `change the files that exist and ${ask}` : ask;
  return {
    rule: action,
    fact: `${role.name} may not ${VERBS[action]} ${path}: the role may ${VERBS[action]} no file.`,
    instead,
  };
};
