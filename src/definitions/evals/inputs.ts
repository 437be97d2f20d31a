// The files that an eval hands to the agent.
import { existsSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { findCheckout } from '../../git/layout';
import { isWithin, parentOf, portable } from '../../support/paths';
import { realOf } from '../discovery/walk';

/** `name` is its path in the agent's working folder. */
export type Input = { name: string } & ({ source: string } | { content: string });

/** All that an evaluation of the skill in `folder` may take from the disk: it is sent to the model. */
export function boundsOf(folder: string): string {
  const real = realOf(folder);
  return findCheckout(real)?.root ?? real;
}

/** Looked for from the skill's folder, then from that of the `list` that names it. A string says what is wrong. */
export function inputOf(typed: string, content: string | undefined, folder: string, list: string): Input | string {
  const path = typed.replaceAll('\\', '/');
  const name = posix.normalize(path).replace(/^(?:\.\.\/|\/)+|\/$/g, '');
  if (name === '' || name === '.' || name === '..') return 'names no file';
  if (content !== undefined) return { name, content };
  const bounds = boundsOf(folder);
  const places = [folder, parentOf(list), `${parentOf(list)}/files`, bounds].map((base) => resolve(base, path));
  const found = places.find((place) => existsSync(place));
  if (!found) return 'does not exist';
  const source = realOf(portable(found));
  return isWithin(bounds, source) ? { name, source } : 'lies outside the project';
}
