import { shorten } from '../../support/text';

// A word is a plain string. A stretch of it that cannot be known before the command runs is a "gap": a run of
// Unicode noncharacters that spell out how it was typed. So `src/$x` can be joined, cut at `=` or pasted into
// nested shell text like any other string, and is still known to start with `src/`.

const MARK = '\uFDE0';
const FIRST_DIGIT = 0xfdd0;
const GAP_CHARACTER = /[\uFDD0-\uFDEF]/;
// A secret's gap has characters of its own, so that any piece of one is still known for it.
const SECRET_MARK = '\uFDEF';
const FIRST_SECRET_DIGIT = 0xfde1;
const SECRETS = /[\uFDE1-\uFDEF]+/g;
const GAPS = /\uFDE0[\uFDD0-\uFDDF]*|[\uFDD0-\uFDDF]+/g;
const LABEL_LENGTH = 60;

/** A gap, shown to people as `typed`. */
export function unknown(typed: string): string {
  let gap = MARK;
  for (const byte of Buffer.from(shorten(shown(typed), LABEL_LENGTH))) {
    gap += String.fromCharCode(FIRST_DIGIT + (byte >> 4), FIRST_DIGIT + (byte & 15));
  }
  return gap;
}

/** The gap in what a search prints, shown as `*`. */
export const ANY_PATH = `${MARK}\uFDD2\uFDDA`;

/** Some path in `folder`, at any depth: what a search prints. */
export function somewhereUnder(folder: string): string {
  return `${folder.replace(/\/$/, '')}/${ANY_PATH}`;
}

export function isKnown(word: string): boolean {
  return !GAP_CHARACTER.test(word);
}

/** The word up to its first gap. */
export function knownStart(word: string): string {
  const gap = word.search(GAP_CHARACTER);
  return gap === -1 ? word : word.slice(0, gap);
}

/** The word for a message, with each gap as it was typed. */
export function shown(word: string): string {
  return word.replace(SECRETS, '***').replace(GAPS, (gap) => {
    const digits = [...gap.replace(MARK, '')].map((digit) => (digit.charCodeAt(0) - FIRST_DIGIT).toString(16));
    return Buffer.from(digits.join(''), 'hex').toString();
  });
}

/** For text from outside, which must not be able to pose as a gap. */
export function withoutGaps(text: string): string {
  return text.replace(GAPS, '\uFFFD').replace(SECRETS, '\uFFFD');
}

/** Nothing at all is known of the word. */
export function isOnlyGaps(word: string): boolean {
  return /^[\uFDD0-\uFDEF]+$/.test(word);
}

/** The gap for the secret with this number. */
export function secretGap(number: number): string {
  const digits = [...String(number)].map((digit) => String.fromCharCode(FIRST_SECRET_DIGIT + Number(digit)));
  return SECRET_MARK + digits.join('') + SECRET_MARK;
}

export function holdsSecret(text: string): boolean {
  return text.search(SECRETS) !== -1;
}

/** Text that has been made from `source` in a way that is not followed: unknown, and as secret as that was. */
export function madeFrom(source: string, typed: string): string {
  return unknown(typed) + (source.match(SECRETS)?.join('') ?? '');
}
