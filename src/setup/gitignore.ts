import { existsSync, rmSync } from 'node:fs';
import { tryGit } from '../git/run';
import { POLICY_FILE, TASK_FILE } from '../state/places';
import { type Installed, type Removed, rewrite } from '../support/file-change';
import { readBytes } from '../support/files';

const PATH = '.gitignore';
const HEADING = '# mault: the policy is shared, the rest is the state of this machine';
/** The first line undoes a rule that ignores the folder whole, under which git would never look at the policy. */
const STATE_LINES = [HEADING, '!/.mault/', '.mault/*', `!${POLICY_FILE}`];
/** Unless git ignores them, the packages that a worker installs are changes outside its zone. */
const PACKAGES = 'node_modules/';

/** As Latin-1, so that whatever bytes the file holds are written back unchanged. */
function contentOf(root: string): string | undefined {
  return readBytes(`${root}/${PATH}`)?.toString('latin1');
}

function lineEndOf(content = ''): string {
  return content.includes('\r\n') ? '\r\n' : '\n';
}

function blockOf(lines: readonly string[], end: string): string {
  return lines.map((line) => line + end).join('');
}

export function ignoreState(root: string): Installed {
  const before = contentOf(root);
  const isIgnored = (path: string) => tryGit(root, ['check-ignore', '--quiet', '--no-index', path]) !== undefined;
  const lines = before?.split(/\r?\n/) ?? [];
  const isDoneByHand = lines.includes(`!${POLICY_FILE}`) && isIgnored(TASK_FILE) && !isIgnored('.mault');
  if (lines.includes(HEADING) || isDoneByHand) return { path: PATH, outcome: 'kept' };
  const lacksPackages =
    existsSync(`${root}/package.json`) && !isIgnored(PACKAGES) && !tryGit(root, ['ls-files', PACKAGES]);
  const end = lineEndOf(before);
  const block = blockOf(lacksPackages ? [...STATE_LINES, PACKAGES] : STATE_LINES, end);
  rewrite(`${root}/${PATH}`, Buffer.from(before ? before + end + block : block, 'latin1'));
  const note = lacksPackages ? `it now ignores ${PACKAGES} too` : undefined;
  return { path: PATH, outcome: before === undefined ? 'written' : 'updated', note };
}

export function unignoreState(root: string): Removed[] {
  const before = contentOf(root) ?? '';
  const end = lineEndOf(before);
  const block = [[...STATE_LINES, PACKAGES], STATE_LINES]
    .map((lines) => blockOf(lines, end))
    .find((one) => before.includes(one));
  if (block === undefined) return [];
  const after = before.endsWith(end + block) ? before.slice(0, -(end + block).length) : before.replace(block, '');
  if (after === '') rmSync(`${root}/${PATH}`);
  else rewrite(`${root}/${PATH}`, Buffer.from(after, 'latin1'));
  return [{ path: PATH, outcome: after === '' ? 'removed' : 'updated' }];
}
