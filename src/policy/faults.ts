// Turns what zod found wrong with a file into one sentence with a line and a cure.
import { findNodeAtLocation, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser/lib/esm/main.js';
import type * as z from 'zod/mini';
import { editDistance, nearest } from '../support/nearest';
import { Problem } from '../support/problem';
import { LEGACY_CODE_PAGE, pasteFault } from '../support/syntax/pasted';
import { lineAt } from '../support/text';

type Path = readonly PropertyKey[];

export interface Source {
  file: string;
  lineOf(path: Path): number;
}

const KINDS: Record<string, string> = {
  string: 'text',
  array: 'a list',
  object: 'a set of keys and values',
  record: 'a set of keys and values',
  boolean: 'true or false',
  number: 'a number',
};

export function faultAt(source: Source, path: Path, reason: string, cure: string): Problem {
  return Problem.at(source.file, source.lineOf(path), reason, cure);
}

export function validate<Schema extends z.ZodMiniType>(
  schema: Schema,
  value: unknown,
  source: Source,
): z.output<Schema> {
  // An unknown key is reported with its object's schema, which names the keys that would do.
  const error: z.core.$ZodErrorMap = (issue) =>
    issue.code === 'unrecognized_keys' ? Object.keys((issue.inst as z.ZodMiniObject).shape).join(' ') : '';
  const result = schema.safeParse(value, { reportInput: true, error });
  if (result.success) return result.data;
  const [first = faultAt(source, [], 'the file is not valid', 'Correct it.'), ...further] = describeAll(
    result.error.issues,
    [],
    source,
  );
  throw Object.assign(first, { further });
}

/** A command tells the first fault of a file; an editor shows all that were seen with it. */
export function allFaults(first: Problem & { further?: Problem[] }): Problem[] {
  return [first, ...(first.further ?? [])];
}

function describeAll(issues: readonly z.core.$ZodIssue[], within: Path, source: Source): Problem[] {
  // A misspelt key also shows as a missing one; the misspelling is the one to tell.
  const unknown = issues.filter(({ code }) => code === 'unrecognized_keys');
  const isMisspelt = ({ input, path }: z.core.$ZodIssue) =>
    input === undefined && unknown.some((other) => other.path.join() === path.slice(0, -1).join());
  const others = issues.filter((issue) => !unknown.includes(issue) && !isMisspelt(issue));
  return [...unknown, ...others].flatMap((issue) => describe(issue, [...within, ...issue.path], source));
}

function describe(issue: z.core.$ZodIssue, path: Path, source: Source): Problem | Problem[] {
  if (issue.code === 'unrecognized_keys')
    return issue.keys.map((key) => unknownKey(source, path, key, issue.message.split(' ')));
  if (issue.code === 'invalid_union' && !issue.message) return describeAll(closestBranch(issue), path, source);
  const name = path.length > 0 ? path.join('.') : 'the file';
  if (issue.input === undefined) return faultAt(source, path, `${name} is missing`, `Add ${String(path.at(-1))}.`);
  if (issue.code === 'invalid_value' && !issue.message) {
    const meant = nearest(String(issue.input), issue.values.map(String));
    return faultAt(source, path, `${name} cannot be ${JSON.stringify(issue.input)}`, `Did you mean ${meant}?`);
  }
  const demand = issue.message || (issue.code === 'invalid_type' ? `must be ${KINDS[issue.expected]}` : 'is not valid');
  return faultAt(source, path, `${name} ${demand}`, 'Correct that value.');
}

/** Of a list-or-item field, the reading that fits what was typed. */
function closestBranch({ errors, input }: z.core.$ZodIssueInvalidUnion): readonly z.core.$ZodIssue[] {
  const isWrongKind = (issues: readonly z.core.$ZodIssue[]) =>
    issues.some(({ code, path }) => code === 'invalid_type' && path.length === 0);
  return errors.find((issues) => !isWrongKind(issues)) ?? errors.at(Array.isArray(input) ? 0 : -1) ?? [];
}

function unknownKey(source: Source, within: Path, key: string, known: readonly string[]): Problem {
  const cure = `Did you mean "${nearest(key, known)}"? The keys here are ${known.join(', ')}.`;
  return faultAt(source, [...within, key], `unknown key "${key}"`, cure);
}

/** A file saved in a legacy code page would have its accented paths and branches match nothing, silently. */
export function refuseGarbled(value: unknown, source: Source, path: Path = []): void {
  if (typeof value === 'string' && value.includes('\uFFFD')) {
    const reason = `${path.join('.') || 'the text'} holds bytes that are not UTF-8: ${LEGACY_CODE_PAGE}`;
    throw faultAt(source, path, reason, 'Save the file as UTF-8.');
  }
  if (typeof value !== 'object' || value === null) return;
  for (const [key, item] of Object.entries(value)) {
    const below = [...path, Array.isArray(value) ? Number(key) : key];
    refuseGarbled(key, source, below);
    refuseGarbled(item, source, below);
  }
}

/** For files that may carry keys of their own: refuses only those that are a slip away from a known one. */
export function refuseSlips(value: unknown, known: readonly string[], source: Source): void {
  for (const key of typeof value === 'object' && value !== null ? Object.keys(value) : []) {
    const isSlip = (name: string) => editDistance(key.trim().toLowerCase(), name) <= (name.length > 4 ? 2 : 1);
    if (!known.includes(key) && known.some(isSlip)) throw unknownKey(source, [], key, known);
  }
}

/** Like JSON.parse, but a fault has a line, and so has every key. */
export function parseJson(text: string, file: string): { value: unknown; source: Source } {
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { disallowComments: true });
  const [first] = errors;
  if (first || !tree) {
    const words = first
      ? printParseErrorCode(first.error)
          .replace(/\B[A-Z]/g, ' $&')
          .toLowerCase()
      : 'empty';
    const cure = 'Correct that line: JSON has double quotes, no comments and no comma after the last item.';
    const line = lineAt(text, first?.offset ?? 0);
    throw pasteFault(text, file, line) ?? Problem.at(file, line, `not valid JSON: ${words}`, cure);
  }
  const lineOf = (path: Path): number => {
    const node = findNodeAtLocation(tree, path as (string | number)[]);
    return node ? lineAt(text, node.offset) : lineOf(path.slice(0, -1));
  };
  return { value: JSON.parse(text), source: { file, lineOf } };
}

/** A key left without a value means the same as no key. */
export function withoutNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value).map(([key, item]) => [key, item === null ? undefined : withoutNulls(item)]);
  return Object.fromEntries(entries);
}
