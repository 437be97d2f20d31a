// Files of a skill that SKILL.md names in its prose, without a link.
import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { realDisk } from '../../support/disk';
import { childOf, nameOf, parentOf } from '../../support/paths';
import type { BodyLine, Link } from '../markdown';
import type { Source } from '../source';

export const SKILL_FOLDER = /^(?:\$\{CLAUDE_SKILL_DIR\}|\$CLAUDE_SKILL_DIR|\{baseDir\})\//;

const MENTION =
  /(?<![\w/.}-])(?:\$\{CLAUDE_SKILL_DIR\}\/|\.\/)?(?:scripts|references|assets)\/[\w./-]*\.[a-z]\w*(?![\w*{/-])/g;
/** A name that stands for any, or a hidden file such as .env, which each user makes. */
const PLACEHOLDER = /\/(?:x+|foo|bar|example|name|file(?:name)?|topic|my[_-]\w+|your[_-]\w+)\.\w+$|\/\.[^/]*$/i;
const AS_EXAMPLE =
  /\b(?:e\.g\.|examples?\b|such as|like\b|create|write|save|generate|output|would\b|could\b|project['’]s|repo\b|exists\b|whether\b|if present|chmod\b)/i;
/** What introduces a list of files that are yet to be made, here or elsewhere. */
const ADVISES =
  /\b(?:e\.g\.|for example|such as|would|could|might|split|move|extract|create|(?:you|to) (?:write|add))\b/i;
const POINTS_AT = /\b(?:see|read|run|load|open|consult|refer|follow|execute|use|using|check|in|per)\b[^.;]{0,80}$/i;
/** The path is what a list item or a table cell is about, with at most a label before it. */
const HEADS_AN_ITEM = /^\s*(?:(?:[-*+]|\d+[.)])\s+(?:[^`]{0,80}[:→—]\W{0,3})?|(?:\|[^|]*)*\|)[\s*`]*$/;
const ITEM = /^(?:[-*+] |\||\d+[.)] )|^\s+\S|^\s*$/;
const MOST_LEAD = 300;

/** scripts/build.sh may well be the project's, so a mention counts only when the skill has such a folder. */
export function missingMentions({ path, body, files }: Source): Link[] {
  // A skill about writing skills is full of the paths of others.
  if (/(?:^|-)skills?(?:-|$)/.test(nameOf(parentOf(path)))) return [];
  const missing = new Map<string, Link>();
  let introduction = '';
  for (const each of body) {
    for (const target of pointedAt(each, introduction)) {
      const name = posix.normalize(target.replace(SKILL_FOLDER, ''));
      const top = name.slice(0, name.indexOf('/') + 1);
      const isOwn = SKILL_FOLDER.test(target) || files.some((file) => file.startsWith(top));
      if (!isOwn || missing.has(name) || PLACEHOLDER.test(name)) continue;
      const homes = homesOf(path, `${introduction} ${each.text}`);
      if (!homes.some((home) => existsSync(childOf(home, name)))) missing.set(name, { line: each.line, target });
    }
    if (!ITEM.test(each.prose)) introduction = each.text;
  }
  return [...missing.values()];
}

/** The paths that a line sends its reader to. */
function pointedAt({ text, prose }: BodyLine, introduction: string): string[] {
  if (!prose || !text.includes('/') || text.includes('](') || AS_EXAMPLE.test(prose)) return [];
  if (ITEM.test(prose) && ADVISES.test(introduction)) return [];
  return [...text.matchAll(MENTION)].flatMap(({ 0: target, index }) => {
    const lead = text.slice(Math.max(0, index - MOST_LEAD), index);
    return SKILL_FOLDER.test(target) || POINTS_AT.test(lead) || HEADS_AN_ITEM.test(lead) ? target : [];
  });
}

/** The skill itself, the skill, plugin or project around it, and any skill beside it that `context` names. */
function homesOf(skill: string, context: string): string[] {
  const folder = parentOf(skill);
  const skillsFolder = parentOf(folder);
  const project = /^(.*?)\/(?:\.[\w-]+\/)?skills\//.exec(skill)?.[1] ?? skillsFolder;
  const named = realDisk.list(skillsFolder).filter((name) => context.includes(name));
  return [folder, skillsFolder, parentOf(skillsFolder), project, ...named.map((name) => childOf(skillsFolder, name))];
}
