/** A finding as the ratchet remembers it: without its line, which may change. */
export interface Entry {
  file: string;
  rule: string;
  key?: string | undefined;
  size?: number | undefined;
  detector: string;
}

export function renamed<T extends Entry>(entries: readonly T[], renames: ReadonlyMap<string, string>): T[] {
  return entries.map((entry) => ({ ...entry, file: renames.get(entry.file) ?? entry.file }));
}
