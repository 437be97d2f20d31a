// What the editor extension must know at once, without a process: where a file lies, and whether a zone holds it.

import { Zone } from '../policy/zone';
import { HOST_STYLE } from '../support/paths';

export { type Checkout, findCheckout, real } from '../git/layout';
export { POLICY_FILE, RULEBOOK_FILE } from '../state/places';
export { relativeTo } from '../support/paths';
export { programsOnPath } from '../support/system/search-path';
export { harmless, harmlessLines } from '../support/terminal';
export { plural, shorten } from '../support/text';

export function zoneOf(globs: readonly string[]): Zone {
  return new Zone(globs, HOST_STYLE.ignoreCase);
}
