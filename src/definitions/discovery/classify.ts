// What a file is, told by where it lies.
import { existsSync } from 'node:fs';
import { realDisk } from '../../support/disk';
import { childOf, isWithin, nameOf, parentOf, portable } from '../../support/paths';
import { componentPaths, listedFolders, MANIFEST_FOLDER, type Plugin, pluginAt } from '../plugins';
import { readDefinition } from '../read';
import type { Definition } from '../source';

type Kind = Definition['kind'];

/** README.md and its like, and the folders where agents keep what they read. */
const DOCUMENT =
  /(?:^|\/)(?:[A-Z][A-Z\d_-]+\.md$|(?:README|[Rr]eadme)[^/]*$|_|(?:references?|docs|templates|examples|shared)\/)/;
/** .github/agents, .kiro/agents and so on hold other clients' formats, and NAME.agent.md is Copilot's. */
const OTHER_CLIENT = /\/\.(?!claude\/|agents\/)[^/]+\/agents\/[^/]+$|\.agent\.md$/;

export class Classifier {
  private readonly plugins = new Map<string, Plugin | undefined>();
  private readonly listed = new Set<string>();

  /** `top` is the folder being searched. Undefined for a file that is no definition. */
  found(path: string, top: string, inSkill: boolean): Definition | undefined {
    const kind = this.kindOf(path, top, inSkill);
    return kind && this.define(kind, path);
  }

  /** A file that the user named is taken for a definition wherever it lies. */
  named(path: string): Definition | undefined {
    const kind = manifestKind(path) ?? this.kindOf(path, parentOf(path), false);
    if (kind) return this.define(kind, path);
    if (/^skill\.md$/i.test(nameOf(path))) return this.define('misplaced-skill', path);
    return path.endsWith('.md') ? this.define('agent', path) : undefined;
  }

  private define(kind: Kind, path: string): Definition {
    const loaded = kind === 'skill' || kind === 'agent' ? this.loadedBy(path, `${kind}s`) : undefined;
    return { kind, path, plugin: loaded?.root, files: [] };
  }

  private kindOf(path: string, top: string, inSkill: boolean): Kind | undefined {
    if (nameOf(path) === 'SKILL.md') return 'skill';
    if (nameOf(parentOf(path)) === MANIFEST_FOLDER) return manifestKind(path);
    if (!/\.md$/i.test(path)) return undefined;
    const underAgents = /\/\.claude\/agents\/(.+)$/.exec(path)?.[1];
    if (underAgents || this.loadedBy(path, 'agents')) {
      const isDocument = DOCUMENT.test(underAgents ?? path.slice(path.lastIndexOf('/agents/') + 1));
      return isDocument && !hasFrontmatter(path, /^name\s*:/m) ? undefined : 'agent';
    }
    if (path.includes('/.claude/commands/') || this.loadedBy(path, 'commands')) return 'command';
    if (inSkill) return undefined;
    if (isMisplacedSkill(path, top)) return 'misplaced-skill';
    return isLooseAgent(path, top) ? 'agent' : undefined;
  }

  private loadedBy(path: string, component: 'agents' | 'skills' | 'commands'): Plugin | undefined {
    const plugin = this.pluginAbove(parentOf(path));
    const folders = plugin ? componentPaths(plugin, component) : [];
    return folders.some((folder) => isWithin(portable(folder), path)) ? plugin : undefined;
  }

  /** A plugin needs no manifest when a marketplace above it lists its folder. */
  private pluginAbove(folder: string): Plugin | undefined {
    if (this.plugins.has(folder)) return this.plugins.get(folder);
    let plugin = parentOf(folder) === folder ? undefined : this.pluginAbove(parentOf(folder));
    const manifests = childOf(folder, MANIFEST_FOLDER);
    const isMarked = existsSync(manifests);
    if (isMarked) for (const listed of listedFolders(folder).values()) this.listed.add(portable(listed));
    if (this.listed.has(folder) || (isMarked && existsSync(`${manifests}/plugin.json`))) plugin = pluginAt(folder);
    this.plugins.set(folder, plugin);
    return plugin;
  }
}

function manifestKind(path: string): Kind | undefined {
  if (nameOf(path) === 'plugin.json') return 'plugin';
  return nameOf(path) === 'marketplace.json' ? 'marketplace' : undefined;
}

/** skills/pdf/skill.md, or .claude/skills/pdf.md. */
function isMisplacedSkill(path: string, top: string): boolean {
  if (/\/skills\/[^/]+\/skills?\.md$/i.test(path)) return true;
  const isAtTop = /^skill\.md$/i.test(nameOf(path)) && [parentOf(path), parentOf(parentOf(path))].includes(top);
  const isLoose = /\/\.(?:claude|agents|kiro)\/skills\/(?:[^/]+\/)?[^/]+$/.test(path);
  const holdsSkill = () => realDisk.list(parentOf(path)).includes('SKILL.md');
  return (isAtTop || isLoose) && hasFrontmatter(path, /^description\s*:/m) && !holdsSkill();
}

/** An agents folder of no plugin may be documentation or source code, so it or the file has to look the part. */
function isLooseAgent(path: string, top: string): boolean {
  const inner = path.slice(parentOf(top).length);
  if (!/(?:^|\/)(?:agents\/|\.agents\/[^/]+$)/.test(inner) || OTHER_CLIENT.test(path)) return false;
  const folder = parentOf(path);
  if (folder !== (nameOf(top) === 'agents' ? top : childOf(top, 'agents'))) return looksLikeAgent(path);
  if (hasFrontmatter(path, /^(?:name|description|tools)\s*:/m)) return true;
  const holdsOnlyMarkdown = realDisk.list(folder).every((name) => /\.md$|^\./.test(name));
  return holdsOnlyMarkdown && !DOCUMENT.test(nameOf(path));
}

export function looksLikeAgent(path: string): boolean {
  return hasFrontmatter(path, /^name\s*:/m) && hasFrontmatter(path, /^(?:description|tools)\s*:/m);
}

function hasFrontmatter(path: string, field: RegExp): boolean {
  const file = readDefinition(path);
  const block =
    'text' in file ? /^\s*(?:[`~]{3,}[\w -]*\s*\n)?---[^\S\n]*\n([\s\S]*?)(?:\n---|$)/.exec(file.text)?.[1] : undefined;
  return block !== undefined && field.test(block);
}
