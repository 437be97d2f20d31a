// The walls inside a command's own checkout.

import type { Checkout } from '../git/layout';
import { ofAnyClient } from '../hosts/table';
import type { Policy } from '../policy/policy';
import { TASK_FILE } from '../state/places';
import { real, realDisk } from '../support/disk';
import { PACKAGE_ROOT } from '../support/package';
import { isWithin } from '../support/paths';
import { made } from './mount-points';
import { closed, type Mount, mountAt, open } from './mounts';
import { beforeWildcard, isOurs } from './surroundings';

/** Paths are relative to the checkout; the empty one is all of it. */
export interface FileRights {
  open: string[];
  /** Closed again inside those. */
  except?: string[];
  /** The plan, the notes and the reports, as far as they may be written, by their whole paths. */
  notes?: string[];
  /** The call changes tracked files that lie beside the guarded ones, or git is to rewrite those too. */
  isLoose?: boolean;
}

export function ownCheckout(checkout: Checkout, policy: Policy, rights: FileRights): Mount[] {
  const { root } = checkout;
  const added = (policy.sandbox?.write ?? []).filter((path) => !/^(~$|~?\/)/.test(path)).map(beforeWildcard);
  const isWhole = rights.open.includes('') && !rights.except;
  // Nothing can be renamed from one mount to another, so an open checkout is not cut up.
  const wanted = isWhole ? ['', ...added.filter((path) => path.startsWith('..'))] : [...rights.open, ...added];
  const places = wanted.flatMap((path) => placeOf(root, path) ?? []).filter((path) => !isOurs(checkout, path));
  const except = (rights.except ?? []).map((path) => `${root}/${path}`).filter(isPlain);
  const plugin = PACKAGE_ROOT === root ? [] : [closed(PACKAGE_ROOT)];
  const mounts = [...except.map(closed), ...places.map((path) => ({ ...open(made(path)), isFixed: path === root }))];
  const { shut, work } = guarded(checkout, policy, rights);
  const stillOpen = work.filter((path) => mountAt(mounts, path).access === 'open');
  return [...mounts, ...stillOpen.map(open), ...shut.map(closed), ...plugin, ...(rights.notes ?? []).map(open)];
}

/** Undefined for one that a link leads out of the checkout, since a command could have made that link. */
function placeOf(root: string, path: string): string | undefined {
  const place = real(path || '.', root);
  return isWithin(root, place) || path.startsWith('..') ? place : undefined;
}

/** A file that does not exist yet can be closed only with its folder, so .mault and the clients' folders are. */
function guarded({ root, main }: Checkout, { safety }: Policy, { isLoose }: FileRights) {
  const listed = safety.guarded.filter((path) => !/^[!~/]|[*?{]/.test(path) && !safety.guarded.includes(`!${path}`));
  const at = (paths: readonly string[]) => paths.map((path) => `${root}/${path}`).filter(isPlain);
  if (isLoose) {
    const records = root === main ? realDisk.list(`${root}/.mault`).filter((name) => name !== 'policy.yaml') : [];
    const untracked = listed.filter((path) => path.includes('.local.'));
    return { shut: at(['.git', TASK_FILE, ...records.map((name) => `.mault/${name}`), ...untracked]), work: [] };
  }
  const folders = ofAnyClient('folder');
  // Skills, agents and the like can be a task's work.
  const work = folders
    .flatMap((folder) => realDisk.list(`${root}/${folder}`).map((name) => `${folder}/${name}`))
    .filter((path) => !listed.includes(path));
  return { shut: at(['.git', '.mault', ...folders, ...listed]), work: at(work) };
}

function isPlain(path: string): boolean {
  const kind = realDisk.kind(path);
  return kind === 'file' || kind === 'folder';
}
