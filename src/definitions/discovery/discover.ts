import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { checkoutAt, findCheckout } from '../../git/layout';
import { realDisk, targetStatsOf } from '../../support/disk';
import { childOf, nameOf, parentOf, portable } from '../../support/paths';
import { Problem } from '../../support/problem';
import type { Definition } from '../source';
import { Classifier, looksLikeAgent } from './classify';
import { realOf, walk } from './walk';

export interface Discovery {
  definitions: Definition[];
  /** Folders that could not be searched. */
  unreadable: string[];
}

/** Broken definitions are kept in these on purpose. */
const FIXTURES = /\/(?:fixtures|__fixtures__|testdata)$/;
/** A SKILL.md in such a folder of another skill is that skill's material, and is never loaded. */
const SAMPLES = /^\/(?:assets|templates?|examples?|evals|tests?)(?:\/|$)/;

/** The definitions at or under `paths`; with none, those of the project around `cwd`. Each file comes once. */
export function discover(paths: readonly string[], cwd: string): Discovery {
  const classifier = new Classifier();
  const found =
    paths.length === 0
      ? [search(projectRoot(cwd), classifier, (folder) => FIXTURES.test(folder) || isWorktree(folder))]
      : paths.map((path) => examine(path, cwd, classifier));
  const unique = new Map<string, Definition>();
  for (const definition of found.flatMap(({ definitions }) => definitions)) {
    const real = realOf(definition.path);
    if (!unique.has(real) || real === definition.path) unique.set(real, definition);
  }
  return { definitions: [...unique.values()], unreadable: found.flatMap(({ unreadable }) => unreadable) };
}

export function projectRoot(cwd: string): string {
  return findCheckout(cwd)?.root ?? portable(cwd);
}

/** Another checkout of the same project would repeat every finding. */
export function isWorktree(folder: string): boolean {
  const checkout = existsSync(`${folder}/.git`) ? checkoutAt(folder) : undefined;
  return checkout !== undefined && checkout.gitDir !== checkout.commonDir;
}

function examine(typed: string, cwd: string, classifier: Classifier): Discovery {
  const path = portable(resolve(cwd, typed));
  const stats = targetStatsOf(path);
  if (!stats) throw new Problem(`${typed} does not exist`, 'Name a file or folder, or none for the whole project.');
  const found = stats.isDirectory() ? search(path, classifier, isWorktree) : examineFile(path, classifier);
  if (found.definitions.length + found.unreadable.length > 0 || path === projectRoot(cwd)) return found;
  if (stats.isDirectory() && nameOf(parentOf(path)) === 'skills') {
    return { definitions: [{ kind: 'misplaced-skill', path, files: [] }], unreadable: [] };
  }
  const pages = realDisk.list(path).map((name) => childOf(path, name));
  const agents = pages.filter((page) => page.endsWith('.md') && looksLikeAgent(page));
  if (agents.length > 0) return { ...found, definitions: agents.flatMap((agent) => classifier.named(agent) ?? []) };
  throw new Problem(
    `${typed} holds no skill, agent or plugin manifest`,
    'Name a folder with a SKILL.md, an agent file, a plugin.json or marketplace.json, or a tree that has some.',
  );
}

/** Any file of a skill stands for the skill, as when a commit hook passes on the files that changed. */
function examineFile(path: string, classifier: Classifier): Discovery {
  const direct = classifier.found(path, parentOf(path), true);
  const folder = direct && direct.kind !== 'skill' ? undefined : nearestFolder(path, holdsSkill);
  if (folder) {
    const { definitions, unreadable } = search(folder, classifier, isWorktree);
    const skill = childOf(folder, 'SKILL.md');
    const own = definitions.filter((definition) => definition.path === skill);
    if (own.length > 0) return { definitions: own, unreadable };
  }
  const definition = direct ?? classifier.named(path);
  return { definitions: definition ? [definition] : [], unreadable: [] };
}

function holdsSkill(folder: string): boolean {
  return realDisk.list(folder).includes('SKILL.md');
}

function search(top: string, classifier: Classifier, skips: (folder: string) => boolean): Discovery {
  const { files, unreadable } = walk(top, skips);
  const skills = new Map<string, string[]>(
    files.filter((path) => nameOf(path) === 'SKILL.md').map((path) => [parentOf(path), []]),
  );
  for (const folder of skills.keys()) {
    const outer = nearestFolder(folder, (candidate) => skills.has(candidate));
    if (outer && SAMPLES.test(folder.slice(outer.length))) skills.delete(folder);
  }
  const definitions = files.flatMap((path) => {
    const folder = nearestFolder(path, (candidate) => skills.has(candidate));
    const siblings = folder === undefined ? undefined : skills.get(folder);
    const isSample = nameOf(path) === 'SKILL.md' && folder !== parentOf(path);
    const definition = isSample ? undefined : classifier.found(path, top, siblings !== undefined);
    if (definition?.kind === 'skill') return [{ ...definition, files: siblings ?? [] }];
    if (!definition) siblings?.push(path.slice(childOf(folder ?? '', '').length));
    return definition ?? [];
  });
  return { definitions, unreadable };
}

function nearestFolder(path: string, matches: (folder: string) => boolean): string | undefined {
  const folder = parentOf(path);
  if (folder === path) return undefined;
  return matches(folder) ? folder : nearestFolder(folder, matches);
}
