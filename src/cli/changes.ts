import type { Change } from '../support/file-change';
import { harmless, paint } from '../support/terminal';
import { print, printJson } from './output';

/** Prints what happened to each file as it happens, or all of it as JSON at the end. */
export async function reportChanges(changes: AsyncIterable<Change<string>>, json = false): Promise<number> {
  const all: Change<string>[] = [];
  for await (const change of changes) {
    all.push(change);
    const { outcome, path, note } = change;
    if (!json)
      print(
        `${paint(outcome === 'kept' ? 'dim' : 'green', outcome.padEnd(8))} ${harmless(note ? `${path}: ${note}` : path)}`,
      );
  }
  if (json) printJson({ changes: all });
  return all.length;
}
