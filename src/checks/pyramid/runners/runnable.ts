// A test that its runner does not find would never run, and so never fail.
import { posix } from 'node:path';
import { nameOf } from '../../../support/paths';
import { foldersAbove } from '../../code/kinds';
import { familyOf } from '../../code/languages';
import type { TestIndex } from '../test-index';
import { javascriptPlaces } from './javascript';
import { pythonPlaces } from './python';

const RUNNERS = new Map([
  ['javascript', javascriptPlaces],
  ['python', pythonPlaces],
  ['rust', cargoPlaces],
]);

/** The places in which the project's runner would find a test of `source`, and then all of `places`. */
export function runnableFirst(source: string, places: string[], index: TestIndex): string[] {
  return [...(RUNNERS.get(familyOf(source) ?? '')?.(source, places, index) ?? []), ...places];
}

/** Cargo runs only the files at the top of a crate's tests/. */
function cargoPlaces(source: string, places: string[], index: TestIndex): string[] {
  const crate = foldersAbove(source).find((folder) => index.exists(posix.join(folder, 'Cargo.toml'))) ?? '.';
  return places.map((path) => posix.join(crate, 'tests', nameOf(path)));
}
