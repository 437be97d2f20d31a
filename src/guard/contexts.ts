// What the rules may know of a call besides its effects.
import type { Effect } from '../effects/effect';
import type { World } from '../effects/world';
import { ignoredAmong } from '../git/ignored';
import { checkoutAt } from '../git/layout';
import { isMadeOn, stashEntries } from '../git/stash';
import { clientHabits } from '../hosts/adapters';
import { roleOfAgent } from '../policy/policy';
import type { Context } from '../rules/context';
import { ownAnchorPath, TASK_FILE } from '../state/places';
import { real, realDisk, statsOf } from '../support/disk';
import { readText } from '../support/files';
import { PACKAGE_ROOT } from '../support/package';
import { nameOf, parentOf, portable, relativeTo } from '../support/paths';
import { fitsWildcard } from '../support/syntax/wildcard';
import { type Assignment, rolesOf } from './actor';

/** One context for each role that binds the assignment. Git is asked once, if at all, which of the effects' paths it ignores. */
export function contextsOf(assignment: Assignment, world: World, effects: readonly Effect[] = []): Context[] {
  const { policy, task, checkout, session } = assignment;
  const { root, main } = checkout;
  let ignored: Set<string> | undefined;
  const began = Date.parse(session?.startedAt ?? '');
  const shared = {
    policy,
    task,
    root,
    main,
    gitDir: checkout.gitDir,
    world,
    clientHabits: () => clientHabits(assignment.caller.projectDir, world),
    isTracked: (path: string) => {
      const holder = world.git.checkoutOf(parentOf(path));
      return holder !== undefined && Boolean(world.git.ask(holder, ['ls-files', '--', `:(literal)${path}`]));
    },
    pluginRoot: portable(PACKAGE_ROOT),
    isRoleOfSubagent:
      assignment.caller.agent?.id !== undefined && session?.source === 'agent' && isNamedRole(assignment),
    isIgnored(path: string) {
      ignored ??= ignoredPaths(root, effects, world);
      return ignored.has(path);
    },
    isThrowaway(other: string) {
      const stats = statsOf(`${other}/.git`);
      if (!stats || !(stats.birthtimeMs > began)) return false;
      return stats.isDirectory() ? !realDisk.kind(`${other}/.mault`) : isSpareWorktree(other, assignment, world);
    },
    runsProgram: effects.some(({ kind }) => kind === 'opaque'),
    stash: () =>
      stashEntries(root).map((entry) => ({
        ...entry,
        isOwn: session?.stashes?.includes(entry.commit) ?? false,
        isOfBranch: isMadeOn(entry, world.git.branchOf(root)),
      })),
    hasParkedWork: session?.parked !== undefined,
    typedText: (path: string) => (realDisk.kind(real(path)) === 'file' ? readText(path) : undefined),
  };
  return rolesOf(assignment).map((role) => ({ ...shared, role }));
}

/** One on no branch, in no other checkout, that is no worker's and that no session has taken. */
function isSpareWorktree(root: string, { policy, checkout: { main } }: Assignment, { git }: World): boolean {
  const checkout = checkoutAt(root);
  if (!checkout || git.branchOf(root) !== undefined || git.checkoutOf(parentOf(root)) !== undefined) return false;
  const slots = policy.worktrees.path.replaceAll('{repo}', nameOf(main)).replaceAll('{slot}', '*');
  const marks = [`${root}/${TASK_FILE}`, ownAnchorPath(checkout, 'owner.json')];
  return !fitsWildcard(real(slots, main), root) && !marks.some((path) => realDisk.kind(path));
}

/** A subagent that has a record only for its worktree acts in no role of its own. */
function isNamedRole({ caller, policy, alsoBoundBy, session }: Assignment): boolean {
  return (
    alsoBoundBy.length > 0 ||
    session?.parent === undefined ||
    roleOfAgent(policy, caller.agent?.type ?? '') !== undefined
  );
}

function ignoredPaths(root: string, effects: readonly Effect[], world: World): Set<string> {
  const asked = effects.flatMap((effect) => {
    const path =
      effect.kind === 'write' || effect.kind === 'delete' ? relativeTo(root, effect.path, world.style) : undefined;
    if (!path || !('extent' in effect)) return [];
    // A pattern such as `dist/` fits only a folder, and git cannot tell that one is meant before it exists.
    const mayBeFolder = effect.extent !== 'file' && (world.disk.kind(effect.path) ?? 'folder') === 'folder';
    return mayBeFolder ? [path, `${path}/`] : [path];
  });
  const touched = effects.flatMap((effect) => (effect.kind === 'write' && effect.touches?.()) || []);
  const folders = effects.flatMap((effect) => (effect.kind === 'action' && effect.into ? `${effect.into.path}/` : []));
  for (const path of [...touched, ...folders].map((file) => relativeTo(root, file, world.style)))
    if (path) asked.push(path);
  return new Set(ignoredAmong(root, [...new Set(asked)]).map((path) => path.replace(/\/$/, '')));
}
