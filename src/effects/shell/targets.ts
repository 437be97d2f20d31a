import { realPath } from '../../support/disk';
import { LIMITS, tooLarge } from '../../support/limits';
import { childOf, parentOf, portable, rootOf } from '../../support/paths';
import type { FileEffect } from '../effect';
import type { Writing } from '../programs/program';
import type { World } from '../world';
import type { Change } from './overlay';
import { ANY_PATH, isKnown, knownStart, shown, unknown } from './unknown';
import type { Walker } from './walker';

interface Target {
  path: string;
  /** False when the target is only known to lie somewhere under `path`. */
  exact: boolean;
}

/** Reading or writing these changes no file. */
const NO_FILE = /^\/(?:dev\/(?:null|zero|u?random|tty|std(?:in|out|err)|fd\/\d+|(?:tcp|udp)\/.*)|proc\/self\/fd\/\d+)$/;
/** No system opens a longer path, and resolving one would be slow. */
export const LONGEST_PATH = 4096;

/** `path` from the root, links and `..` left as they are. One that starts with a gap may be anywhere. */
export function absolute(world: World, cwd: string, path: string): string {
  const typed = portable(path, world.style);
  const anywhere = typed !== '' && knownStart(typed) === '';
  return anywhere || rootOf(typed, world.style) ? typed : childOf(cwd, typed);
}

export function resolve(world: World, cwd: string, path: string, keepLastLink = false): string | undefined {
  const whole = absolute(world, cwd, path);
  if (!isKnown(whole) || whole.length > LONGEST_PATH) return undefined;
  // A link made by this command may itself point at a gap.
  const real = realPath(world, '/', whole, keepLastLink);
  return isKnown(real) ? real : undefined;
}

function locate(world: World, cwd: string, path: string, keepLastLink = false): Target | undefined {
  const exact = resolve(world, cwd, path, keepLastLink);
  if (exact !== undefined) return { path: exact, exact: true };
  if (!isKnown(path) && !knownStart(path).includes('/')) return undefined;
  const whole = absolute(world, cwd, path);
  const start = knownStart(whole).slice(0, LONGEST_PATH);
  const cut = start.lastIndexOf('/') + 1;
  if (cut === 0 || isKnown(whole)) return undefined;
  let folder = realPath(world, '/', start.slice(0, cut));
  if (!isKnown(folder)) return undefined;
  const rest = whole.slice(cut);
  const climbs = rest.split('/').filter((name) => name === '..').length;
  if (climbs === 0 && !rest.startsWith(ANY_PATH)) {
    const stem = start.slice(cut);
    // The temp folder may hold checkouts, so the whole of it is no fair stand-in for /tmp/$id.
    const isTemp = [world.temp, '/tmp'].some((temp) => realPath(world, '/', temp) === folder);
    // log-$id names a new entry when nothing in the folder starts that way.
    const isNew = stem !== '' && (isTemp || !world.disk.list(folder).some((name) => name.startsWith(stem)));
    if (isNew && !/^\.\.?$/.test(stem)) return { path: childOf(folder, shown(rest)), exact: true };
    if (isTemp) return undefined;
  }
  for (let left = climbs; left > 0; left--) folder = parentOf(folder);
  return { path: folder, exact: false };
}

export function writePath(walker: Walker, cwd: string, path: string, how: Writing = {}): void {
  walker.changesWhatIsFound ||= path.includes(ANY_PATH);
  for (const each of candidates(walker, cwd, path)) writeOne(walker, cwd, each, how);
}

/** What a filter lets through is given as all that went in, so "$(... | head -1)" may be any one of its lines. */
function candidates({ world }: Walker, cwd: string, path: string): string[] {
  if (path.includes('\n') && world.disk.kind(resolve(world, cwd, path, true) ?? '')) return [path];
  return path.split('\n').filter((line) => line !== '');
}

