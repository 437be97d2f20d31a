// The walls outside a command's own checkout: scratch and caches are open, and what lies among them is closed again.
import { homedir, tmpdir } from 'node:os';
import type { Checkout } from '../git/layout';
import type { Variables } from '../hosts/table';
import type { Policy } from '../policy/policy';
import { real, realDisk } from '../support/disk';
import { PACKAGE_ROOT } from '../support/package';
import { isWithin, parentOf } from '../support/paths';
import { packageCaches } from './caches';
import { made } from './mount-points';
import { closed, fixedAbove, type Mount, open } from './mounts';

export interface Site {
  checkout: Checkout;
  policy: Policy;
  env: Variables;
  /** Checkouts of other repositories, as `otherRepositoriesIn` found them. */
  otherRepositories: readonly string[];
  /** More scratch, which the client needs. */
  scratch?: readonly string[];
}

export function surroundings({ checkout, policy, env, otherRepositories, scratch = [] }: Site): Mount[] {
  const home = homeOf(env);
  const temp = [...scratchFolders(policy, env), ...scratch.map((path) => real(path))];
  // In some containers the temp folder is the home.
  const kept = [
    ...(temp.includes(home) ? [] : [home]),
    checkout.commonDir,
    ...checkoutsOf(checkout),
    ...otherRepositories,
  ];
  const added = machinePaths(policy.sandbox?.write ?? [], home).filter((path) => !isOurs(checkout, path));
  const caches = packageCaches(realDisk.list(checkout.root), env, home).map((path) => real(path));
  const mounts = [
    ...[...temp, ...caches].map(open),
    ...kept.map(closed),
    ...added.map(made).map(open),
    ...[...machinePaths(policy.safety.guarded, home), PACKAGE_ROOT].map(closed),
  ];
  return [...fixedAbove(mounts, kept), ...mounts];
}

/** No setting opens these. */
export function isOurs({ root, main, commonDir }: Checkout, path: string): boolean {
  // The worktrees of a bare repository may lie in its folder.
  const isGits = isWithin(commonDir, path) && !(isWithin(commonDir, root) && isWithin(root, path));
  return isGits || [main, root].some((folder) => isWithin(`${folder}/.mault`, path));
}

export function homeOf(env: Variables): string {
  return real(env.HOME || homedir(), '/');
}

function scratchFolders({ safety }: Policy, env: Variables): string[] {
  const listed = safety.scratch.filter((folder) => !safety.scratch.includes(`!${folder}`));
  return machinePaths([env.TMPDIR || tmpdir(), ...listed], homeOf(env)).filter((path) => realDisk.kind(path));
}

/** Those of a policy's paths that start with ~/ or /. Of a glob, the folder before its first wildcard. */
function machinePaths(listed: readonly string[], home: string): string[] {
  const paths = listed.filter((path) => /^(~$|~?\/)/.test(path));
  return paths.map((path) => real(beforeWildcard(path).replace(/^~/, () => home) || '/'));
}

export function beforeWildcard(glob: string): string {
  return glob.replace(/(^|\/)[^/]*[*?{].*/, '');
}

/** Every working tree of the repository, by git's own files. */
export function checkoutsOf({ main, commonDir }: Checkout): string[] {
  const linked = realDisk.list(`${commonDir}/worktrees`).flatMap((name) => {
    const gitDir = `${commonDir}/worktrees/${name}`;
    const marker = realDisk.text(`${gitDir}/gitdir`)?.trim();
    return marker ? parentOf(real(marker, gitDir)) : [];
  });
  return [main, ...linked];
}

/** Other repositories' checkouts that lie right in a scratch folder, or beside this one there. It looks at every entry. */
export function otherRepositoriesIn({ checkout, policy, env }: Omit<Site, 'otherRepositories'>): string[] {
  const scratch = scratchFolders(policy, env);
  const beside = parentOf(checkout.main);
  const folders = new Set([...scratch, ...(scratch.some((folder) => isWithin(folder, beside)) ? [beside] : [])]);
  const own = checkoutsOf(checkout);
  return [...folders]
    .flatMap((folder) => realDisk.list(folder).map((name) => `${folder}/${name}`))
    .filter((path) => realDisk.kind(`${path}/.git`) && realDisk.kind(path) === 'folder' && !own.includes(path));
}
