// Zones are kept relative to the checkout's root, and people type paths from wherever they are.
import { posix } from 'node:path';
import { fixedPart } from '../policy/zone';
import { real, realDisk } from '../support/disk';
import { HOST_STYLE, portable, relativeTo, rootOf } from '../support/paths';
import { Problem } from '../support/problem';

export interface Place {
  root: string;
  /** Where they were typed. */
  folder: string;
  /** Which to take when a path exists from both, or from neither. */
  prefer: 'root' | 'folder';
}

/** The globs from the root, and what their author should know of how they were read. */
export function fromRoot(typed: readonly string[], place: Place): { globs: string[]; notes: string[] } {
  const folder = relativeTo(place.root, real(place.folder)) ?? '';
  const globs = typed.flatMap((text) => text.split(/[,\n](?![^{]*})/).filter((part, at) => at === 0 || part.trim()));
  const read = globs.map((glob) => {
    const [, sign = '', body = ''] = /^\s*(!?)\s*(.*?)\s*$/s.exec(glob) ?? [];
    return body === '' ? glob : sign + resolved(body, folder, place);
  });
  const notes = folder === '' ? [] : [`Read from the root of the checkout, that is ${read.join(', ')}`];
  return { globs: read, notes };
}

function resolved(typed: string, folder: string, { root, prefer }: Place): string {
  const path = portable(typed);
  /** How many of its first names exist under `base`. */
  const depthFrom = (base: string) => {
    const names = fixedPart(path).split('/').filter(Boolean);
    const missing = names.findIndex((_, at) => !realDisk.kind(posix.join(base, ...names.slice(0, at + 1))));
    return missing === -1 ? names.length : missing;
  };
  const outside = new Problem(`"${typed}" is not a zone: it lies outside ${root}`, 'Give a path inside the checkout.');
  if (path.startsWith('~/')) throw outside;
  if (rootOf(path, HOST_STYLE)) {
    const inside = relativeTo(root, path) ?? relativeTo(root, real(path));
    // Else a leading slash means the root, as in .gitignore.
    if (inside === undefined && depthFrom('/') > depthFrom(root)) throw outside;
    return inside === undefined ? typed : inside || '.';
  }
  if (folder === '') return typed;
  const lead = depthFrom(`${root}/${folder}`) - depthFrom(root);
  const isFromFolder = /^\.\.?(\/|$)/.test(path) || lead > 0 || (lead === 0 && prefer === 'folder');
  const joined = posix.join(folder, path);
  if (isFromFolder && /^\.\.(\/|$)/.test(joined)) throw outside;
  return isFromFolder ? joined : typed;
}

/** A slip in a zone would otherwise show only at the first refusal. */
export function notesOnMissing(root: string, globs: readonly string[]): string[] {
  const missing = globs.filter((glob) => !glob.startsWith('!') && !realDisk.kind(`${root}/${fixedPart(glob)}`));
  return missing.length > 0 ? [`Not there yet: ${missing.join(', ')}`] : [];
}
