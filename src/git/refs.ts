// Git keeps refs and their logs as plain files or, from 2.45 on, as reftables, which only git can read. Files are
// looked at here only to spare a git run.
import { realDisk, signatureOf, statsOf } from '../support/disk';
import { tryGit } from './run';

/** Of a checkout. */
type Folders = Readonly<Record<'root' | 'gitDir' | 'commonDir', string>>;

/** All that HEAD holds where the refs are no plain files. */
const PLACEHOLDER = 'ref: refs/heads/.invalid';
/** Replaced at each change of a ref. A worktree has one of its own, for its HEAD. */
const TABLES = 'reftable/tables.list';

export function hasRefFiles({ gitDir }: Folders): boolean {
  return !realDisk.text(`${gitDir}/HEAD`)?.startsWith(PLACEHOLDER);
}

/** The full name of the ref that HEAD points to; undefined when it is detached. */
export function headRef({ root, gitDir }: Folders): string | undefined {
  const head = realDisk.text(`${gitDir}/HEAD`) ?? '';
  if (head.startsWith(PLACEHOLDER)) return tryGit(root, ['symbolic-ref', '--quiet', 'HEAD']);
  return /^ref: (.+)$/m.exec(head)?.[1]?.trim();
}

/** For a ref of this checkout alone, such as CHERRY_PICK_HEAD. */
export function hasOwnRef(checkout: Folders, name: string): boolean {
  if (hasRefFiles(checkout)) return realDisk.kind(`${checkout.gitDir}/${name}`) !== undefined;
  // rev-parse would settle for a branch of that name, and says so by the full name.
  return tryGit(checkout.root, ['rev-parse', '--quiet', '--verify', '--symbolic-full-name', name]) === name;
}

/** Changes whenever HEAD is switched or one of these refs moves, and perhaps at other times. */
export function refsStamp(checkout: Folders, refs: readonly string[]): string {
  const { root, gitDir, commonDir } = checkout;
  const ofFiles = (own: string, shared: readonly string[]) =>
    [`${gitDir}/${own}`, ...shared.map((name) => `${commonDir}/${name}`)].map(signatureOf).join(' ');
  if (hasRefFiles(checkout)) return ofFiles('HEAD', ['packed-refs', ...refs]);
  if (statsOf(`${gitDir}/${TABLES}`)) return ofFiles(TABLES, [TABLES]);
  return `${headRef(checkout)} ${tryGit(root, ['for-each-ref', ...refs])}`;
}

/** The file that is written whenever HEAD's log grows. Undefined where git keeps its refs somewhere else. */
export function headLogFile(checkout: Folders): string | undefined {
  if (hasRefFiles(checkout)) return `${checkout.gitDir}/logs/HEAD`;
  const tables = `${checkout.gitDir}/${TABLES}`;
  return statsOf(tables) && tables;
}
