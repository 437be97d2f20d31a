import { nameOf, parentOf } from '../../support/paths';
import { readSuite } from '../evals/suite';
import { type Note, type Source, textOf } from '../source';

export function skillEvals(source: Source): Note[] {
  if (!source.files.some((file) => file.endsWith('.json'))) return [];
  return readSuite(parentOf(source.path), namesOf(source)).faults;
}

/** A skill goes by its frontmatter and by its folder. */
export function namesOf({ path, fields }: Source): string[] {
  return [...new Set([textOf(fields.name), nameOf(parentOf(path))])].filter(Boolean);
}
