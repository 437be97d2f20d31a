// A table of what is open and what is closed, and bubblewrap's arguments for it. No I/O.
import { isWithin, parentOf } from '../support/paths';

export interface Mount {
  path: string;
  /** `hidden` puts an empty folder in its place. */
  access: 'open' | 'closed' | 'hidden';
  /** Stands at `path` in place of what is really there. */
  from?: string;
  /** Mounted even where that changes no access, so that it cannot be renamed or removed. */
  isFixed?: boolean;
}

export const open = (path: string): Mount => ({ path, access: 'open' });
export const closed = (path: string): Mount => ({ path, access: 'closed' });

/** Root goes on owning every file, but can neither mount nor reach into another process. */
const ROOTS_RIGHTS = ['CHOWN', 'DAC_OVERRIDE', 'FOWNER', 'FSETID', 'KILL', 'SETGID', 'SETUID', 'NET_BIND_SERVICE'];

/**
 * Everything is closed. The network and the process ids are the machine's own, so that a server outlives the command
 * that started it, a person can open it, and a later command can end it.
 */
export const FOUNDATION: readonly string[] = [
  ...['--ro-bind', '/', '/', '--proc', '/proc'],
  // Root could write the disk itself through the real /dev.
  ...(process.getuid?.() === 0
    ? ['--dev', '/dev', '--cap-drop', 'ALL', ...ROOTS_RIGHTS.flatMap((right) => ['--cap-add', `CAP_${right}`])]
    : ['--dev-bind', '/dev', '/dev']),
];

/** Of the mounts that hold a path the innermost decides, and of two at one place the later. */
export function mountAt(mounts: readonly Mount[], path: string): Mount {
  const holding = mounts.filter((mount) => isWithin(mount.path, path));
  return holding.reduce((inner, mount) => (mount.path.length >= inner.path.length ? mount : inner), closed('/'));
}

/** Outermost first, less those that change nothing: each mount costs every command some time. */
export function needed(mounts: readonly Mount[]): Mount[] {
  const last = [...new Map(mounts.map((mount) => [mount.path, mount])).values()];
  const kept: Mount[] = [];
  for (const mount of last.sort((a, b) => a.path.length - b.path.length)) {
    const around = mountAt(kept, mount.path);
    if (mount.from || mount.isFixed || around.from || around.access !== mount.access) kept.push(mount);
  }
  return kept;
}

/** Renaming a folder would carry off all that is closed inside it, unless it is a mount itself. */
export function fixedAbove(mounts: readonly Mount[], paths: readonly string[]): Mount[] {
  return paths.flatMap((path) => {
    const parent = parentOf(path);
    const around = mountAt(mounts, parent);
    if (around.access !== 'open' || around.path === parent) return [];
    return [{ ...open(parent), isFixed: true }, ...fixedAbove(mounts, [parent])];
  });
}

/** What has gone since the table was made is passed over. */
export function argumentsOf(mounts: readonly Mount[]): string[] {
  const words = needed(mounts).flatMap(({ path, access, from }) => {
    if (access === 'hidden') return ['--tmpfs', path];
    // Without its stand-in, the real thing would lie bare.
    if (from) return [access === 'open' ? '--bind' : '--ro-bind', from, path];
    return [access === 'open' ? '--bind-try' : '--ro-bind-try', path, path];
  });
  return [...FOUNDATION, ...words];
}
