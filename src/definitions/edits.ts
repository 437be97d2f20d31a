// Changes to one line of frontmatter. Each is undefined when the line is not as simple as it needs to be.
import { parseYaml } from '../support/syntax/yaml';
import type { Edit } from './flaw';
import type { Source } from './source';

const PAIR = /^(\s*["']?)([^\s"':#{[][^"':]*)(["']?\s*:)([ \t]*)("[^"]*"|'[^']*'|.*?)((?:\s*(?<=\s)#.*)?\s*)$/;

export function replaceLine(line: number, text: string): Edit {
  return { line, count: 1, lines: [text] };
}

/** `change` is given the value as it was typed. A comment on the line stays. */
export function changeValue(source: Source, path: string[], change: (typed: string) => string): Edit | undefined {
  const line = source.frontmatter.lineOf(path);
  const [, indent = '', key, colon, space, typed = '', comment = ''] = PAIR.exec(source.lines[line - 1] ?? '') ?? [];
  const below = source.lines[line] ?? '';
  const runsOn = below.search(/\S/) > indent.length && !below.trim().startsWith('#');
  if (key !== path.at(-1) || runsOn || /^[|>&*!]/.test(typed)) return undefined;
  const gap = comment.startsWith('#') ? ' ' : '';
  return replaceLine(line, `${indent}${key}${colon}${space || ' '}${change(typed)}${gap}${comment}`);
}

export function quoteValue(source: Source, path: string[]): Edit | undefined {
  return changeValue(source, path, (typed) => JSON.stringify(typed));
}

export function renameField(source: Source, from: string, to: string): Edit | undefined {
  const line = source.frontmatter.lineOf([from]);
  const text = source.lines[line - 1] ?? '';
  const isSimple = PAIR.exec(text)?.[2] === from && !Object.hasOwn(source.fields, to);
  return isSimple ? replaceLine(line, text.replace(from, to)) : undefined;
}

/** A name as YAML, in quotes when it would be read as something else, as 2048 or true would. */
export function yamlName(name: string): string {
  return parseYaml(name, '').value === name ? name : `"${name}"`;
}
