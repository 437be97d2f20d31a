import {
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { isAbsolute } from 'node:path';
import { attempt } from './attempt';
import { childOf, HOST_STYLE, type PathStyle, parentOf, portable, rootOf } from './paths';

export type EntryKind = 'file' | 'folder' | 'link' | 'other';

/** The little that judging needs to know of a file system. Paths are absolute; nothing here throws. */
export interface Disk {
  /** Does not follow a link in the last place. Undefined when nothing is there. */
  kind(path: string): EntryKind | undefined;
  linkTarget(path: string): string | undefined;
  list(folder: string): string[];
  /** Undefined for what is missing, no regular file, or too large to look into. */
  text(path: string): string | undefined;
}

/** Files are stamped by a clock that lags a little. */
export const CLOCK_LAG_MS = 10;
const MAX_TEXT_BYTES = 32 * 1024 * 1024;
const MAX_LINKS = 40;

export function statsOf(path: string): Stats | undefined {
  return attempt(() => lstatSync(path, { throwIfNoEntry: false }));
}

/** The same for what a link leads to. Undefined for whatever cannot be reached, a circle of links included. */
export function targetStatsOf(path: string): Stats | undefined {
  return attempt(() => statSync(path, { throwIfNoEntry: false }));
}

/** Changes whenever the file does: no program can set a file's ctime. */
export function signatureOf(path: string): string {
  const stats = statsOf(path);
  return stats ? `${stats.size}:${stats.ctimeMs}:${stats.ino}` : 'absent';
}

export const realDisk: Disk = {
  kind(path) {
    const stats = statsOf(path);
    if (!stats) return undefined;
    if (stats.isSymbolicLink()) return 'link';
    if (stats.isDirectory()) return 'folder';
    return stats.isFile() ? 'file' : 'other';
  },
  linkTarget: (path) => attempt(() => readlinkSync(path)),
  list: (folder) => attempt(() => readdirSync(folder)) ?? [],
  text: (path) =>
    attempt(() => {
      const stats = statSync(path);
      return stats.isFile() && stats.size <= MAX_TEXT_BYTES ? readFileSync(path, 'utf8') : undefined;
    }),
};

export interface Place {
  disk: Disk;
  style: PathStyle;
}

/** These lead to the streams of whichever process asks, so resolving them here would give ours. */
const STREAM = /^\/(?:dev\/(?:std(?:in|out|err)|fd\/\d+)|proc\/self\/fd\/\d+)$/;

/**
 * Where the kernel would end up: links are followed, dangling ones too, and `..` is taken after them.
 * `keepLastLink` is for calls that act on a link itself, as unlink and rename do; a trailing slash overrides it.
 */
export function realPath({ disk, style }: Place, cwd: string, path: string, keepLastLink = false): string {
  const typed = portable(path, style);
  if (STREAM.test(typed)) return typed;
  const whole = rootOf(typed, style) ? typed : childOf(portable(cwd, style), typed);
  let current = rootOf(whole, style);
  const pending = whole.slice(current.length).split('/').reverse();
  for (let links = 0, name = pending.pop(); name !== undefined; name = pending.pop()) {
    if (name === '' || name === '.') continue;
    const next = name === '..' ? parentOf(current) : childOf(current, style.windows ? windowsName(name) : name);
    const follow = links < MAX_LINKS && !(keepLastLink && pending.length === 0) && disk.kind(next) === 'link';
    const target = follow ? disk.linkTarget(next) : undefined;
    if (target === undefined) {
      current = next;
      continue;
    }
    links++;
    const onward = portable(target, style);
    const root = rootOf(onward, style);
    current = root || current;
    pending.push(...onward.slice(root.length).split('/').reverse());
  }
  return current;
}

/** Windows drops trailing dots and spaces from a name, and reads `name:stream` as part of `name`. */
function windowsName(name: string): string {
  return name.replace(/:.*$/, '').replace(/[. ]+$/, '') || name;
}

/** `realPath` on this machine. */
export function real(path: string, cwd = isAbsolute(path) ? path : process.cwd()): string {
  // One system call settles the usual case.
  if (isAbsolute(path) && existsSync(path)) return portable(realpathSync.native(path));
  return realPath({ disk: realDisk, style: HOST_STYLE }, cwd, path);
}
