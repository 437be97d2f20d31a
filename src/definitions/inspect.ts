// Which rules apply to which kind of definition.
import { agentBody, agentFields, agentName, agentTools } from './rules/agent';
import { knownFields } from './rules/fields';
import { credentials } from './rules/file';
import { frontmatterSyntax } from './rules/frontmatter';
import { manifest } from './rules/manifest';
import { required } from './rules/required';
import { portability, skillDescription, skillMetadata, skillName } from './rules/skill';
import { skillFiles } from './rules/skill-files';
import { bodyLength, skillStyle } from './rules/style';
import { toolLists } from './rules/tools';
import { type Definition, type Note, type Source, sourceOf } from './source';

export interface Settings {
  /** Hold skills to the Agent Skills specification alone. */
  portable: boolean;
  reports(note: Note): boolean;
}

type Rule = (source: Source) => Iterable<Note>;

/** These need frontmatter that could be read. */
const ON_FIELDS: Partial<Record<Definition['kind'], Rule[]>> = {
  skill: [required, knownFields, toolLists, skillName, skillDescription, skillMetadata],
  agent: [required, knownFields, toolLists, agentName, agentFields, agentTools, agentBody],
  command: [knownFields, toolLists],
};

const ON_TEXT: Partial<Record<Definition['kind'], Rule[]>> = {
  skill: [bodyLength, skillStyle, skillFiles],
  agent: [bodyLength],
};

/** A template's name is a blank to fill in, and its faults go when it is filled. */
const TO_FILL_IN = /^name: *["']?(?:[[{<]|\$\{|.*\b(?:TODO|(?:skill|agent)-name|your-)|template\b)/im;
const TEMPLATE_PATH = /(?:template|skeleton|scaffold)[^/]*(?:\/[^/]+){0,4}$/i;

/** All that the rules say of one definition, given its text. */
export function inspect(definition: Definition, text: string, settings: Settings): { notes: Note[]; source?: Source } {
  const enabled = (notes: Note[]) => notes.filter(settings.reports);
  if (definition.kind === 'plugin' || definition.kind === 'marketplace') {
    return { notes: enabled([...manifest(definition, text), ...credentials(text)]) };
  }
  const source = sourceOf(definition, text);
  const rules = [frontmatterSyntax, ...(ON_TEXT[source.kind] ?? [])];
  if (source.frontmatter.fields) rules.push(...(ON_FIELDS[source.kind] ?? []));
  if (settings.portable && source.kind === 'skill') rules.push(portability);
  const notes = rules.flatMap((rule) => [...rule(source)]);
  const weighed = TO_FILL_IN.test(text) && TEMPLATE_PATH.test(source.path) ? notes.map(asOfTemplate) : notes;
  return { notes: enabled([...weighed, ...credentials(text)]), source };
}

function asOfTemplate(note: Note): Note {
  return note.rule === 'credential' ? note : { ...note, unsure: true };
}
