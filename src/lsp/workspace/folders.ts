// Which checkout a file is judged in, and how the editor spells its path.
import { type Checkout, checkoutAt, findCheckout, folderAsCheckout } from '../../git/layout';
import { real, realDisk } from '../../support/disk';
import { childOf, isWithin, parentOf, relativeTo } from '../../support/paths';
import { pathOf, uriOf } from '../uris';

export class Folders {
  /** The real path of each workspace folder, by the path that the editor has for it. */
  private readonly open = new Map<string, string>();
  private hasHadOne = false;

  add(uri: string): void {
    const path = pathOf(uri);
    if (path) this.open.set(path, real(path));
    this.hasHadOne = true;
  }

  remove(uri: string): void {
    this.open.delete(pathOf(uri) ?? '');
  }

  /**
   * Undefined for a file of some other repository. Git obeys a repository's own config, so we run it only where the
   * person has chosen to work. An editor that names no folder has chosen each file.
   */
  checkoutOf(path: string): Checkout | undefined {
    const checkout = findCheckout(parentOf(path));
    const folder = this.hasHadOne ? [...this.open.values()].find((one) => isWithin(one, path)) : parentOf(path);
    if (!checkout) return folder === undefined ? undefined : folderAsCheckout(folder);
    const isRelated = (one: string) => findCheckout(one)?.commonDir === checkout.commonDir;
    return folder !== undefined || [...this.open.values()].some(isRelated) ? checkout : undefined;
  }

  /** Those of `uri`, or of every folder. A folder that is no checkout stands for those just inside it, if it has any. */
  checkouts(uri?: string): Checkout[] {
    const named = uri === undefined ? undefined : real(pathOf(uri) ?? '/');
    return (named === undefined ? [...this.open.values()] : [named]).flatMap((path) => {
      const inside = findCheckout(path) ? [] : realDisk.list(path).map((name) => checkoutAt(childOf(path, name)));
      const tops = inside.some(Boolean) ? inside.flatMap((checkout) => checkout?.root ?? []) : [path];
      return tops.flatMap((top) => this.checkoutOf(childOf(top, '.git')) ?? []);
    });
  }

  /** Through the link that the editor opened the folder by, or it would take the file for another. */
  uriOf(path: string): string {
    for (const [spelt, folder] of this.open) {
      const inner = relativeTo(folder, path);
      if (inner !== undefined) return uriOf(inner ? childOf(spelt, inner) : spelt);
    }
    return uriOf(path);
  }
}
