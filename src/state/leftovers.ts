// What git lists as changed and is nobody's work: what set-up left behind, and files that differ only by git's own
// conversion, such as line ends that were committed against .gitattributes.
import type { Checkout } from '../git/layout';
import { git } from '../git/run';
import type { Status } from '../git/status';
import { realDisk, statsOf } from '../support/disk';
import { readSetup } from './slot-setup';

export const ABSENT = 'absent';

export function withoutLeftovers(checkout: Checkout, status: Status): Status {
  return without(withoutUntrackedLeftovers(checkout, status), trackedLeftovers(checkout, status));
}

/** The part that runs no git. */
export function withoutUntrackedLeftovers(checkout: Checkout, status: Status): Status {
  const left = status.untracked.size > 0 ? (readSetup(checkout)?.left ?? []) : [];
  return without(
    status,
    left.filter((path) => status.untracked.has(path)),
  );
}

export function without(status: Status, paths: readonly string[]): Status {
  if (paths.length === 0) return status;
  const gone = new Set(paths);
  const kept = (list: Iterable<string>) => [...list].filter((path) => !gone.has(path));
  const { untracked, added } = status;
  return { ...status, paths: kept(status.paths), untracked: new Set(kept(untracked)), added: new Set(kept(added)) };
}

export function trackedLeftovers(checkout: Checkout, { unstaged }: Status): string[] {
  if (unstaged.size === 0) return [];
  const { root } = checkout;
  const changed = new Map(Object.entries(readSetup(checkout)?.changed ?? {}));
  const hasFilters = realDisk.text(`${root}/.gitattributes`)?.includes('filter=');
  const mayBeConverted = (path: string) => hasFilters || realDisk.text(`${root}/${path}`)?.includes('\r');
  const paths = [...unstaged.keys()].filter((path) => changed.has(path) || mayBeConverted(path));
  const contents = contentsOf(root, paths, { keep: false });
  return paths.filter(
    (path) => contents.has(path) && [changed.get(path), unstaged.get(path)].includes(contents.get(path)),
  );
}

/** "MODE BLOB" for the bytes of each plain file, with no conversion. `keep` stores the blobs. */
export function contentsOf(root: string, paths: readonly string[], { keep }: { keep: boolean }): Map<string, string> {
  const files = paths.filter((path) => realDisk.kind(`${root}/${path}`) === 'file' && !/^"|[\n\r]/.test(path));
  const args = ['hash-object', ...(keep ? ['-w'] : []), '--no-filters', '--stdin-paths'];
  const blobs = files.length > 0 ? git(root, args, { input: `${files.join('\n')}\n` }).split('\n') : [];
  const modeOf = (path: string) => ((statsOf(`${root}/${path}`)?.mode ?? 0) & 0o100 ? '100755' : '100644');
  return new Map([
    ...paths.filter((path) => !realDisk.kind(`${root}/${path}`)).map((path) => [path, ABSENT] as const),
    ...files.map((path, at) => [path, `${modeOf(path)} ${blobs[at]}`] as const),
  ]);
}
