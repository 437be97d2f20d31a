// The lists of paths in a policy: each entry is relative to a checkout, or starts with ~/ or /.
import { fixedPart, normalizeGlob, Zone } from '../policy/zone';
import { childOf, isWithin, nameOf, relativeTo } from '../support/paths';
import { fitsWildcard } from '../support/syntax/wildcard';
import type { Context } from './context';
import { machinePath } from './location';

function isAnchored(entry: string): boolean {
  return /^(~|\/|[a-z]:[\\/])/i.test(entry);
}

interface Origin {
  /** Where an entry starts from, and the rest of it. */
  folder: string;
  glob: string;
  zone: Zone;
}

/** Worked out once for each call, however many paths it touches. */
const origins = new WeakMap<Context, Map<string, Origin[]>>();

function originsOf(entry: string, context: Context): Origin[] {
  const known = origins.get(context) ?? new Map<string, Origin[]>();
  const found = known.get(entry) ?? resolveEntry(entry, context);
  origins.set(context, known.set(entry, found));
  return found;
}

function resolveEntry(entry: string, context: Context): Origin[] {
  const fixed = isAnchored(entry) ? fixedPart(entry) : undefined;
  const folders = fixed === undefined ? [context.root, context.main] : [machinePath(fixed || '/', context)];
  const glob = normalizeGlob(entry.slice(fixed?.length));
  const zone = new Zone([glob], context.world.style.ignoreCase);
  return folders.map((folder) => ({ folder, glob, zone }));
}

function fits(entry: string, path: string, context: Context): boolean {
  const { style, home } = context.world;
  // Resolving an entry costs system calls, and one for the home folder cannot mean a file of a project below it.
  if (entry.startsWith('~/.') && isWithin(context.root, path, style) && !isWithin(context.root, home, style))
    return false;
  // Most of the others lie in a client's folder, which most paths do not name.
  const [folder] = /^\.[a-z]+(?=\/)/.exec(entry) ?? [];
  if (folder && !path.toLowerCase().includes(folder)) return false;
  return originsOf(entry, context).some(({ folder: origin, zone }) => {
    const inside = relativeTo(origin, path, style);
    return inside !== undefined && zone.has(inside);
  });
}

export function isListed(entries: readonly string[], path: string, context: Context, match = fits): boolean {
  const isOn = entries.some((entry) => !entry.startsWith('!') && match(entry, path, context));
  return isOn && !entries.some((entry) => entry.startsWith('!') && match(entry.slice(1), path, context));
}

/** For lists in which an entry without a slash means a file of that name anywhere. */
export function fitsPathOrName(entry: string, path: string, context: Context): boolean {
  if (entry.includes('/')) return fits(entry, path, context);
  return fitsName(entry, path, context) && context.world.disk.kind(path) !== 'folder';
}

function fitsName(entry: string, path: string, { world }: Context): boolean {
  const fold = (text: string) => (world.style.ignoreCase ? text.toLowerCase() : text);
  return fitsWildcard(fold(entry), fold(nameOf(path)));
}

/** Something listed that exists under `folder`, as far as the entries' fixed parts tell. */
export function listedUnder(entries: readonly string[], folder: string, context: Context): string | undefined {
  const { disk, style } = context.world;
  const added = entries.filter((entry) => !entry.startsWith('!')).flatMap((entry) => originsOf(entry, context));
  const candidates = added.flatMap(({ folder: origin, glob }) => {
    const fixed = fixedPart(glob);
    const start = fixed ? childOf(origin, fixed) : origin;
    if (!isWithin(folder, start, style)) return [];
    const children = disk.list(start).map((name) => childOf(start, name));
    return [start, ...children, ...children.map((child) => childOf(child, nameOf(glob)))];
  });
  return candidates.find((path) => isListed(entries, path, context) && disk.kind(path));
}
