// Which Node, and which copy of mault, a project gets.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isWithin } from '../../../src/support/paths';
import { programsOnPath } from '../../../src/support/system/search-path';
import { log, showMessage } from '../messages';
import { PREFIX, setting } from '../settings';
import { BUNDLED } from './bundled';
import { Mault, runProgram } from './mault';

const OLDEST_NODE = 20;
const OWN_COPY = 'node_modules/mault-runtime/bin/mault';

const warnedOf = new Set<string>();

/** As Node would find the package from `folder`, but inside the checkout; a worktree without it has the main one's. */
export function ownCopyOf(folder: string, root: string, main: string): string | undefined {
  const folders = [];
  for (let at = folder; isWithin(root, at) && at !== dirname(at); at = dirname(at)) folders.push(at);
  return [...folders, main].map((one) => join(one, OWN_COPY)).find(existsSync);
}

export async function chooseMault(root: string, own: string | undefined): Promise<Mault> {
  const node = await findNode(root);
  if (own) {
    const mault = new Mault(node, own);
    const { stdout, stderr } = await mault.run(root, ['--help']);
    // The language server came with all else that the extension asks for.
    if (/^ +lsp\b/m.test(stdout)) return mault;
    if (stderr) log(stderr);
    if (!warnedOf.has(own))
      showMessage(
        'warning',
        `The project's own mault is too old for the editor, or does not start, so the extension uses its own copy: ${own}`,
      );
    warnedOf.add(own);
  }
  return new Mault(node, BUNDLED);
}

/** Never the editor's own: mault notes the one that it runs on for its hooks. */
async function findNode(cwd: string): Promise<string> {
  const named = setting('node');
  for (const node of named ? [named] : new Set(programsOnPath(process.platform === 'win32' ? 'node.exe' : 'node'))) {
    const { stdout } = await runProgram(node, ['--version'], cwd);
    if (Number.parseInt(stdout.slice(1), 10) >= OLDEST_NODE) return node;
  }
  const fact = named
    ? `${named} is not Node ${OLDEST_NODE} or later`
    : `No Node ${OLDEST_NODE} or later is on the editor's PATH`;
  throw new Error(`${fact}. Install it, or give its path in the setting ${PREFIX}.node.`);
}
