// Fields that people type, shared by the task and the policy. Each reads every usual spelling as the clean one.

import * as z from 'zod/mini';
import { FORMAT_VERSION } from '../support/format-version';
import { normalizeRole } from './role-name';
import { normalizeGlob } from './zone';

export const version = z.literal([1, '1', '1.0'], {
  error: ({ input }) =>
    Number(input) > FORMAT_VERSION ? `is ${input}, which needs a newer mault: upgrade mault-runtime` : 'must be 1',
});

export const text = z.string().check(z.trim(), z.minLength(1, 'must not be empty'));

export const roleName = z.pipe(text, z.transform(normalizeRole));

export const identifier = z.pipe(z.union([text, z.number()], 'must be text or a number'), z.transform(String));

const NOT_A_COUNT = 'must be a whole number, 0 or more';

export const count = z.pipe(
  z.union(
    [z.int(NOT_A_COUNT).check(z.gte(0, NOT_A_COUNT)), z.string().check(z.regex(/^\s*\d+\s*$/, NOT_A_COUNT))],
    NOT_A_COUNT,
  ),
  z.transform(Number),
);

/** A list, or its only item alone. */
export function listOf<Item extends z.ZodMiniType>(item: Item) {
  const either = z.union([z.array(item), item]);
  return z.pipe(
    either,
    z.transform((value) => (Array.isArray(value) ? value : [value]) as z.output<Item>[]),
  );
}

const glob = text.check(
  z.refine((typed) => !/^!?\s*[a-z]:[\\/]|(^!?|[\\/])\.\.([\\/]|$)/i.test(typed), {
    error: "must be relative to the checkout's root, with no ..",
  }),
);

export const globs = z.pipe(
  z.union([z.array(glob), glob]),
  z.transform((value) => (Array.isArray(value) ? value : splitGlobs(value)).map(normalizeGlob)),
);

/** "src/**, test/**" typed as one string. A comma inside braces belongs to its glob. */
function splitGlobs(typed: string): string[] {
  return typed.split(/[,\n](?![^{]*})/).filter((part) => part.trim());
}
