import * as z from 'zod/mini';
import { rulebookSchema } from '../../checks/rulebook/schema';
import { policyFileSchema } from '../../policy/schema';
import { taskSchema } from '../../policy/task-schema';
import { POLICY_FILE, RULEBOOK_FILE, TASK_FILE } from '../../state/places';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

const SCHEMAS = [
  { name: 'policy.schema.json', title: POLICY_FILE, schema: policyFileSchema },
  { name: 'task.schema.json', title: TASK_FILE, schema: taskSchema },
  { name: 'rulebook.schema.json', title: RULEBOOK_FILE, schema: rulebookSchema },
];

/** The files in schemas/, by name. They describe what may be typed, which is looser than what comes out. */
export function jsonSchemas(): Record<string, JsonSchema> {
  return Object.fromEntries(SCHEMAS.map((one) => [one.name, generate(one)]));
}

/** `file` is a path from the top of a checkout. */
export function jsonSchemaOf(file: string): JsonSchema | undefined {
  const found = SCHEMAS.find(({ title }) => title === file);
  return found && generate(found);
}

function generate({ title, schema }: (typeof SCHEMAS)[number]): JsonSchema {
  return { title, ...z.toJSONSchema(schema, { io: 'input', target: 'draft-7' }) };
}
