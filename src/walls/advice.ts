// Tells which wall a command has run into, by what it printed, and what to do.
import type { Checkout } from '../git/layout';
import type { Variables } from '../hosts/table';
import { POLICY_FILE } from '../state/places';
import { real, realDisk } from '../support/disk';
import { isWithin, parentOf, relativeTo } from '../support/paths';
import { type Mount, mountAt } from './mounts';
import { checkoutsOf, homeOf } from './surroundings';

interface Scene {
  checkout: Checkout;
  env: Variables;
  cwd: string;
  mounts: readonly Mount[];
}

const READ_ONLY = /read-only file ?system|\bEROFS\b/i;
/** What renaming or removing a closed file in an open folder gives. */
const BUSY = /device or resource busy|\bEBUSY\b/i;
const SHALLOW = /\/shallow\.lock': File exists/;
const MOST_LINES = 200;
const LONGEST_LINE = 1000;
const ASK = `mault receipt --status blocked --summary "needs PATH under sandbox.write in ${POLICY_FILE}"`;

export function showsWall(output: string): boolean {
  return [READ_ONLY, BUSY, SHALLOW].some((pattern) => pattern.test(output));
}

/** One line for each wall. */
export function adviceOn(output: string, scene: Scene): string[] {
  if (SHALLOW.test(output))
    return [
      "The sandbox's walls keep the history's depth as it is. Instead: fetch without --depth, --deepen or --unshallow.",
    ];
  const lines = output
    .split('\n')
    .filter(showsWall)
    .slice(0, MOST_LINES)
    .map((line) => line.slice(-LONGEST_LINE));
  const paths = lines.flatMap((line) => pathsIn(line).slice(-1)).map((path) => real(path, scene.cwd));
  const walls = new Map<string, string>();
  for (const path of paths.filter((one) => mountAt(scene.mounts, one).access !== 'open')) {
    const { wall, instead } = wallAt(path, scene);
    if (!walls.has(wall)) walls.set(wall, `${path} lies behind the sandbox's walls: ${wall}. Instead: ${instead}`);
  }
  if (walls.size > 0 || !READ_ONLY.test(output)) return [...walls.values()];
  return [
    `"Read-only file system" comes from the sandbox's walls: a command writes only its own part of ${scene.checkout.root}, the temp folder and package caches. Instead: write there, or ask: ${ASK}`,
  ];
}

/** Programs quote the path, or put it right before or after the complaint. */
function pathsIn(line: string): string[] {
  const quoted = [...line.matchAll(/(?<![\w])['"‘`]([^'"‘’`]+)['"’`]/g)].map(([, path = '']) => path);
  if (quoted.length > 0) return quoted;
  const words =
    /(?:file ?system:|@ \w+ -) (.+?)(?: \(Errno.*)?$/i.exec(line)?.[1] ??
    /([^:]+)(?::| ) ?\(?(?:read-only|device or)/i.exec(line)?.[1] ??
    '';
  const path = /(?:^| )(\/.*)$/.exec(words.trim())?.[1] ?? words.trim().split(' ').at(-1);
  return path ? [path] : [];
}

function wallAt(path: string, { checkout, env }: Scene): { wall: string; instead: string } {
  const { root, main, commonDir } = checkout;
  const inGit = relativeTo(commonDir, path);
  if (inGit !== undefined) return wallInGit(inGit);
  if ([root, main].some((folder) => isWithin(`${folder}/.mault`, path))) return RECORDS;
  const holder = checkoutsOf(checkout)
    .sort((a, b) => b.length - a.length)
    .find((one) => isWithin(one, path));
  const ask = ASK.replace('PATH', () => folderOf(path));
  if (holder === root) {
    return {
      wall: "it is one of the guard's or the client's settings, or not among what this role writes",
      instead: `write to the temp folder, and run a git command that changes such a file by itself, not from a script. If a build needs it: ${ask}`,
    };
  }
  if (holder !== undefined) {
    const whose = holder === main ? 'the main checkout' : "another session's checkout";
    return { wall: `it is in ${whose}`, instead: `make the change in your own checkout, ${root}.` };
  }
  return {
    wall: isWithin(homeOf(env), path)
      ? 'of the home folder only package caches are open'
      : 'it is outside your checkout',
    instead: `point the program at your checkout or the temp folder. If it must write there: ${ask}`,
  };
}

const RECORDS = {
  wall: "it is among mault's own records",
  instead: 'change them with mault commands. Write a plan, a note or a report in place, or with the file tools.',
};

function wallInGit(path: string): { wall: string; instead: string } {
  if (/(^|\/)mault(\/|$)/.test(path)) return RECORDS;
  if (/^(refs|logs|packed-refs)\b/.test(path)) {
    return {
      wall: 'a command may move only its own branch',
      instead:
        'commit on your own branch, and hand it in with mault task submit; mault task merge moves the base. Leave git gc to a person.',
    };
  }
  if (/^(hooks|info)\b|(^|\/)config\b/.test(path)) {
    return {
      wall: "git's hooks and settings are closed",
      instead: 'go on without it, or use git -c NAME=VALUE for one command. A person installs hooks.',
    };
  }
  return {
    wall: "that part of git's folder belongs to other checkouts",
    instead: 'for a second checkout, use git clone --shared into the temp folder.',
  };
}

function folderOf(path: string): string {
  return realDisk.kind(path) === 'folder' ? path : parentOf(path);
}
