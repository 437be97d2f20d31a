// All the walls round one checkout's commands.
import { realDisk } from '../support/disk';
import type { RefRights } from './git/copy';
import { gitFolder } from './git/folder';
import { copyFor } from './git/match';
import type { Mount } from './mounts';
import { type FileRights, ownCheckout } from './own-checkout';
import { type Site, surroundings } from './surroundings';

export interface Rights {
  files: FileRights;
  /** Commands may change the checkout's index and HEAD. */
  writesIndex: boolean;
  refs: RefRights;
}

/** `copyFolder` holds these commands' copy of the parts of .git, which is brought up to date. */
export function tableFor(site: Site, rights: Rights, copyFolder: string): Mount[] {
  const { checkout, policy } = site;
  const copy = copyFor(copyFolder, checkout.commonDir, rights.refs);
  return [
    ...surroundings(site),
    ...ownCheckout(checkout, policy, rights.files),
    ...gitFolder(checkout, copy, rights.writesIndex),
  ].filter(({ path, access }) => access === 'hidden' || realDisk.kind(path));
}
