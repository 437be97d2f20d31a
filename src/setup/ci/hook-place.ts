import { join, relative } from 'node:path';
import { checkoutAt } from '../../git/layout';
import { tryGit } from '../../git/run';
import { hooksFolder } from '../../ready/commit-hooks';
import { real, realDisk } from '../../support/disk';
import { isWithin, nameOf, parentOf, portable } from '../../support/paths';

export interface HookPlace {
  folder: string;
  file: string;
  /** Relative to the project's root, for reports. */
  path: string;
  /** Husky gives the file to sh, whatever its mode and its first line. */
  isHusky: boolean;
  /** Why no hook may be written there. */
  obstacle?: string;
}

/** Where the pre-commit hook belongs. Undefined outside a git repository. */
export function hookPlace(root: string): HookPlace | undefined {
  const checkout = checkoutAt(real(root));
  const configured = checkout && hooksFolder(root);
  if (!checkout || !configured) return undefined;
  const active = real(configured);
  // Husky writes its _ folder anew on every install; people's hooks are in the folder above.
  const isHusky =
    nameOf(active) === '_' && (realDisk.kind(`${active}/h`) !== undefined || active.endsWith('/.husky/_'));
  const place = placeIn(root, isHusky ? parentOf(active) : active, isHusky);
  if (![undefined, 'folder'].includes(realDisk.kind(active))) {
    return { ...place, obstacle: 'core.hooksPath is not a folder, so git runs no hooks' };
  }
  const isInside = [checkout.root, checkout.main, checkout.commonDir].some((folder) => isWithin(folder, active));
  const isChosenHere = tryGit(root, ['config', '--local', 'core.hooksPath']) !== undefined;
  return isInside || isChosenHere ? place : { ...place, obstacle: 'other repositories share this hooks folder' };
}

/** Every place where a hook of ours may be, since core.hooksPath can change after it was written. */
export function knownHookPlaces(root: string): HookPlace[] {
  const current = hookPlace(root);
  const checkout = checkoutAt(real(root));
  if (!current || !checkout) return [];
  const usual = [`${checkout.commonDir}/hooks`, join(root, '.husky')].map((folder) =>
    placeIn(root, real(folder), false),
  );
  return [current, ...usual.filter(({ folder }) => folder !== current.folder)];
}

function placeIn(root: string, folder: string, isHusky: boolean): HookPlace {
  const file = `${folder}/pre-commit`;
  return { folder, file, path: portable(relative(real(root), file)), isHusky };
}
