// The frontmatter of a SKILL.md, by the Agent Skills specification.
import { isMap } from '../../support/objects';
import { nameOf, parentOf } from '../../support/paths';
import { changeValue, quoteValue, yamlName } from '../edits';
import type { Fields } from '../frontmatter';
import { isEnglish } from '../language';
import { isValidName, MAX_NAME, nameFault, RESERVED_WORD, tidyName } from '../names';
import { characters, type Note, type Source, shown, textOf } from '../source';
import { PORTABLE_FIELDS } from '../vocabulary';
import { isBlank } from './required';
import { isProjectRoot } from './skill-files';

const MAX_DESCRIPTION = 1024;
const MAX_COMPATIBILITY = 500;

const SAYS_WHEN =
  /\b(?:when(?:ever)?|trigger(?:s|ed)?|proactively|if (?:the |a )?(?:user|you)|(?:use[ds]?|useful|invoked?|activate[ds]?|appl(?:y|ies)|load|run|call)(?: (?:it|this|the|skill|only|also|automatically))* (?:for|if|to|before|after|during|while|on|at|once|in|with|whether|any ?time|every|each)|for (?:tasks|requests|questions|use))\b/i;
/** The fields that the model is shown before the skill is loaded. */
const LISTED = { description: /[<>]/, when_to_use: /<\/?[a-z][^<>]*>/i };
/** Other clients and installers ask for a map, or for true, under these keys. */
const OTHERS_KEY = /^(?:openclaw|clawdbot|clawdis|moltbot|nanobot|hermes|internal)$/;

export function* skillName(source: Source): Iterable<Note> {
  const typed = textOf(source.fields.name);
  if (!typed) return;
  const name = typed.normalize('NFKC');
  const folder = nameOf(parentOf(source.path));
  const line = source.frontmatter.lineOf(['name']);
  const differs = name !== folder.normalize('NFKC');
  // The folder of a checkout is named by whoever cloned it, so it says nothing about the skill.
  const takesFolder = differs && isValidName(folder) && (tidyName(name) === folder || !isProjectRoot(source));
  const edit = takesFolder ? changeValue(source, ['name'], () => yamlName(folder)) : undefined;
  const fix = takesFolder ? `Write name: ${folder}` : `Name both the skill and its folder ${tidyName(name)}.`;
  const fault = nameFault(name);
  if (fault) yield { rule: 'name-format', line, message: `the name ${shown(typed)} ${fault}`, fix, edit };
  if (characters(name) > MAX_NAME)
    yield { rule: 'name-length', line, message: tooLong('name', name, MAX_NAME), fix, edit };
  if (differs) {
    const message = `the name ${shown(typed)} differs from its folder, ${shown(folder)}`;
    yield { rule: 'name-folder', line, message, fix, edit };
  }
  const reserved = RESERVED_WORD.exec(name)?.[0];
  if (reserved) {
    const message = `the name holds the reserved word "${reserved}", which Anthropic's API refuses`;
    yield { rule: 'name-reserved', line, message, fix: 'Name the skill after its job.' };
  }
}

export function* skillDescription({ fields, frontmatter, lines }: Source): Iterable<Note> {
  const description = textOf(fields.description);
  const line = frontmatter.lineOf(['description']);
  if (characters(description) > MAX_DESCRIPTION) {
    const message = tooLong('description', description, MAX_DESCRIPTION);
    yield { rule: 'description-length', line, message, fix: 'Keep what it does and when; move the rest to the body.' };
  }
  if (!description || isTypedOnly(fields) || fields.when_to_use) return;
  if (SAYS_WHEN.test(description.replace(/\s+/g, ' '))) return;
  if (!isEnglish(description)) return;
  const message = 'the description does not say when to use the skill';
  const isCutShort = lines[line - 1]?.includes(`${description} #`);
  yield {
    rule: 'description-when',
    line,
    message,
    fix: isCutShort
      ? 'Put it in quotes: from " #" on, YAML takes it for a comment.'
      : 'Add a sentence like "Use when the user asks to ...".',
  };
}

/** Whether only a person can start the skill, by its name. */
export function isTypedOnly(fields: Fields): boolean {
  return /^(?:true|yes|on|1)$/i.test(String(fields['disable-model-invocation']));
}

export function* skillMetadata(source: Source): Iterable<Note> {
  const { fields, frontmatter } = source;
  const compatibility = textOf(fields.compatibility);
  const isEmpty = 'compatibility' in fields && isBlank(fields.compatibility);
  if (isEmpty || characters(compatibility) > MAX_COMPATIBILITY) {
    yield {
      rule: 'compatibility-length',
      line: frontmatter.lineOf(['compatibility']),
      message: isEmpty ? 'compatibility is empty' : tooLong('compatibility', compatibility, MAX_COMPATIBILITY),
      fix: 'Name in a few words what the skill needs, or remove the field.',
    };
  }
  yield* metadataStrings(source);
  for (const [key, brackets] of Object.entries(LISTED)) {
    if (!brackets.test(textOf(fields[key]))) continue;
    const message = `${key} holds angle brackets, which read as markup in the system prompt`;
    yield { rule: 'angle-brackets', line: frontmatter.lineOf([key]), message, fix: 'Say it without < and >.' };
  }
}

function* metadataStrings(source: Source): Iterable<Note> {
  const { metadata } = source.fields;
  if (metadata === undefined || metadata === null) return;
  if (!isMap(metadata)) {
    const line = source.frontmatter.lineOf(['metadata']);
    const message = `metadata must be a map of strings, not ${shown(metadata)}`;
    yield { rule: 'metadata-strings', line, message, fix: 'Put indented "key: value" lines under it.' };
    return;
  }
  for (const [key, value] of Object.entries(metadata)) {
    if (typeof value === 'string' || OTHERS_KEY.test(key)) continue;
    const isNested = typeof value === 'object' && value !== null;
    yield {
      rule: 'metadata-strings',
      line: source.frontmatter.lineOf(['metadata', key]),
      message: `the metadata ${shown(key)} must be a string, not ${shown(value)}`,
      fix: isNested ? 'Write it as one string.' : 'Put the value in quotes.',
      edit: isNested ? undefined : quoteValue(source, ['metadata', key]),
    };
  }
}

export function* portability({ fields, frontmatter }: Source): Iterable<Note> {
  for (const key of Object.keys(fields).filter((name) => !PORTABLE_FIELDS.includes(name))) {
    yield {
      rule: 'field-not-portable',
      line: frontmatter.lineOf([key]),
      message: `the field ${shown(key)} is not in the Agent Skills specification`,
      fix: 'Remove it, or move it under metadata.',
    };
  }
  const tools = fields['allowed-tools'];
  if (
    !Array.isArray(tools) &&
    !textOf(tools)
      .replace(/\([^)]*\)/g, '')
      .includes(',')
  )
    return;
  yield {
    rule: 'tools-not-portable',
    line: frontmatter.lineOf(['allowed-tools']),
    message: 'the specification has allowed-tools as one string, with spaces between the tools',
    fix: 'Write it like allowed-tools: Read Bash(git:*)',
  };
}

function tooLong(key: string, value: string, most: number): string {
  return `the ${key} has ${characters(value)} characters; the most allowed is ${most}`;
}
