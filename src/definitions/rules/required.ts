import { nameOf, parentOf } from '../../support/paths';
import { changeValue, yamlName } from '../edits';
import type { Edit } from '../flaw';
import { isValidName, respelt } from '../names';
import type { Note, Source } from '../source';

export function* required(source: Source): Iterable<Note> {
  const { kind, path, fields, frontmatter } = source;
  if (isBlank(fields.name)) {
    const name = kind === 'skill' ? nameOf(parentOf(path)) : nameOf(path).replace(/\.md$/, '');
    const isValid = isValidName(name);
    yield {
      rule: 'name-missing',
      line: frontmatter.lineOf(['name']),
      message: `the ${kind} has no name`,
      fix: isValid ? `Add name: ${name}` : 'Add a name of lower-case letters, digits and hyphens.',
      edit: isValid ? addName(source, yamlName(name)) : undefined,
    };
  }
  if (isBlank(fields.description)) {
    yield {
      rule: 'description-missing',
      line: frontmatter.lineOf(['description']),
      message: `the ${kind} has no description`,
      fix: 'Add a description that says what it does and when to use it.',
    };
  }
}

function addName(source: Source, name: string): Edit | undefined {
  const key = respelt('name', Object.keys(source.fields));
  if (key === undefined) return { line: 2, count: 0, lines: [`name: ${name}`] };
  // "Name:" is renamed by the rule for misspelt fields.
  return key === 'name' ? changeValue(source, ['name'], () => name) : undefined;
}

export function isBlank(value: unknown): boolean {
  return value === undefined || value === null || (typeof value === 'string' && value.trim() === '');
}
