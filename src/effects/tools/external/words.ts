// The words by which the name and the arguments of an unknown tool are read.
import type { ToolCall } from '../call';

export type ExternalCall = Extract<ToolCall, { kind: 'external' }>;

const READS =
  /\b(read|get|list|search|find|view|show|stat|info|tree|query|fetch|describe|grep|glob|cat|head|tail|compare)\b/;
export const WRITES =
  /\b((over|re)?write|edit|create|append|prepend|replace|insert|update|patch|save|put|modify|mkdir|touch|apply|set|make|truncate|chmod|format|fix)\b/;
export const DELETES = /\b(delete|remove|rm|rmdir|unlink|trash)\b/;
export const MOVES = /\b(move|rename|mv)\b/;
export const COPIES = /\b(copy|cp)\b/;

/** readFile, read_file and readfile all become "read file". */
export function wordsOf(name: string): string {
  return name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[^a-z]+/gi, ' ')
    .toLowerCase()
    .replace(/^(read|write|edit|create|delete|remove|move|copy|append)(?=files?$)/, '$1 ');
}

/** The verb that comes first decides, as in "get merge status", unless another is joined to it: "search and replace". */
export function onlyReads(name: string): boolean {
  if (/^(get|list|read|view|show) /.test(name) && !/\b(and|or|write)\b/.test(name)) return true;
  const changes = [WRITES, DELETES, MOVES, COPIES].some((verbs) => verbs.test(name));
  return READS.test(name) && !changes && !/\b(merge|push|exec|execute)\b/.test(name);
}

/** The strings under keys that fit, at the top or in a list of objects such as `edits`. */
export function stringsAt(input: object, key: RegExp, nested = false): string[] {
  return Object.entries(input).flatMap(([name, value]) =>
    [value].flat().flatMap((item: unknown) => {
      if (typeof item === 'string') return key.test(wordsOf(name)) ? item : [];
      return typeof item === 'object' && item !== null && !nested ? stringsAt(item, key, true) : [];
    }),
  );
}
