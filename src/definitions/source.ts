import { hideSecrets } from '../support/secrets';
import { shorten } from '../support/text';
import type { RuleId } from './catalogue';
import type { Edit } from './flaw';
import { type Fields, type Frontmatter, readFrontmatter } from './frontmatter';
import { type BodyLine, scanMarkdown } from './markdown';
import { type Wrapper, wrapperOf } from './pasted';

/** A file to lint. Its paths are absolute, with forward slashes. */
export interface Definition {
  kind: 'skill' | 'agent' | 'command' | 'plugin' | 'marketplace' | 'misplaced-skill';
  path: string;
  /** The root of the plugin that loads it. */
  plugin?: string;
  /** The other files of a skill, relative to its folder. */
  files: string[];
}

/** A Markdown definition, read. */
export interface Source extends Definition {
  lines: string[];
  frontmatter: Frontmatter;
  /** Empty when the frontmatter cannot be read. */
  fields: Fields;
  body: BodyLine[];
  wrapper?: Wrapper;
}

/** What a rule has to say. */
export interface Note {
  rule: RuleId;
  line: number;
  message: string;
  fix: string;
  /** The file that it is about, when that is not the definition itself. */
  path?: string;
  /** Cases like this one are often harmless, so it is reported only when its rule is switched on by name. */
  unsure?: boolean;
  /** What `--fix` does about it. */
  edit?: Edit;
}

export function sourceOf(definition: Definition, text: string): Source {
  const lines = text.replace(/\n$/, '').split('\n');
  const wrapper = wrapperOf(lines);
  const frontmatter = readFrontmatter(lines, wrapper?.start);
  const unwrapped = lines.map((line, at) => (at === wrapper?.opening || at === wrapper?.closing ? '' : line));
  const body = scanMarkdown(unwrapped, frontmatter.end);
  return { ...definition, lines, frontmatter, fields: frontmatter.fields ?? {}, body, wrapper };
}

/** A user's value for a message. Secrets go before it is cut, since half of one is no longer recognised. */
export function shown(value: unknown): string {
  if (typeof value === 'string') return `"${shorten(hideSecrets(value), 70)}"`;
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' && value !== null ? 'a map' : String(value);
}

export function textOf(value: unknown): string {
  return typeof value === 'string' ? value.trim() : '';
}

export function characters(text: string): number {
  return [...text].length;
}
