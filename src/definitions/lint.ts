import { relative } from 'node:path';
import { byPlace, type Finding } from '../findings/finding';
import { portable } from '../support/paths';
import { hideSecrets } from '../support/secrets';
import { RULES } from './catalogue';
import type { Discovery } from './discovery/discover';
import { inspect, type Settings } from './inspect';
import { readDefinition } from './read';
import { duplicates } from './rules/duplicates';
import { misplacedSkill, notUnicode, unreadable } from './rules/file';
import type { Definition, Note, Source } from './source';

export interface Outcome {
  findings: Finding[];
  /** The definitions that `--fix` would change. */
  mendable: Definition[];
}

export interface Inspected {
  notes: Note[];
  source?: Source;
}

/** `check` is for a caller that remembers what it has looked at. */
export function lint(found: Discovery, settings: Settings, cwd: string, check = inspectFile): Outcome {
  const { definitions, unreadable: folders } = found;
  const show = (path: string) => portable(relative(cwd, path)) || '.';
  const results = definitions.map((definition) => ({ definition, ...check(definition, settings) }));
  const sources = results.flatMap(({ source }) => source ?? []);
  const notes = [
    ...results.flatMap(({ definition, notes }) => notes.map((note) => ({ path: definition.path, ...note }))),
    ...folders.map((path) => ({ path, ...unreadable('its entries cannot be listed') })),
    ...duplicates(sources, show),
  ];
  const findings = notes.filter(settings.reports).map(({ rule, path, line, message, fix }) => ({
    rule,
    severity: RULES[rule],
    file: show(path),
    line,
    message: hideSecrets(message),
    fix: hideSecrets(fix),
  }));
  const mendable = results.filter(({ notes }) => notes.some(({ edit }) => edit)).map(({ definition }) => definition);
  return { findings: findings.sort(byPlace), mendable };
}

export function inspectFile(definition: Definition, settings: Settings): Inspected {
  if (definition.kind === 'misplaced-skill') return { notes: [misplacedSkill(definition.path)] };
  const file = readDefinition(definition.path);
  if ('failure' in file) return { notes: [unreadable(file.failure)] };
  const { notes, source } = inspect(definition, file.text, settings);
  if (file.isUnicode) return { notes, source };
  // Writing such a file back would spoil the letters that could not be read.
  return { notes: [notUnicode(file.text), ...notes.map((note) => ({ ...note, edit: undefined }))], source };
}
