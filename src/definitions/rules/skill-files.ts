// The files that come with a skill.
import { existsSync } from 'node:fs';
import { childOf, nameOf, parentOf } from '../../support/paths';
import { escapeRegExp } from '../../support/text';
import { MANIFEST_FOLDER } from '../plugins';
import { readSmallText, type SkillFiles, type TextFile } from '../read';
import type { Note, Source } from '../source';
import { skillEvals } from './evals';
import { credentials } from './file';
import { skillLinks } from './links';
import { skillScripts } from './scripts';

/** The specification's three, Codex's agents/, and those that serve the skill's authors. */
const USUAL_FOLDER =
  /^(?:scripts|references|assets|agents|eval(?:uation)?s?|_*tests?_*|fixtures|config|benchmarks?|expected[_-]outputs?|\..*)$/;

export function* skillFiles(source: Source): Iterable<Note> {
  const folder = parentOf(source.path);
  const texts = new Map<string, TextFile>();
  for (const name of source.files) {
    const path = childOf(folder, name);
    const file = readSmallText(path);
    if (!file) continue;
    texts.set(name, file);
    for (const note of credentials(file.text, name)) yield { ...note, path };
  }
  // Without frontmatter it is no skill yet, and may be a part that a build puts elsewhere.
  for (const note of skillLinks(source, texts)) yield { ...note, unsure: note.unsure || source.frontmatter.end === 0 };
  yield* skillScripts(source, texts);
  yield* skillEvals(source);
  if (source.files.length > 0 && !isProjectRoot(source)) yield* layout(source, texts);
}

/** A skill that is a whole repository or plugin rightly has a README and folders of its own. */
export function isProjectRoot({ path }: Source): boolean {
  return ['.git', MANIFEST_FOLDER].some((marker) => existsSync(childOf(parentOf(path), marker)));
}

function* layout({ path, files, lines }: Source, texts: SkillFiles): Iterable<Note> {
  const folder = parentOf(path);
  for (const name of files.filter((file) => /^readme(?:\.[\w.-]+)?$/i.test(file))) {
    const message = `${name} is for people; an agent reads SKILL.md`;
    const fix = 'Move what the agent needs into SKILL.md or references/, and the rest out of the skill.';
    yield { rule: 'skill-readme', path: childOf(folder, name), line: 1, message, fix };
  }
  const inner = new Set(files.filter((file) => file.includes('/')).map((file) => file.slice(0, file.indexOf('/'))));
  const isUsed = (name: string) => {
    const pattern = referenceTo(name, files);
    const others = [...texts].filter(([file]) => !file.startsWith(`${name}/`)).map(([, { text }]) => text);
    return [lines.join('\n'), ...others].some((text) => pattern.test(text));
  };
  for (const name of inner) {
    if (USUAL_FOLDER.test(name) || isUsed(name)) continue;
    const message = `nothing in the skill refers to its folder ${name}/`;
    const fix = 'Move its files to scripts/, references/ or assets/, refer to it in SKILL.md, or remove it.';
    yield { rule: 'stray-folder', line: 1, message, fix };
  }
}

/** A folder is named in a path, in quotes, as "the x folder", in an import, or by one of its files. */
function referenceTo(folder: string, files: readonly string[]): RegExp {
  const name = escapeRegExp(folder);
  const own = files.filter((file) => file.startsWith(`${folder}/`)).map(nameOf);
  const forms = [
    `${name}[/\\\\]`,
    `[/\\\\\`"']${name}(?![\\w-])`,
    `\\b${name}\\W{0,3} (?:folder|director|package|module)`,
    `(?:\\b(?:from|import|folder|directory|cd)|-m) \\.*${name}(?![\\w-])`,
    ...own.filter((file) => /.\../.test(file) && !/^(?:readme|index|__init__)\./i.test(file)).map(escapeRegExp),
  ];
  return new RegExp(forms.join('|'));
}
