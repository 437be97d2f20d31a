// A zone that holds a manifest and its lockfile is a person's consent to a change of its packages.
import type { ActionEffect, FileEffect } from '../effects/effect';
import { recordsWithLockfile } from '../effects/manifests';
import { may } from '../policy/policy';
import { childOf, nameOf, parentOf, relativeTo } from '../support/paths';
import { listSome } from '../support/text';
import { type Context, display } from './context';
import { locationOf } from './location';
import { blockedReceipt } from './refusal';
import { scopeOf } from './scope';

function isInScope(file: string, context: Context): boolean {
  const location = locationOf(file, context);
  return location.kind === 'own' && scopeOf(context).has(location.path);
}

/** The manifests and lockfiles that the zone would have to hold too; undefined when no zone would do. */
export function lackingFiles({ action, into }: ActionEffect, context: Context): string[] | undefined {
  const isOwn = into && relativeTo(context.root, into.path, context.world.style) !== undefined;
  const files = action === 'package.add' && isOwn && may(context.role, 'package.install') ? into.files?.() : undefined;
  return files?.filter((file) => !isInScope(file, context));
}

export function packageAdvice(effect: ActionEffect, context: Context): string {
  const { packages = [] } = effect;
  const named =
    packages.length > 0
      ? `the package${packages.length > 1 ? 's' : ''} ${listSome(packages, 5)}`
      : 'a change of packages';
  const files = lackingFiles(effect, context)?.map((file) => display(file, context));
  const ask = blockedReceipt(
    `needs ${named}${files ? `: ${listSome(files, 4).replace(/, (?=[^,]*$)/, ' and ')}` : ''}`,
  );
  const ownWay =
    /\((?:pip|uv) install/.test(effect.what) && context.role.zone
      ? 'install it into a virtual environment of your own that git ignores'
      : 'try it in a project under the temp folder';
  return `work with what the lockfile lists, ${ownWay}, or ask for it: ${ask}`;
}

/** The first lockfile of a project whose manifest is the role's, which its manager writes unasked. */
export function isFirstLockfile({ path, creates, isPast }: FileEffect, context: Context): boolean {
  const records = creates && isPast ? recordsWithLockfile(nameOf(path)) : undefined;
  if (!records) return false;
  const beside = (name: string) => childOf(parentOf(path), name);
  const locks = records.lockfiles.split(' ').filter((name) => name !== nameOf(path));
  const has = (name: string) => context.world.disk.kind(beside(name)) !== undefined;
  return has(records.manifest) && !locks.some(has) && isInScope(beside(records.manifest), context);
}
