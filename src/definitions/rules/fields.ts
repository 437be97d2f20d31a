import { editDistance } from '../../support/nearest';
import { changeValue, quoteValue, renameField } from '../edits';
import type { Edit } from '../flaw';
import { likelyMeant, respelt } from '../names';
import { type Note, type Source, shown } from '../source';
import { AGENT_FIELDS, COLORS, type Field, SKILL_FIELDS, TEXT } from '../vocabulary';
import { hookShape } from './hooks';

const KNOWN_MODEL = /claude|anthropic|^(?:haiku|sonnet|opus|fable|opusplan)\[\w+\]$|^arn:|\$/;

/** Whoever writes such a field expects the client to act on it. Most others are notes for people, or for other tools. */
const ASKS_FOR_BEHAVIOUR =
  /^(?:tools|triggers?|when|permissions?|temperature|max.?tokens|timeout|read.?only|enabled|disabled|auto.?(?:invoke|activate|load))$/i;

export function* knownFields(source: Source): Iterable<Note> {
  const { kind, fields, frontmatter } = source;
  const table = kind === 'agent' ? AGENT_FIELDS : SKILL_FIELDS;
  for (const [key, value] of Object.entries(fields)) {
    const field = Object.hasOwn(table, key) ? table[key] : undefined;
    if (!field) yield* fieldOutsideTable(source, key, Object.keys(table));
    if (!field || value === null || value === '') continue;
    if (field.schema.safeParse(value).success) yield* unofferedValue(source, key, value);
    else yield { ...wrongValue(key, value, field, frontmatter.lineOf([key])), edit: mendValue(source, key, field) };
  }
  yield* hookShape(fields.hooks, (path) => frontmatter.lineOf(['hooks', ...path]));
}

export function wrongValue(key: string, value: unknown, { expects }: Field, line: number): Note {
  return {
    rule: 'field-value',
    line,
    message: `${key} must be ${expects}${typeof value === 'object' ? '' : `, not ${shown(value)}`}`,
    fix: `Make it ${expects}.`,
  };
}

export function unknownField(key: string, known: readonly string[], line: number, otherwise = 'Remove it.'): Note {
  const meant = respelt(key, known) ?? likelyMeant(key, known);
  return {
    rule: 'field-unknown',
    line,
    message: `the field ${shown(key)} is unknown, and is ignored`,
    fix: meant ? `Did you mean ${meant}?` : otherwise,
  };
}

function mendValue(source: Source, key: string, field: Field): Edit | undefined {
  const value = source.fields[key];
  if (field === TEXT && typeof value !== 'object') return quoteValue(source, [key]);
  const choice = typeof value === 'string' ? respelt(value, field.choices ?? []) : undefined;
  return choice === undefined ? undefined : changeValue(source, [key], () => choice);
}

function* fieldOutsideTable(source: Source, key: string, known: readonly string[]): Iterable<Note> {
  // The agent's own rule has more to say about this one.
  if (source.kind === 'agent' && respelt(key, ['allowed-tools'])) return;
  const line = source.frontmatter.lineOf([key]);
  const meant = respelt(key, known);
  if (meant) {
    const message = `${shown(key)} is ignored: the field is spelt ${meant}`;
    yield {
      rule: 'field-misspelt',
      line,
      message,
      fix: `Rename it to ${meant}.`,
      edit: renameField(source, key, meant),
    };
  } else if (source.kind !== 'command') {
    const elsewhere = source.kind === 'agent' ? 'Remove it, or say it in the body.' : 'Move it under metadata.';
    const note = unknownField(key, known, line, key === 'tools' ? 'Did you mean allowed-tools?' : elsewhere);
    const isSet = [source.fields[key] ?? []].flat().length > 0;
    yield { ...note, unsure: !(isSlip(key, known) || (isSet && ASKS_FOR_BEHAVIOUR.test(key))) };
  }
}

/** In a short word, two letters apart is another word. `agents` lists the clients that a skill is for. */
function isSlip(key: string, known: readonly string[]): boolean {
  const meant = likelyMeant(key, known);
  return meant !== undefined && key !== 'agents' && (key.length > 6 || editDistance(key, meant) === 1);
}

/** Values that load, but that Claude Code itself does not offer. */
function* unofferedValue(source: Source, key: string, value: unknown): Iterable<Note> {
  if (typeof value !== 'string' || (key !== 'color' && key !== 'model')) return;
  const choices = key === 'color' ? COLORS : (AGENT_FIELDS.model?.choices ?? []);
  if (choices.includes(value) || (key === 'model' && KNOWN_MODEL.test(value))) return;
  const choice = respelt(value, choices);
  yield {
    rule: 'value-unknown',
    line: source.frontmatter.lineOf([key]),
    message: `${shown(value)} is no ${key} that Claude Code knows`,
    fix: `Use one of ${choices.join(', ')}.`,
    edit: choice === undefined ? undefined : changeValue(source, [key], () => choice),
  };
}
