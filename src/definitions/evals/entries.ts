// One entry of an evaluation file. Authors' tools differ in their words, so each field has its synonyms.
import * as z from 'zod/mini';
import type { Fields } from '../frontmatter';
import { likelyMeant } from '../names';

const TEXT = z.string().check(z.regex(/\S/));
const MAP = z.record(z.string(), z.unknown());
const CHECK = z.union([TEXT, MAP]);
const INPUT = z.union([TEXT, z.object({ path: TEXT, content: z.optional(z.string()) })]);

export const ENTRY = z.object({
  id: z.nullish(z.union([z.number(), z.string()])),
  prompt: TEXT,
  should_trigger: z.optional(z.boolean()),
  expected_output: z.nullish(z.union([z.string(), MAP, z.array(z.unknown())])),
  files: z.nullish(z.array(INPUT)),
  assertions: z.nullish(z.union([z.string(), z.array(CHECK)])),
});

export type Entry = z.infer<typeof ENTRY>;

/** Completes "must be ...". */
export const EXPECTS: Record<keyof Entry, string> = {
  id: 'a number or text',
  prompt: 'the text that a user would type',
  should_trigger: 'true or false, without quotes',
  expected_output: 'text',
  files: 'a list of paths',
  assertions: 'a list of sentences',
};

const SYNONYMS: Record<string, string[]> = {
  prompt: ['query', 'question', 'input'],
  expected_output: ['ground_truth'],
  assertions: ['expectations', 'expected_behavior'],
};

const LABELS = ['name', 'description', 'tags', 'category', 'note', 'notes'];

/** The key under which `fields` holds `key`, if any. */
export function keyIn(fields: Fields, key: string): string | undefined {
  return [key, ...(SYNONYMS[key] ?? [])].find((name) => name in fields);
}

export function hasOwnField(fields: Fields): boolean {
  const read = [...Object.keys(EXPECTS), ...Object.values(SYNONYMS).flat(), ...LABELS];
  return Object.keys(fields).some((key) => !read.includes(key) && !likelyMeant(key, read));
}

export function inOurWords(fields: Fields): Fields {
  const entry = Object.fromEntries(Object.keys(EXPECTS).map((key) => [key, fields[keyIn(fields, key) ?? key]]));
  return fields.expected_skill === null ? { ...entry, should_trigger: false } : entry;
}

export function expectedOf({ expected_output: expected }: Entry): string {
  return typeof expected === 'string' ? expected.trim() : expected ? JSON.stringify(expected) : '';
}

/** An assertion in some tool's own structure is put to the judge as its sentence, with the rest for detail. */
export function assertionsOf({ assertions }: Entry): string[] {
  const sentences = [assertions ?? []].flat().map((check) => {
    if (typeof check === 'string') return check.trim();
    const key = ['text', 'description', 'assertion', 'check', 'name'].find((name) => typeof check[name] === 'string');
    const rest = Object.entries(check).filter(([name]) => ![key, 'id', 'name', 'weight'].includes(name));
    const detail = rest.length > 0 ? JSON.stringify(Object.fromEntries(rest)) : '';
    return `${key ? check[key] : ''} ${detail}`.trim();
  });
  return sentences.filter(Boolean);
}
