// Completion and hover in the policy, the task file and the rulebook, from their JSON Schemas.
import { type CompletionItem, CompletionItemKind, type Hover, type Position } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { spelling } from '../../checks/rulebook/section';
import { RULES } from '../../definitions/catalogue';
import { RULEBOOK_FILE } from '../../state/places';
import { loadPolicy, shippedPolicy } from '../../state/policy-file';
import { attempt } from '../../support/attempt';
import type { ProjectFile } from '../workspace/workspace';
import { cursorAt } from './cursor';
import { type JsonSchema, jsonSchemaOf } from './json-schemas';

const ROLE_VALUE = /^(?:role|roles\.[^.]+\.(?:extends|delegates)|rules\.roles)$/;
const LINT_RULE_VALUE = /^lint\.(?:dis|en)able$/;

export function completionsAt(position: Position, document: TextDocument, place: ProjectFile): CompletionItem[] | null {
  const found = lookAt(position, document, place);
  if (!found) return null;
  const { cursor, forms, range } = found;
  const isJson = place.file.endsWith('.json');
  const path = place.file === RULEBOOK_FILE ? '' : cursor.path.join('.');
  const item = (label: string, kind: CompletionItemKind, newText: string, documentation?: string): CompletionItem => {
    const isQuoted = /^["']/.exec(document.getText(range))?.[0] ?? '';
    return { label, kind, documentation, filterText: isQuoted + label, textEdit: { range, newText } };
  };
  const properties = forms.flatMap((form) => Object.entries(form.properties ?? {})).reverse();
  const roleKeys = path === 'roles' ? roleNames(place).map((name): [string, JsonSchema] => [name, {}]) : [];
  const keys = [...new Map([...roleKeys, ...properties])].reverse().flatMap(([key, schema]) => {
    if (cursor.expects === 'value' || cursor.siblings.has(key)) return [];
    const text = `${isJson ? JSON.stringify(key) : key}${cursor.hasColon ? '' : ': '}`;
    return item(key, CompletionItemKind.Property, text, typeof schema === 'object' ? schema.description : undefined);
  });
  const known = ROLE_VALUE.test(path) ? roleNames(place) : LINT_RULE_VALUE.test(path) ? Object.keys(RULES) : [];
  const values = (cursor.expects === 'key' ? [] : [...known, ...valuesOf(forms)]).map((value) =>
    item(String(value), CompletionItemKind.EnumMember, isJson ? JSON.stringify(value) : String(value)),
  );
  return [...keys, ...values];
}

export function hoverAt(position: Position, document: TextDocument, place: ProjectFile): Hover | null {
  const found = lookAt(position, document, place);
  if (!found?.cursor.hasColon) return null;
  const description = found.below(found.cursor.word).find((form) => form.description)?.description;
  return description ? { contents: { kind: 'plaintext', value: description }, range: found.range } : null;
}

function lookAt(position: Position, document: TextDocument, { file }: ProjectFile) {
  const root = jsonSchemaOf(file);
  const text = root && document.getText().replace(/^\uFEFF/, ' ');
  const cursor = text === undefined ? undefined : cursorAt(text, document.offsetAt(position));
  if (!root || !cursor) return undefined;
  const step = (forms: JsonSchema[], key: string) =>
    forms.flatMap((form) => formsOf(childOf(form, key, file === RULEBOOK_FILE), root));
  const forms = cursor.path.reduce(step, formsOf(root, root));
  const range = { start: document.positionAt(cursor.start), end: document.positionAt(cursor.end) };
  return { cursor, forms, range, below: (key: string) => step(forms, key) };
}

function childOf({ properties = {}, additionalProperties }: JsonSchema, key: string, isLoose: boolean): unknown {
  const name = Object.keys(properties).find((one) => one === key || (isLoose && spelling(one) === spelling(key)));
  return name === undefined ? additionalProperties : properties[name];
}

/** Every shape that a value may have, and that of its items if it may be a list. */
function formsOf(schema: unknown, root: JsonSchema): JsonSchema[] {
  if (typeof schema !== 'object' || schema === null) return [];
  const { $ref, anyOf = [], allOf = [], items } = schema as JsonSchema;
  const definitions = root.definitions as Record<string, JsonSchema> | undefined;
  const inner = [definitions?.[$ref?.replace('#/definitions/', '') ?? ''], ...anyOf, ...allOf, items];
  return [schema as JsonSchema, ...inner.flatMap((one) => formsOf(one, root))];
}

/** The first choice among the forms; later ones are other words for the same. */
function valuesOf(forms: JsonSchema[]): unknown[] {
  const choice = forms.find((form) => form.enum || form.const !== undefined || form.type === 'boolean');
  const values = choice?.enum ?? (choice?.const === undefined ? choice && [true, false] : [choice.const]) ?? [];
  return values.filter((value) => typeof value === typeof values[0]);
}

function roleNames({ project }: ProjectFile): string[] {
  const policy = attempt(() => loadPolicy(project.checkout, { keep: false })) ?? shippedPolicy();
  return policy.roles.map(({ name }) => name);
}
