// ${f:r}, $f:h and the like.
import { posix } from 'node:path';
import { folderOf } from '../../programs/text/printing';
import type { State } from '../state';
import { absolute, resolve } from '../targets';
import { isKnown, madeFrom } from '../unknown';
import type { Walker } from '../walker';

export const MODIFIERS = /(?::(?:[htreaAPluq]|g?s\/[^/]+\/[^/]*(?:\/|$)))+/;

export function modified(walker: Walker, { cwd }: State, start: string, modifiers: string): string {
  let value = start;
  for (const [, name = '', from, to = ''] of modifiers.matchAll(/:(g?s|\w)(?:(?<=s)\/([^/]+)\/([^/]*)\/?)?/g)) {
    const last = value.replace(/(?<=.)\/+$/, '').replace(/.*\//s, '');
    const ending = /\.[^./]*$/.exec(value)?.[0] ?? '';
    const edits: Record<string, () => string | undefined> = {
      h: () => folderOf(value),
      t: () => last,
      r: () => value.slice(0, value.length - ending.length),
      e: () => (isKnown(last) ? ending.slice(1) : undefined),
      a: () => posix.resolve(absolute(walker.world, cwd, value)),
      A: () => resolve(walker.world, cwd, value),
      P: () => resolve(walker.world, cwd, value),
      l: () => value.toLowerCase(),
      u: () => value.toUpperCase(),
      s: () => value.replace(from ?? '', () => to),
      gs: () => value.replaceAll(from ?? '', () => to),
    };
    walker.countText(value.length * (to.length + 1));
    value = name === 'q' ? value : (edits[name]?.() ?? madeFrom(value, modifiers));
  }
  return value;
}
