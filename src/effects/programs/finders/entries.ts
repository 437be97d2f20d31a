import { childOf } from '../../../support/paths';
import { BUILD_OUTPUT, DEPENDENCIES, MOST_LISTED } from '../../listing';
import { withoutGaps } from '../../shell/unknown';
import { baseName } from '../operands';
import type { Call } from '../program';
import type { Entry } from './expression';

/** A folder of packages or build output with more entries than this stands for all that is in it. */
const MOST_GENERATED = 300;

interface Visitor {
  followsLinks: boolean;
  /** Whether to go into it. */
  enter(entry: Entry, depth: number): boolean;
  /** After all that is in it. */
  leave?(entry: Entry, depth: number): void;
  /** In the place of what is in a folder that is not looked through. */
  passOver(folder: string): void;
}

/** Goes through the disk as a search does. False when `start` is not there, or holds too much. */
export function visitEntries(call: Call, start: string, visitor: Visitor): boolean {
  const { disk } = call.world;
  let left = MOST_LISTED;
  const holdsMany = (real: string) => {
    const folders = [real];
    let count = 0;
    for (const folder of folders) {
      const names = disk.list(folder);
      count += names.length;
      if (count > MOST_GENERATED) return true;
      folders.push(...names.map((name) => childOf(folder, name)).filter((path) => disk.kind(path) === 'folder'));
    }
    return false;
  };
  const visit = (path: string, place: string | undefined, depth: number): boolean => {
    const real = visitor.followsLinks && place && disk.kind(place) === 'link' ? call.resolve(place) : place;
    const kind = real && disk.kind(real);
    if (!real || !kind) return depth > 0;
    if (--left < 0 || depth > 100) return false;
    const isEmpty = () => (kind === 'folder' ? disk.list(real).length === 0 : disk.text(real) === '');
    const entry = { path, name: baseName(path), kind, isEmpty };
    if (visitor.enter(entry, depth) && kind === 'folder') {
      const isGenerated = depth > 0 && (DEPENDENCIES.test(entry.name) || BUILD_OUTPUT.test(entry.name));
      const inner = (name: string) => visit(childOf(path, withoutGaps(name)), childOf(real, name), depth + 1);
      if (isGenerated && holdsMany(real)) visitor.passOver(path);
      else if (!disk.list(real).toSorted().every(inner)) return false;
    }
    visitor.leave?.(entry, depth);
    return true;
  };
  return visit(start, call.resolve(start, true), 0);
}

/** Past this many, the results of a search count as the whole folder. */
export const MOST_RESULTS = 3000;
