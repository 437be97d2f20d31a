import { parse } from 'jsonc-parser/lib/esm/main.js';
import type * as z from 'zod/mini';
import { parseJson, validate } from '../../policy/faults';
import { readTyped } from '../../state/policy-file';
import { realDisk } from '../../support/disk';
import { rewrite } from '../../support/file-change';
import { isMap } from '../../support/objects';
import type { Fields } from '../payload';

/** A JSON file of the person's. One that cannot be understood is a Problem with its line, and is never overwritten. */
export function readJsonFile<Schema extends z.ZodMiniType>(path: string, schema: Schema): z.output<Schema> | undefined {
  const text = readTyped(path);
  if (!text?.trim()) return undefined;
  const { value, source } = parseJson(text, path);
  validate(schema, value, source);
  // As typed: the schema's own result would put the keys in another order.
  return value as z.output<Schema>;
}

/** For a client's file that is only consulted. It may have comments, and a broken one says what can be made out. */
export function readLoosely(path: string): Fields {
  const value: unknown = parse(realDisk.text(path) ?? '');
  return isMap(value) ? value : {};
}

export function writeJsonFile(path: string, value: unknown): void {
  rewrite(path, `${JSON.stringify(value, null, 2)}\n`);
}
