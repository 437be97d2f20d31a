// Whether a pull request's head is still the work that a receipt covers.
import { rmSync } from 'node:fs';
import { treeOf } from '../../../git/history';
import type { Checkout } from '../../../git/layout';
import { runGit, tryGit } from '../../../git/run';
import type { QueuedTask } from '../../../state/queue/record';
import { readReceipts } from '../../../state/receipts';

const CONFLICT = 1;

/** The token of the receipt for `head`: the one submitted, perhaps elsewhere, or one in this clone. */
export function receiptFor(checkout: Checkout, task: QueuedTask, head: string, baseTip: string): string | undefined {
  const { id, submitted } = task;
  if (submitted && isWorkPlusBase(checkout, submitted.commit, head, baseTip)) return submitted.receipt;
  const tree = treeOf(checkout.root, head);
  return readReceipts(checkout, id).findLast(({ status, fingerprint }) => status === 'done' && fingerprint === tree)
    ?.token;
}

/** By content, so that it holds for either way of Update branch, and not for a merge that slips something in. */
export function isWorkPlusBase(checkout: Checkout, work: string, head: string, baseTip: string): boolean {
  if (head === work) return true;
  const base = tryGit(checkout.root, ['merge-base', baseTip, head]);
  const tree = base && mergedTree(checkout, base, work);
  return tree !== undefined && tree === treeOf(checkout.root, head);
}

function mergedTree(checkout: Checkout, base: string, work: string): string | undefined {
  const { status, stdout } = runGit(checkout.root, ['merge-tree', '--write-tree', base, work]);
  if (status === 0) return stdout.toString().trim();
  return status === CONFLICT ? undefined : patchedTree(checkout, base, work);
}

/** For git before 2.38. Stricter than a merge: the lines around each change must be as they were. */
function patchedTree({ root, gitDir }: Checkout, base: string, work: string): string | undefined {
  const fork = tryGit(root, ['merge-base', base, work]);
  if (!fork) return undefined;
  const env = { GIT_INDEX_FILE: `${gitDir}/mault-index-${process.pid}` };
  const input = runGit(root, ['diff-tree', '-p', '--binary', fork, work]).stdout;
  try {
    tryGit(root, ['read-tree', base], { env });
    const isApplied = tryGit(root, ['apply', '--cached', '--whitespace=nowarn'], { env, input }) !== undefined;
    return isApplied ? tryGit(root, ['write-tree'], { env }) : undefined;
  } finally {
    rmSync(env.GIT_INDEX_FILE, { force: true });
  }
}
