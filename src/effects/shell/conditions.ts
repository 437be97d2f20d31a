import type { State } from './state';
import { resolve } from './targets';
import type { Walker } from './walker';

/**
 * How `[ -f FILE ]` and its negation end. Only that a file is there counts as sure: one that is missing may have been
 * made by an earlier program. So `[ -f .env ] || cp .env.example .env` is seen to overwrite nothing.
 */
export function fileTest({ world, disk }: Walker, state: State, words: readonly string[]): State['status'] {
  const negated = words[0] === '!';
  const [operator = '', path = '', ...rest] = words.slice(Number(negated));
  const file = /^-[efrs]$/.test(operator) && /^\]?$/.test(rest.join()) ? resolve(world, state.cwd, path) : undefined;
  if (file === undefined || disk.kind(file) !== 'file' || (operator === '-s' && !disk.text(file))) return 'either';
  return negated ? 'failed' : 'ok';
}
