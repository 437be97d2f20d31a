import type * as z from 'zod/mini';
import { rewrite } from '../checks/setup/change';
import { parseJson, validate } from '../policy/faults';
import { readTyped } from '../state/policy-file';

/** A JSON file of the person's. One that cannot be understood is a Problem with its line, and is never overwritten. */
export function readJsonFile<Schema extends z.ZodMiniType>(path: string, schema: Schema): z.output<Schema> | undefined {
  const text = readTyped(path);
  if (!text?.trim()) return undefined;
  const { value, source } = parseJson(text, path);
  validate(schema, value, source);
  // As typed: the schema's own result would put the keys in another order.
  return value as z.output<Schema>;
}

export function writeJsonFile(path: string, value: unknown): void {
  rewrite(path, `${JSON.stringify(value, null, 2)}\n`);
}
