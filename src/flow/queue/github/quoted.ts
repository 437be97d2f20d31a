import { shorten } from '../../../support/text';

const MAX_QUOTED = 20_000;

/** Other people's text in a code block, where it mentions nobody, closes no issue and makes no markup. */
export function quoted(text: string): string {
  const kept = shorten(text.trim(), MAX_QUOTED);
  const longest = (kept.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}text\n${kept}\n${fence}`;
}
