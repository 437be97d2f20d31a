import { editDistance, nearest } from '../support/nearest';
import { hideSecrets } from '../support/secrets';
import { characters } from './source';

export const MAX_NAME = 64;
export const RESERVED_WORD = /anthropic|claude/i;

/** Marks count as letters: Hindi and Thai cannot be written without them. */
const NOT_IN_NAME = /[^\p{L}\p{M}\p{N}-]/u;

/** How a name breaks the specification, its length aside; completes "the name ...". */
export function nameFault(typed: string): string | undefined {
  const name = typed.normalize('NFKC');
  const illegal = NOT_IN_NAME.exec(name)?.[0];
  if (name !== name.toLowerCase()) return 'has upper-case letters';
  if (illegal) return `holds "${illegal}", which is no letter, digit or hyphen`;
  if (name.startsWith('-') || name.endsWith('-')) return 'starts or ends with a hyphen';
  return name.includes('--') ? 'has two hyphens in a row' : undefined;
}

export function isValidName(name: string): boolean {
  return name !== '' && !nameFault(name) && characters(name.normalize('NFKC')) <= MAX_NAME;
}

/** The valid name that is closest to `name`. */
export function tidyName(name: string): string {
  const parts = hideSecrets(name).normalize('NFKC').toLowerCase().split(NOT_IN_NAME).join('-').replace(/-+/g, '-');
  return [...parts].slice(0, MAX_NAME).join('').replace(/^-|-$/g, '') || 'my-name';
}

/** The known word that differs from `word` only in case, hyphens and underscores. */
export function respelt(word: string, known: readonly string[]): string | undefined {
  const bare = (text: string) => text.toLowerCase().replace(/[-_ ]/g, '');
  return known.find((candidate) => bare(candidate) === bare(word));
}

/** The known word that `word` may be a slip for. */
export function likelyMeant(word: string, known: readonly string[]): string | undefined {
  const candidate = word.length < MAX_NAME ? nearest(word, known) : undefined;
  const isClose =
    candidate && editDistance(word.toLowerCase(), candidate.toLowerCase()) <= Math.min(2, word.length / 2);
  return isClose ? candidate : undefined;
}
