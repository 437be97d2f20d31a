// The line that a client's settings hold for each event. It may be committed, so it must be harmless on any machine.
import { system } from '../../support/system/system';
import { shellQuote } from '../../support/text';
import type { ClientName } from '../table';
import { keptRoot, USUAL_PLACE } from './kept-copy';

/** Above the hooks' own deadline, after which they refuse in their own words. The client would let the call run. */
export const HOOK_TIMEOUT_S = 30;

/**
 * Runs the first script that exists. Where none does, mault is not installed, and some clients refuse on any error.
 * No shell stays in between, since the hook takes its parent for the client.
 */
const FIRST_FOUND = `exec sh -c 'for mault_hook; do [ -f "$mault_hook" ] && set -- "$mault_hook" && . "\${mault_hook%/*}/with-node.sh"; done; exit 0' mault`;

function scriptOf(name: ClientName): string {
  return `hooks/${name}.cjs`;
}

/** After this person's copy comes the place where a teammate's would be. */
export function hookLine(name: ClientName, root = keptRoot()): string {
  const script = `${root}/${scriptOf(name)}`;
  if (system().name === 'windows') return `node ${system().hookWord(script)}`;
  return `${FIRST_FOUND} ${shellQuote(script)} ~/${USUAL_PLACE}/${scriptOf(name)}`;
}

export function isOurLine(name: ClientName, line: string): boolean {
  return line.replaceAll('\\', '/').includes(`/${scriptOf(name)}`) && /mault/.test(line);
}

/** Whether a line, perhaps written on another machine, reaches this person's copy. */
export function servesHere(name: ClientName, line: string, home: string): boolean {
  if (line.endsWith(hookLine(name))) return true;
  const usual = ` ~/${USUAL_PLACE}/${scriptOf(name)}`;
  const isUsual = system().name !== 'windows' && keptRoot() === `${home}/${USUAL_PLACE}`;
  return isUsual && line.includes(FIRST_FOUND) && line.endsWith(usual);
}
