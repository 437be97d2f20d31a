import { readWorkingFile, type Snapshot } from '../../checks/run/snapshot';
import { realDisk } from '../../support/disk';
import { childOf } from '../../support/paths';

/** The open texts of a project, saved or not, by their paths from its root. */
export type Drafts = ReadonlyMap<string, string>;

/** The working tree as it would be with every text saved. `drafts` is asked anew at each read. */
export function draftSnapshot(root: string, files: string[], drafts: () => Drafts): Snapshot {
  const listed = new Set(files);
  return {
    files,
    has: (path) => listed.has(path) || realDisk.kind(childOf(root, path)) !== undefined,
    read(path) {
      const draft = drafts().get(path);
      return draft === undefined ? readWorkingFile(root, path) : Buffer.from(draft);
    },
    expect: () => {},
  };
}
