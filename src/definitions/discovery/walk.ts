import { type Dirent, existsSync, readdirSync, realpathSync } from 'node:fs';
import { findCheckout } from '../../git/layout';
import { fieldsOf, tryGit } from '../../git/run';
import { targetStatsOf } from '../../support/disk';
import { childOf, isWithin, parentOf, portable } from '../../support/paths';
import { drafts } from '../drafts';

const NEVER_ENTERED = new Set(['.git', 'node_modules', '__pycache__', '.venv']);
/** Links are followed only here, so that one to a large tree elsewhere costs nothing. */
const AMONG_DEFINITIONS = /\/(?:skills|agents|commands|plugins|\.claude|\.agents|\.kiro)(?:\/|$)/;

export interface Tree {
  files: string[];
  unreadable: string[];
}

/** All that is under `root` and not ignored by git. A folder is entered once, by its own name rather than a link's. */
export function walk(root: string, skips: (folder: string) => boolean): Tree {
  const tree: Tree = { files: [], unreadable: [] };
  const ignored = new Set(ignoredUnder(root));
  const entered = new Set<string>();
  const starts = [root];

  function enter(folder: string, real: string): void {
    if (entered.has(real)) return;
    entered.add(real);
    const entries = entriesOf(folder);
    if (!entries) tree.unreadable.push(folder);
    const isCheckout = folder !== root && entries?.some(({ name }) => name === '.git');
    if (isCheckout) for (const path of ignoredUnder(folder)) ignored.add(path);
    for (const entry of entries ?? []) {
      const path = childOf(folder, entry.name);
      if (NEVER_ENTERED.has(entry.name) || ignored.has(path)) continue;
      const target = entry.isSymbolicLink() ? targetStatsOf(path) : entry;
      if (target?.isFile()) tree.files.push(path);
      if (!target?.isDirectory() || skips(path)) continue;
      if (target === entry) enter(path, childOf(real, entry.name));
      else if (isWorthFollowing(path)) starts.push(path);
    }
  }

  for (const start of starts) enter(start, realOf(start));
  const isEntered = (folder: string): boolean => folder === root || (!skips(folder) && isEntered(parentOf(folder)));
  const unsaved = [...drafts().keys()].filter((path) => isWithin(root, path) && !existsSync(path));
  tree.files.push(...unsaved.filter((path) => isEntered(parentOf(path))));
  return tree;
}

function isWorthFollowing(link: string): boolean {
  const leadsUp = isWithin(realOf(link), realOf(parentOf(link)));
  return !leadsUp && (AMONG_DEFINITIONS.test(link) || existsSync(`${link}/SKILL.md`));
}

export function realOf(path: string): string {
  return drafts().has(path) ? path : portable(realpathSync.native(path));
}

function entriesOf(folder: string): Dirent[] | undefined {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return undefined;
  }
}

/** Nothing when `folder` is itself ignored: whoever names such a folder means all of it. */
function ignoredUnder(folder: string): string[] {
  if (!findCheckout(folder)) return [];
  const listing = tryGit(folder, ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory']);
  const paths = fieldsOf(listing ?? '');
  return paths.includes('./') ? [] : paths.map((path) => childOf(folder, path.replace(/\/$/, '')));
}
