// The format of apply_patch: "*** Add File:", "*** Update File:" with an optional "*** Move to:", "*** Delete File:".
// The clients reject a patch that is out of order. Here it still names its files, since a later version may take it.
import type { FileEdit } from '../tools/call';
import { updated } from './update';

interface Section {
  verb: string;
  path: string;
  movedTo?: string;
  lines: string[];
}

const HEADER = /^[\s\x85]*\*\*\* (Add|Update|Delete) File: (.+)/s;
const MOVE = /^[\s\x85]*\*\*\* Move to: (.+)/s;
const END = /^\*\*\* End Patch\s*$/;

/** In the order in which they are made. */
export function editsOfPatch(patch: string): FileEdit[] {
  return sectionsOf(patch).flatMap(({ verb, path, movedTo, lines }) => {
    const edit = (before: string | undefined) => (verb === 'Add' ? added(lines) : updated(before, lines));
    if (verb === 'Delete') return spellings(path).map((one) => ({ path: one }));
    if (movedTo === undefined) return spellings(path).map((one) => ({ path: one, edit }));
    return spellings(path).flatMap((from) => spellings(movedTo).map((to) => ({ path: to, from, edit })));
  });
}

function sectionsOf(patch: string): Section[] {
  const sections: Section[] = [];
  let open: Section | undefined;
  for (const line of patch.trim().split(/\r*\n/)) {
    const isUpdating = open?.verb === 'Update';
    // In an update, a line that starts with a space is the file's own, whatever it says.
    const [, verb, path] = (isUpdating && line.startsWith(' ') ? undefined : HEADER.exec(line)) ?? [];
    const movedTo = isUpdating && open?.lines.length === 0 ? MOVE.exec(line)?.[1] : undefined;
    if (verb && path) {
      open = { verb, path, lines: [] };
      sections.push(open);
    } else if (END.test(line)) open = undefined;
    else if (open && movedTo && !open.movedTo) open.movedTo = movedTo;
    else open?.lines.push(line);
  }
  return sections;
}

/** A path is taken to the letter, `~` too. Whether blanks before it are part of it differs between the clients. */
function spellings(typed: string): string[] {
  let end = typed.length;
  while (/[\s\x85]/.test(typed[end - 1] ?? '')) end--;
  const path = typed.slice(0, end);
  return [...new Set([path.replace(/^[\s\x85]+/, ''), path])]
    .filter(Boolean)
    .map((one) => one.replace(/^(?=[~\s]|file:|-$)/, './'));
}

function added(lines: readonly string[]): string {
  return lines.flatMap((line) => (line.startsWith('+') ? `${line.slice(1)}\n` : [])).join('');
}
