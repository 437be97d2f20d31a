// The files that Claude Code would load definitions from, the one that wins a clash of names first.

import { realpathSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { realDisk, targetStatsOf } from '../support/disk';
import { isMap } from '../support/objects';
import { componentPaths, installedPlugins, type Plugin, pluginAt } from './plugins';

export interface Where {
  /** Folders that may hold a `.claude`, the nearest first. */
  projects: string[];
  home: string;
  pluginRoots: string[];
}

export interface Candidate {
  file: string;
  /** The name that its place gives it. */
  name: string;
  /** What goes before the `name` of its frontmatter; undefined when that does not count. */
  prefix?: string;
}

export function agentCandidates(name: string, where: Where): Candidate[] {
  const own = [...where.projects, where.home]
    .flatMap((folder) => markdownUnder(join(folder, '.claude/agents'), '').reverse())
    .map(({ file }) => ({ file, name: basename(file, '.md'), prefix: '' }));
  const shipped = pluginsNamedIn(name, where).flatMap((plugin) =>
    componentPaths(plugin, 'agents').flatMap((path) => markdownUnder(path, `${plugin.name}:`)),
  );
  return [...own, ...shipped];
}

/** Unlike an agent, a user's skill wins over the project's. */
export function skillCandidates(name: string, where: Where): Candidate[] {
  const folders = [where.home, ...where.projects].map((folder) => join(folder, '.claude'));
  return [
    ...folders.flatMap((folder) => skillsUnder(join(folder, 'skills'), '')),
    ...folders.flatMap((folder) => commandsUnder(join(folder, 'commands'), '')),
    ...pluginsNamedIn(name, where).flatMap(pluginSkills),
  ];
}

function pluginsNamedIn(name: string, { pluginRoots, home, projects }: Where): Plugin[] {
  if (!name.includes(':')) return [];
  const plugins = [...pluginRoots.map((root) => pluginAt(root)), ...installedPlugins(home, projects)];
  return plugins.filter((plugin) => name.startsWith(`${plugin.name}:`)).slice(0, 1);
}

function pluginSkills(plugin: Plugin): Candidate[] {
  const prefix = `${plugin.name}:`;
  const folders = componentPaths(plugin, 'skills');
  const { commands } = plugin.manifest;
  const mapped = Object.entries(isMap(commands) ? commands : {}).flatMap(([name, entry]) =>
    isMap(entry) && typeof entry.source === 'string'
      ? [{ file: resolve(plugin.root, entry.source), name: prefix + name }]
      : [],
  );
  return [
    ...folders.flatMap((folder) => skillsUnder(folder, prefix)),
    ...[...folders, plugin.root].flatMap((folder) => skillAt(folder, prefix)),
    ...componentPaths(plugin, 'commands').flatMap((path) => commandsUnder(path, prefix)),
    ...mapped,
  ];
}

function skillsUnder(folder: string, prefix: string): Candidate[] {
  return realDisk.list(folder).flatMap((name) => skillAt(join(folder, name), prefix));
}

function skillAt(folder: string, prefix: string): Candidate[] {
  const file = join(folder, 'SKILL.md');
  return targetStatsOf(file)?.isFile() ? [{ file, name: prefix + basename(folder), prefix }] : [];
}

function commandsUnder(path: string, prefix: string): Candidate[] {
  return markdownUnder(path, prefix).map(({ file, name }) => ({ file, name: name.replace(/:SKILL$/i, '') }));
}

/** Each folder on the way adds `folder:` to the name. `above` guards against links that lead in a circle. */
export function markdownUnder(path: string, prefix: string, above: string[] = []): Candidate[] {
  const stats = targetStatsOf(path);
  if (stats?.isFile())
    return path.endsWith('.md') ? [{ file: path, name: prefix + basename(path, '.md'), prefix }] : [];
  if (!stats?.isDirectory()) return [];
  const real = realpathSync(path);
  if (above.some((folder) => join(folder, '/').startsWith(join(real, '/')))) return [];
  const inner = above.length > 0 ? `${prefix}${basename(path)}:` : prefix;
  return realDisk.list(path).flatMap((name) => markdownUnder(join(path, name), inner, [...above, real]));
}
