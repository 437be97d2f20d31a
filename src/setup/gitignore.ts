import { existsSync, rmSync } from 'node:fs';
import { tryGit } from '../git/run';
import { POLICY_FILE, TASK_FILE } from '../state/places';
import { type Installed, type Removed, rewrite } from '../support/file-change';
import { readBytes } from '../support/files';

const PATH = '.gitignore';
const HEADING = '# mault: the policy is shared, the rest is the state of this machine';
/** The first line undoes a rule that ignores the folder whole, under which git would never look at the policy. */
const STATE_LINES = [HEADING, '!/.mault/', '.mault/*', `!${POLICY_FILE}`];
/** What installing and testing leave behind. Unless git ignores it, that is a change outside a worker's zone. */
const BY_PRODUCTS = [
  { folder: 'node_modules/', sample: 'a/index.js', isMade: (root: string) => existsSync(`${root}/package.json`) },
  { folder: '__pycache__/', sample: 'a.pyc', isMade: (root: string) => Boolean(tryGit(root, ['ls-files', '*.py'])) },
];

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
  const lacking = BY_PRODUCTS.flatMap(({ folder, sample, isMade }) =>
    isMade(root) && !isIgnored(folder + sample) && !tryGit(root, ['ls-files', folder]) ? folder : [],
  );
  const end = lineEndOf(before);
  const block = blockOf([...STATE_LINES, ...lacking], end);
  rewrite(`${root}/${PATH}`, Buffer.from(before ? before + end + block : block, 'latin1'));
  const note = lacking.length > 0 ? `it now ignores ${lacking.join(' and ')} too` : undefined;
  return { path: PATH, outcome: before === undefined ? 'written' : 'updated', note };
}

export function unignoreState(root: string): Removed[] {
  const before = contentOf(root) ?? '';
  const end = lineEndOf(before);
  let block = blockOf(STATE_LINES, end);
  if (!before.includes(block)) return [];
  for (const { folder } of BY_PRODUCTS) if (before.includes(block + folder + end)) block += folder + end;
  const after = before.endsWith(end + block) ? before.slice(0, -(end + block).length) : before.replace(block, '');
  if (after === '') rmSync(`${root}/${PATH}`);
  else rewrite(`${root}/${PATH}`, Buffer.from(after, 'latin1'));
  return [{ path: PATH, outcome: after === '' ? 'removed' : 'updated' }];
}
