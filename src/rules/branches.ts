import type { ActionEffect } from '../effects/effect';
import { may } from '../policy/policy';
import { relativeTo } from '../support/paths';
import { shellQuote } from '../support/text';
import { isContained, isExperiment } from './actions';
import { branchAdvice, isProtected } from './advice';
import type { Context, Rule } from './context';
import { locationOf } from './location';
import { askFor } from './refusal';

export const ownCheckout: Rule = (effect, context) => {
  if (effect.kind !== 'action' || effect.checkout === undefined || !changesCheckout(effect, context)) return undefined;
  const { role, root, main, world } = context;
  const { checkout } = effect;
  const isAt = (folder: string) => relativeTo(folder, checkout, world.style) === '';
  if (isAt(root) || may(role, 'git.worktree') || isExperiment(effect, context)) return undefined;
  if ((isAt(main) && updatesBase(effect, context)) || isContained(effect, context)) return undefined;
  return {
    rule: 'checkout',
    fact: `${role.name} may not ${effect.what} in ${checkout}: this session works in ${root}.`,
    instead: `do it in your own checkout: cd ${shellQuote(root)}`,
  };
};

/** Packages may go into a submodule or a scratch clone, but not under another session's feet. */
function changesCheckout({ action, checkout = '' }: ActionEffect, context: Context): boolean {
  return action === 'package.install' ? locationOf(checkout, context).kind === 'checkout' : action.startsWith('git.');
}

export const ownBranch: Rule = (effect, context) => {
  if (effect.kind !== 'action' || isExperiment(effect, context) || updatesBase(effect, context)) return undefined;
  const { role } = context;
  const { branch, what, source } = effect;
  if (source !== undefined && isOtherTask(source, context) && !may(role, 'git.any-branch')) {
    return {
      rule: 'branch.other',
      fact: `${role.name} may not ${what}: that is another task's work.`,
      instead: askFor(`the work of ${source} merged first`),
    };
  }
  if (!branch) return undefined;
  const refuse = (rule: string, reason: string) => ({
    rule,
    fact: `${role.name} may not ${what}: ${reason}.`,
    instead: branchAdvice(effect, context),
  });
  if (isProtected(branch.name, context))
    return may(role, 'git.protected') ? undefined : refuse('branch.protected', `${branch.name} is protected`);
  // A name that belongs to a task would stand in its worker's way.
  if (effect.losesNothing && taskOfBranch(branch.name) === undefined) return undefined;
  return may(role, 'git.any-branch') || isOwn(branch, context)
    ? undefined
    : refuse('branch.other', `${branch.name} is not its own branch`);
};

/** Catching up with the remote is how a role without a branch of its own keeps the base current. */
function updatesBase({ action }: ActionEffect, { role }: Context): boolean {
  return action === 'git.fast-forward' && !role.zone;
}

function isOwn({ name, current }: NonNullable<ActionEffect['branch']>, { task }: Context): boolean {
  if (task?.branch !== undefined) return name === task.branch;
  return current || (task?.id !== undefined && taskOfBranch(name) === task.id);
}

function isOtherTask(source: string, { task, world, root }: Context): boolean {
  const other = taskOfBranch(source);
  if (other === undefined || task?.id === undefined || other === task.id) return false;
  return ![task.base, world.git.branchOf(root)].some((name) => name !== undefined && source.endsWith(name));
}

function taskOfBranch(name: string): string | undefined {
  return /(?:^|\/)(?:feat|mault-task)\/(\d+)-/.exec(name)?.[1];
}