function writeOne(walker: Walker, cwd: string, path: string, how: Writing): void {
  const target = locate(walker.world, cwd, path, how.keepLastLink);
  if (!target) {
    walker.opaque(`a write to ${path}`);
    return;
  }
  if (NO_FILE.test(target.path)) return;
  walker.step(0.2);
  const existing = walker.disk.kind(target.path);
  const extent = target.exact ? (how.extent ?? 'file') : 'tree';
  const creates = !how.inPlace && (extent === 'tree' || !existing);
  const { restores, redirect, result, movedFrom, touches } = how;
  const replaces = existing === 'file' && extent === 'file' && !how.keeps && !how.keepsText;
  const wipes = (replaces && !walker.disk.supposed) || undefined;
  if (how.leaves && 'text' in how.leaves) walker.secrets.show(how.leaves.text);
  walker.emit({
    kind: 'write',
    path: target.path,
    extent,
    creates,
    restores,
    redirect,
    result,
    movedFrom,
    touches,
    wipes,
  });
  if (!target.exact || (existing ? how.keepsText : how.inPlace)) return;
  const change = changeOf(how, path);
  if (existing !== 'folder') walker.disk.record(target.path, change);
  else if (change.kind === 'copy') copyInto(walker, change.of, target.path);
}

function changeOf({ leaves, extent = 'file' }: Writing, path: string): Change {
  if (!leaves)
    return extent === 'file' ? { kind: 'file', text: `${unknown(`the text of ${path}`)}\n` } : { kind: 'folder' };
  if ('linkTo' in leaves) return { kind: 'link', target: leaves.linkTo };
  if ('copyOf' in leaves) return { kind: 'copy', of: leaves.copyOf };
  if (leaves.text.length > LIMITS.commandLength) throw tooLarge('A file that this command makes', LIMITS.commandLength);
  return { kind: 'file', text: leaves.text };
}

function copyInto({ disk }: Walker, source: string, folder: string): void {
  for (const name of disk.list(source)) {
    const path = childOf(folder, name);
    if (disk.kind(path) !== 'folder') disk.record(path, { kind: 'copy', of: childOf(source, name) });
  }
}

/** `moves` when what is removed lives on elsewhere. */
export function removePath(
  walker: Walker,
  cwd: string,
  path: string,
  extent: FileEffect['extent'],
  moves = false,
): void {
  walker.changesWhatIsFound ||= path.includes(ANY_PATH);
  for (const each of candidates(walker, cwd, path)) removeOne(walker, cwd, each, extent, moves);
}

function removeOne(walker: Walker, cwd: string, path: string, extent: FileEffect['extent'], moves: boolean): void {
  const target = locate(walker.world, cwd, path, true);
  walker.step(0.2);
  if (!target) {
    if (extent === 'tree') walker.unknowable('target', isKnown(path) ? childOf(cwd, path) : path);
    else walker.opaque(`the removal of ${path}`);
  } else if (!target.exact) {
    walker.emit({ kind: 'delete', path: target.path, extent: 'tree' });
  } else {
    const existing = walker.disk.kind(target.path);
    const single = existing !== undefined && existing !== 'folder';
    const wipes = (!moves && !walker.disk.supposed) || undefined;
    walker.emit({ kind: 'delete', path: target.path, extent: single ? 'file' : extent, wipes });
    if (single || extent !== 'file') walker.disk.record(target.path, { kind: 'gone' });
  }
}

export function readPath(walker: Walker, cwd: string, path: string): void {
  const target = path === '' ? undefined : locate(walker.world, cwd, path);
  if (!target) return;
  const { disk, secrets } = walker;
  secrets.show(disk.written(target.path));
  if (NO_FILE.test(target.path)) return;
  walker.step(0.2);
  const whole = !target.exact || walker.disk.kind(target.path) === 'folder';
  const origin = whole ? target.path : disk.originOf(target.path);
  const isMade = !whole && disk.isMade(target.path);
  if (origin !== target.path && !isMade) walker.emit({ kind: 'read', path: origin, extent: 'file' });
  const unseen = isMade || origin !== target.path || undefined;
  walker.emit({ kind: 'read', path: target.path, extent: whole ? 'tree' : 'file', unseen });
}
