import { type State, withOption } from '../state';
import { resolve } from '../targets';
import { isKnown } from '../unknown';
import type { Walker } from '../walker';
import { expandGlob } from '../words/glob';
import { hasWildcard, unescapePattern } from '../words/pattern';
import { modified } from './modifiers';
import { QUALIFIERS } from './translate';

const KINDS: Readonly<Record<string, string>> = { '.': 'file', '/': 'folder', '@': 'link' };

/**
 * The words of a glob that ends in qualifiers, as `*(.N)` does; undefined for any other. Those of age, size and order
 * are passed over, so there may be more words than zsh gives.
 */
export function expandQualified(walker: Walker, state: State, pattern: string): string[] | undefined {
  const [, stem = '', mark, typed = ''] =
    (pattern.endsWith(')') && /^(.*?)(@\(#q|(?<=[*?])\()([^()]+)\)$/s.exec(pattern)) || [];
  if (/^[-./@ND]*(?:e\W|\+\w)/.test(typed)) walker.unknowable('script', `the glob ${pattern}`);
  if (!mark || !QUALIFIERS.test(typed)) return undefined;
  const [qualifiers = '', ...modifiers] = typed.split(':');
  const globbing = qualifiers.includes('D') ? withOption(state, 'dotglob', true) : state;
  const paths = hasWildcard(stem) ? expandGlob(walker, globbing, stem) : [unescapePattern(stem)];
  const wanted = /[\^,]/.test(qualifiers) ? undefined : KINDS[/[./@]/.exec(qualifiers)?.[0] ?? ''];
  const fits = (path: string) => {
    const kind = walker.disk.kind(resolve(walker.world, state.cwd, path, !/-[./]/.test(qualifiers)) ?? '');
    return !isKnown(path) || (kind !== undefined && (wanted === undefined || kind === wanted));
  };
  const words = paths.filter(fits).map((path) => modified(walker, state, path, ['', ...modifiers].join(':')));
  return words.length > 0 || qualifiers.includes('N') ? words : [unescapePattern(stem)];
}
