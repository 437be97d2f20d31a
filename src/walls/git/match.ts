// Brings a copy and its repository into step, before a command and after it.
import { mkdirSync } from 'node:fs';
import { withMutex } from '../../support/mutex';
import { type Copy, newCopy, type RefRights, readCopy, saveCopy, viewOf } from './copy';
import { haveRefsMoved, matchRefs } from './loose-refs';
import { havePackedMoved, matchPacked } from './packed-refs';
import { haveSettingsMoved, matchSettings } from './settings';

/** A claim can bring a task's branch in the middle of a command, so its folder is always a copy. */
const ALWAYS = ['refs/heads/feat', 'refs/heads/mault-task', 'refs/tags'];

/** The folders of refs that commands with these rights see as copies. */
export function foldersFor({ own, named = [], removable = [] }: RefRights): string[] {
  const tops = [own ?? [], named, removable]
    .flat()
    .map((name) => `refs/heads/${name}`.replace(/(?<=^refs\/heads\/[^/]+)\/.*|\/[^/]+$/, ''));
  return tops.includes('refs/heads') ? ['refs/heads', 'refs/tags'] : [...new Set([...ALWAYS, ...tops])];
}

/** What was done under the old rights is settled by those. */
export function copyFor(folder: string, commonDir: string, rights: RefRights): Copy {
  const known = readCopy(folder);
  if (known && JSON.stringify(known.rights) === JSON.stringify(rights) && !hasMoved(known)) return known;
  return change(folder, () => {
    const copy = readCopy(folder) ?? newCopy(folder, commonDir);
    mkdirSync(viewOf(copy), { recursive: true });
    if (hasMoved(copy)) match(copy);
    if (!copy.rights.prunes) copy.packed = '';
    // They only grow, or what is left in one would pass for a change when it is next used.
    Object.assign(copy, { rights, folders: [...new Set([...copy.folders, ...foldersFor(rights)])] });
    match(copy);
    return copy;
  });
}

export function settleCopy(folder: string): void {
  const known = readCopy(folder);
  if (known && hasMoved(known)) change(folder, () => match(readCopy(folder) ?? known));
}

/** Gives what the agent has not been told yet. */
export function takeNews(folder: string): string[] {
  const known = readCopy(folder);
  if (!known?.news.length) return [];
  const news: string[] = [];
  change(folder, () => {
    const copy = readCopy(folder) ?? known;
    news.push(...copy.news.splice(0));
    return copy;
  });
  return news;
}

function hasMoved(copy: Copy): boolean {
  return haveRefsMoved(copy) || haveSettingsMoved(copy) || havePackedMoved(copy);
}

function match(copy: Copy): Copy {
  matchPacked(copy);
  matchRefs(copy);
  matchSettings(copy);
  return copy;
}

function change(folder: string, work: () => Copy): Copy {
  return withMutex(`${folder}/lock`, () => {
    const copy = work();
    saveCopy(copy);
    return copy;
  });
}
