// plugin.json and marketplace.json, as `claude plugin validate` judges them.

import { existsSync } from 'node:fs';
import { isMap } from '../../support/objects';
import { childOf, nameOf, parentOf } from '../../support/paths';
import type { Fields } from '../frontmatter';
import { readJson, type Steps } from '../json';
import { tidyName } from '../names';
import { MANIFEST_FOLDER, sourceFolder } from '../plugins';
import { type Definition, type Note, shown } from '../source';
import {
  type FieldTable,
  MARKETPLACE_ENTRY_FIELDS,
  MARKETPLACE_FIELDS,
  PLUGIN_FIELDS,
  SOURCE_NEEDS,
} from '../vocabulary';
import { unknownField, wrongValue } from './fields';
import { hookShape } from './hooks';
import { reservedMarketplace, reservedPlugin } from './reserved';

/** An object within a manifest; `lineOf` takes a path within that object. */
interface Part {
  fields: Fields;
  lineOf(steps: Steps): number;
}

const NO_OBJECT = { line: 1, reason: 'it is not an object', fix: 'Write one JSON object.' };
const INSTALLABLE_NAME = /^[A-Za-z\d][\w.-]*$/;
const PATH_FIELDS = ['commands', 'agents', 'skills', 'hooks', 'mcpServers', 'lspServers', 'outputStyles', 'workflows'];
const ENDINGS: Record<string, string[]> = {
  agents: ['.md'],
  hooks: ['.json'],
  lspServers: ['.json'],
  mcpServers: ['.json', '.mcpb', '.dxt'],
};

export function* manifest({ kind, path }: Definition, text: string): Iterable<Note> {
  const { value, lineOf, fault = isMap(value) ? undefined : NO_OBJECT } = readJson(text);
  if (fault) {
    yield { rule: 'manifest-json', line: fault.line, message: `not a valid manifest: ${fault.reason}`, fix: fault.fix };
  }
  if (!isMap(value)) return;
  const folder = parentOf(path);
  const root = nameOf(folder) === MANIFEST_FOLDER ? parentOf(folder) : folder;
  yield* (kind === 'plugin' ? plugin : marketplace)({ fields: value, lineOf }, root);
}

function* shape({ fields, lineOf }: Part, table: FieldTable, needed: string[]): Iterable<Note> {
  for (const key of needed.filter((name) => fields[name] === undefined || fields[name] === '')) {
    const fix = `Add "${key}": ${table[key]?.expects}.`;
    yield { rule: 'manifest-required', line: lineOf([key]), message: `${key} is missing`, fix };
  }
  for (const [key, value] of Object.entries(fields)) {
    const field = Object.hasOwn(table, key) ? table[key] : undefined;
    if (!field) yield unknownField(key, Object.keys(table), lineOf([key]));
    else if (!field.schema.safeParse(value).success) yield wrongValue(key, value, field, lineOf([key]));
  }
  const { name } = fields;
  if (typeof name === 'string' && name !== '' && !INSTALLABLE_NAME.test(name)) {
    const message = `the name ${shown(name)} must be ASCII letters and digits, with ".", "_" or "-" between them`;
    yield { rule: 'name-format', line: lineOf(['name']), message, fix: `Use a name like ${tidyName(name)}.` };
  }
}

function* plugin(part: Part, root: string): Iterable<Note> {
  const { fields, lineOf } = part;
  yield* shape(part, PLUGIN_FIELDS, ['name']);
  yield* reservedPlugin(fields, lineOf(['name']));
  yield* hookShape(fields.hooks, (steps) => lineOf(['hooks', ...steps]));
  for (const key of PATH_FIELDS) {
    for (const [index, path] of [fields[key]].flat().entries()) {
      if (typeof path !== 'string' || (key === 'mcpServers' && /^https?:/.test(path))) continue;
      yield* checkPath(root, path, lineOf([key, index]), ENDINGS[key]);
    }
  }
  for (const name of ['agents', 'skills', 'commands', 'hooks']) {
    const inner = `${MANIFEST_FOLDER}/${name}`;
    if (!existsSync(childOf(root, inner)) || JSON.stringify(fields[name] ?? '').includes(inner)) continue;
    const fix = `Move ${name}/ up, beside ${MANIFEST_FOLDER}/.`;
    yield { rule: 'manifest-layout', line: 1, message: `${inner}/ is not loaded`, fix };
  }
}

function* marketplace(part: Part, root: string): Iterable<Note> {
  yield* shape(part, MARKETPLACE_FIELDS, ['name', 'owner', 'plugins']);
  yield* reservedMarketplace(part.fields.name, part.lineOf(['name']));
  const { plugins, metadata } = part.fields;
  const names = new Set<unknown>();
  for (const [index, fields] of (Array.isArray(plugins) ? plugins : []).entries()) {
    if (!isMap(fields)) continue;
    const lineOf = (steps: Steps) => part.lineOf(['plugins', index, ...steps]);
    yield* shape({ fields, lineOf }, MARKETPLACE_ENTRY_FIELDS, ['name', 'source']);
    const { name, source } = fields;
    yield* reservedPlugin(fields, lineOf(['name']));
    if (name !== undefined && names.has(name)) {
      const message = `the plugin ${shown(name)} is listed twice`;
      yield { rule: 'manifest-duplicate', line: lineOf(['name']), message, fix: 'Remove or rename one entry.' };
    }
    names.add(name);
    if (isMap(source)) yield* remoteSource(source, lineOf(['source']));
    if (typeof source !== 'string' || source === '') continue;
    const folder = sourceFolder(source, metadata)?.replace(/^(?!\.)/, './');
    yield* checkPath(root, folder ?? source, lineOf(['source']));
  }
}

function* remoteSource(source: Fields, line: number): Iterable<Note> {
  if (typeof source.source !== 'string') return;
  const needs = SOURCE_NEEDS.get(source.source);
  if (!needs) {
    const fix = `Use one of ${[...SOURCE_NEEDS.keys()].join(', ')}.`;
    yield { rule: 'field-value', line, message: `${shown(source.source)} is no kind of source`, fix };
  }
  for (const key of needs?.filter((name) => typeof source[name] !== 'string') ?? []) {
    yield { rule: 'manifest-required', line, message: `a ${source.source} source needs ${key}`, fix: `Add "${key}".` };
  }
}

function* checkPath(root: string, path: string, line: number, endings = ['']): Iterable<Note> {
  const fault = pathFault(root, path, endings);
  const fix = `Give a path that starts with ./ from the folder that holds ${MANIFEST_FOLDER}/.`;
  if (fault) yield { rule: 'manifest-path', line, message: `the path ${shown(path)} ${fault}`, fix };
}

function pathFault(root: string, path: string, endings: string[]): string | undefined {
  if (path.split(/[/\\]/).includes('..')) return 'leaves the folder';
  if (path !== '.' && !path.startsWith('./')) return 'does not start with ./';
  if (!endings.some((ending) => path.endsWith(ending))) return `must name a ${endings.join(' or ')} file`;
  return existsSync(childOf(root, path)) ? undefined : 'does not exist';
}
