// What this clone remembers of GitHub between commands, to spare requests. All of it can be asked again.
import type { Checkout } from '../../../git/layout';
import { statePath } from '../../../state/places';
import { hideFromGit, readCache, writeCache } from '../../../state/stored';
import type { Issue } from './issues';
import type { Revision } from './revisions';

interface Kept {
  /** By id, with whether its author was a writer when it was first seen. */
  closed: Record<string, { issue: Issue; isTask: boolean }>;
  /** By a checksum of the issue and of its pin. */
  revisions: Record<string, Revision>;
  /** When each issue was filed that could not be noted in the ledger. */
  filed: Record<string, number>;
}

export class GitHubCache {
  /** What was kept under another `key` is forgotten. */
  constructor(
    private readonly checkout: Checkout,
    private readonly key: string,
  ) {}

  read<Name extends keyof Kept>(name: Name): Partial<Kept[Name]> {
    return readCache<Kept[Name]>(this.pathOf(name), this.key) ?? {};
  }

  write<Name extends keyof Kept>(name: Name, value: Partial<Kept[Name]>): void {
    try {
      hideFromGit(this.checkout.main);
    } catch {
      return;
    }
    writeCache(this.pathOf(name), this.key, value);
  }

  private pathOf(name: string): string {
    return statePath(this.checkout, 'cache', `github-${name}`);
  }
}
