import type { ActionEffect } from '../effects/effect';
import { may } from '../policy/policy';
import { actionAdvice, isProtected } from './advice';
import { type Context, display, type Rule } from './context';
import { locationOf } from './location';
import { lackingFiles } from './packages';

export const allowedActions: Rule = (effect, context) => {
  if (effect.kind !== 'action' || may(context.role, effect.action) || isExperiment(effect, context)) return undefined;
  const isHarmless = effect.losesNothing && !(effect.branch && isProtected(effect.branch.name, context));
  if (isHarmless || isContained(effect, context) || lackingFiles(effect, context)?.length === 0) return undefined;
  const lacking = lackingFiles(effect, context);
  return {
    rule: effect.action,
    fact: `${context.role.name} may not ${effect.what}.`,
    instead: actionAdvice(effect, context),
    needs: lacking && { zone: lacking.map((file) => display(file, context)), packages: effect.packages },
  };
};

/** What git does in a scratch repository is nobody's concern, as long as it stays there. */
export function isExperiment({ action, checkout, what, shared }: ActionEffect, context: Context): boolean {
  const leaves = shared || /push|any-branch/.test(action) || what.startsWith('push');
  return (
    action.startsWith('git.') && !leaves && checkout !== undefined && locationOf(checkout, context).kind === 'scratch'
  );
}

/** All that it changes is scratch, or packages that only this checkout uses and that git does not see. */
export function isContained({ action, into }: ActionEffect, context: Context): boolean {
  if (!into) return false;
  const location = locationOf(into.path, context);
  if (location.kind !== 'own') return location.kind === 'scratch';
  const { role, root, main, isIgnored } = context;
  // The main checkout's environment is the person's too.
  const isOwn = role.zone || root !== main;
  if (action !== 'package.add' || !isOwn || !may(role, 'package.install') || location.path === '') return false;
  return into.is === 'environment' || (into.is === 'folder' && isIgnored(location.path));
}
