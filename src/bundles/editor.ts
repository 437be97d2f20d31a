// The Explorer asks about each file that it draws, so the editor extension holds the zones' own matcher.
import { Zone } from '../policy/zone';
import { HOST_STYLE } from '../support/paths';

export function zoneOf(globs: readonly string[]): Zone {
  return new Zone(globs, HOST_STYLE.ignoreCase);
}
