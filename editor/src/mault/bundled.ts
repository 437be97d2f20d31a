// The copy of mault inside the extension.
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import type * as Zones from '../../../src/policy/zone';
import { isProgram } from '../../../src/support/system/search-path';

const ROOT = join(__dirname, 'mault');

export const BUNDLED = join(ROOT, 'bin', 'mault');

/** Loaded from there, since zones load further bundles that lie beside it. */
export const { Zone }: Pick<typeof Zones, 'Zone'> = require(join(ROOT, 'dist', 'editor.cjs'));

/** Agents run it by name, and an archive that was made on Windows has no such bit. */
export function makeRunnable(): void {
  if (!isProgram(BUNDLED)) chmodSync(BUNDLED, 0o755);
}
