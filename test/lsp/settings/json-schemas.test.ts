import Ajv from 'ajv';
import { load } from 'js-yaml';
import { expect, test, vi } from 'vitest';
import { parseRulebook } from '../../../src/checks/rulebook/parse';
import { Section } from '../../../src/checks/rulebook/section';
import { jsonSchemas } from '../../../src/lsp/settings/json-schemas';
import { ROOT, read } from '../../support/scratch';

const SCHEMAS = jsonSchemas();
const RULEBOOK = SCHEMAS['rulebook.schema.json'];
const isValid = (name, value) => new Ajv().validate(SCHEMAS[name], value);
const example = (page, language) =>
  new RegExp(`^\`\`\`${language}\\n([\\s\\S]*?)^\`\`\``, 'm').exec(read(ROOT, page))[1];

function keysIn(schema) {
  if (typeof schema !== 'object' || schema === null) return [];
  return [...Object.entries(schema.properties ?? {}), ...Object.values(schema).flatMap(keysIn)];
}

test.each(Object.keys(SCHEMAS))('every key of %s has a description', (name) => {
  const keys = keysIn(SCHEMAS[name]);
  expect(keys.length).toBeGreaterThan(10);
  expect(keys.filter(([, { description }]) => !description).map(([key]) => key)).toEqual([]);
});

test.each([
  ['rulebook.schema.json', read(ROOT, 'docs/mault.yaml'), true],
  ['rulebook.schema.json', example('docs/checks.md', 'yaml'), true],
  ['rulebook.schema.json', 'version: "1.0"\ntypeSafety: false\nrules: { mine: { severity: high } }\nown: 1', true],
  ['rulebook.schema.json', 'level: hard', false],
  ['rulebook.schema.json', 'Detectors: { monolithDetection: { thresholds: { maxFileKb: many } } }', false],
  ['policy.schema.json', read(ROOT, 'policies/examples/team.yaml'), true],
  ['policy.schema.json', 'rules: [{ id: a, command: rm }]', false],
  ['task.schema.json', example('docs/policy.md', 'json'), true],
  ['task.schema.json', '{ "zone": "src" }', false],
])('%s, case %#', (name, text, expected) => {
  expect(isValid(name, load(text))).toBe(expected);
});

/** A value with every key that the schema has, in its first form. */
function sampleOf(schema, key) {
  const { $ref, anyOf, allOf, items, properties, type } = schema;
  if ($ref) return sampleOf(RULEBOOK.definitions[$ref.split('/').at(-1)], key);
  if (anyOf ?? allOf) return sampleOf((anyOf ?? allOf)[0], key);
  if (properties)
    return Object.fromEntries(Object.entries(properties).map(([name, one]) => [name, sampleOf(one, name)]));
  if (items) return [sampleOf(items, key)];
  if (key === 'type') return 'export_exists';
  return schema.const ?? schema.enum?.[0] ?? { string: 'x', number: 5, boolean: true }[type];
}

test("the rulebook's schema has just the keys that are read", () => {
  const { Detectors, ...atTop } = sampleOf(RULEBOOK);
  const keyFor = vi.spyOn(Section.prototype, 'keyFor');
  const parse = (value) => parseRulebook(JSON.stringify(value), 'rulebook');
  for (const value of [atTop, { Detectors }]) expect(parse(value).notices).toEqual([]);
  const known = new Set([...keysIn(RULEBOOK).map(([key]) => key), 'detectors']);
  const asked = keyFor.mock.calls.map(([names]) => names.split('|'));
  expect(asked.length).toBeGreaterThan(known.size);
  expect(asked.filter((spellings) => !spellings.some((name) => known.has(name)))).toEqual([]);
});
