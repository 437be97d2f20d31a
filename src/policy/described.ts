// What an editor says of a key: the descriptions in schemas/.
import * as z from 'zod/mini';

/** A copy, since one field serves many keys. */
export function described<Field extends z.ZodMiniType>(field: Field, description: string): Field {
  return field.check(z.describe(description));
}

export function option<Field extends z.ZodMiniType>(field: Field, description: string) {
  const optional = z.optional(field);
  z.globalRegistry.add(optional, { description });
  return optional;
}
