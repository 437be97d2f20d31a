// Reading a client's JSON. These few checks stand in for zod, which would add a twentieth to the cost of every call.
import { isMap } from '../support/objects';
import { Problem } from '../support/problem';

export type Fields = Readonly<Record<string, unknown>>;

function unusable(fault: string): Problem {
  const cure = 'Send the call again with all of its arguments. If that fails too, a person should run mault doctor.';
  return new Problem(`the event on stdin ${fault}`, cure);
}

/** `name` is where in the event the value stands; none for the event itself. */
export function demandFields(value: unknown, name?: string): Fields {
  if (isMap(value)) return value;
  throw unusable(name ? `has no usable ${name}` : 'is not a JSON object');
}

export function demandText(fields: Fields, key: string, { mayBeEmpty = false } = {}): string {
  const text = mayBeEmpty ? stringAt(fields, key) : textAt(fields, key);
  if (text !== undefined) return text;
  throw unusable(`has no usable ${key}`);
}

// The rest are for fields that only add detail: one of another type, from a later client, is passed over.

export function stringAt(value: unknown, key: string): string | undefined {
  const found = isMap(value) ? value[key] : undefined;
  return typeof found === 'string' ? found : undefined;
}

export function textAt(value: unknown, key: string): string | undefined {
  return stringAt(value, key) || undefined;
}

export function fieldsAt(value: unknown, key: string): Fields {
  const found = isMap(value) ? value[key] : undefined;
  return isMap(found) ? found : {};
}

export function listAt(value: unknown, key: string): unknown[] {
  const found = isMap(value) ? value[key] : undefined;
  return Array.isArray(found) ? found : [];
}
