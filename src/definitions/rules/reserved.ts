// Names that `claude plugin validate` refuses.
import { isMap } from '../../support/objects';
import type { Fields } from '../frontmatter';
import { type Note, shown } from '../source';

const OFFICIAL = /official-?(?:claude|anthropic)|(?:claude|anthropic)-?official/;
const PLUGIN = /^(?:(?:claude|anthropics?)(?:-|$)|cc-plugin-|claude(?:code|mods)$)/;
const MARKETPLACE = /^(?:claude|anthropic)-?(?:marketplace|plugins)/;
/** The client's own sources of plugins. */
const SOURCES = ['inline', 'builtin', 'skills-dir', 'synced', 'claude-plugin-test'];
/** These look the same, and are valid in Anthropic's own repositories. */
const ANTHROPICS = /^(?:claude-plugins-(?:official|community)|anthropic-(?:marketplace|plugins))$/;

export function reservedPlugin({ name, author }: Fields, line: number): Note[] {
  if (isMap(author) && author.name === 'Anthropic') return [];
  if (!PLUGIN.test(plain(name)) && !OFFICIAL.test(plain(name))) return [];
  const message = `the plugin name ${shown(name)} is reserved for Anthropic, so claude plugin validate fails`;
  return [{ rule: 'name-reserved', line, message, fix: 'Name the plugin after its job.' }];
}

export function reservedMarketplace(name: unknown, line: number): Note[] {
  const word = plain(name);
  const looksOfficial = (MARKETPLACE.test(word) || OFFICIAL.test(word)) && !ANTHROPICS.test(word);
  if (!looksOfficial && !SOURCES.includes(word)) return [];
  const message = `the marketplace name ${shown(name)} is reserved, so claude plugin validate fails`;
  return [{ rule: 'name-reserved', line, message, fix: 'Name the marketplace after its owner.' }];
}

function plain(name: unknown): string {
  return typeof name === 'string' ? name.toLowerCase().replace(/[\s._-]+/g, '-') : '';
}
