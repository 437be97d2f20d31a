// An editor's texts, which stand in for the files on the disk while a piece of work runs.

/** By absolute path. A draft's file need not exist. */
export type Drafts = ReadonlyMap<string, string>;

let current: Drafts = new Map();

/** `work` must not be asynchronous. */
export function withDrafts<T>(drafts: Drafts, work: () => T): T {
  const before = current;
  current = drafts;
  try {
    return work();
  } finally {
    current = before;
  }
}

export function drafts(): Drafts {
  return current;
}
