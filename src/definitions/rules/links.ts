import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { childOf, nameOf, parentOf } from '../../support/paths';
import { realOf } from '../discovery/walk';
import { replaceLine } from '../edits';
import { type BodyLine, type Link, linksIn, scanMarkdown } from '../markdown';
import type { SkillFiles } from '../read';
import { type Note, type Source, shown } from '../source';
import { missingMentions, SKILL_FOLDER } from './mentions';

const NOT_RELATIVE = /^(?:[a-z][a-z\d+.-]*:|[/~#@]|www\.)/i;
const PLACEHOLDER = /[{}<>$*[\]|…]|\.{3}|\bpath\/to\b|^[^./\\]*$|^[\w-]+(?:\/[\w-]+)+$/;
/** Such a link leads into the project that the skill is used on. */
const IN_PROJECT = /^(?:\.\/)?(?:\.[a-z]\w*|src|docs)\//;
/** A template's links are meant for the place that it is copied to. */
const TEMPLATE = /^(?:assets|examples)\/|template/i;

/** Follows links from SKILL.md through the skill's Markdown files, nearest first. */
export function* skillLinks(source: Source, texts: SkillFiles): Iterable<Note> {
  const folder = parentOf(source.path);
  const pages = new Map<string, readonly BodyLine[]>([['SKILL.md', source.body]]);
  const instructions = source.lines.join('\n');
  const reach = (name: string) => {
    const text = name.endsWith('.md') && !TEMPLATE.test(name) ? texts.get(name)?.text : undefined;
    if (text !== undefined && !pages.has(name)) pages.set(name, scanMarkdown(text.split('\n'), 0));
  };
  const isElsewhere = (file: string) =>
    basesOf(source.path).some((base) => existsSync(childOf(base, file))) ||
    (IN_PROJECT.test(file) && !existsSync(childOf(folder, file.replace(/^(?:\.\/)?([^/]*).*/, '$1'))));
  for (const name of texts.keys()) if (instructions.includes(name)) reach(name);
  for (const [page, body] of pages) {
    const path = childOf(folder, page);
    for (const link of linksIn(body)) {
      const file = fileOf(link.target);
      if (file === undefined) continue;
      const places = [posix.join(posix.dirname(page), file), posix.normalize(file)];
      const name = places.find((place) => texts.has(place) || existsSync(childOf(folder, place)));
      if (name === undefined && !isElsewhere(file)) {
        // A reference page is often a copy of someone else's, links and all.
        yield page === 'SKILL.md' ? brokenInSkill(source, link, file) : { ...broken(link), path, unsure: true };
      }
      if (name === undefined || pages.has(name)) continue;
      reach(name);
      const isChained = page !== 'SKILL.md' && pages.has(name) && !instructions.includes(nameOf(name));
      if (isChained) yield { ...chained(link, name), path };
    }
  }
  yield* missingMentions(source).map(broken);
}

/** The file that a link leads to; undefined for a URL, an anchor or a placeholder. */
function fileOf(target: string): string | undefined {
  const file = target.replace(/[#?].*$/, '').replace(SKILL_FOLDER, './');
  if (NOT_RELATIVE.test(file) || PLACEHOLDER.test(file)) return undefined;
  try {
    return decodeURIComponent(file);
  } catch {
    return file;
  }
}

function broken({ line, target }: Link): Note {
  return {
    rule: 'link-broken',
    line,
    message: `${shown(target)} does not exist`,
    fix: 'Correct the path, or add the file.',
  };
}

function brokenInSkill({ path, lines }: Source, link: Link, file: string): Note {
  const forward = (text: string) => text.replaceAll('\\', '/');
  if (!existsSync(childOf(parentOf(path), forward(file)))) return broken(link);
  const mended = (lines[link.line - 1] ?? '').split(link.target).join(forward(link.target));
  const message = `${shown(link.target)} works only on Windows`;
  return { ...broken(link), message, fix: 'Use forward slashes.', edit: replaceLine(link.line, mended) };
}

function chained({ line }: Link, name: string): Note {
  const message = `${name} is reached only through another reference, so it may go unread`;
  return { rule: 'link-chain', line, message, fix: 'Link it from SKILL.md.' };
}

/** The skill's folder, that of the file that SKILL.md links to, and the project that it works in. */
function basesOf(skill: string): string[] {
  const project = /^(.*?)\/\.[\w-]+\/skills\//.exec(skill)?.[1];
  return [parentOf(skill), parentOf(realOf(skill)), ...(project ? [project] : [])];
}
