// .mault/receipts/. Each is signed with a key kept inside .git, so one that `mault receipt` did not write counts for nothing.
import { createHmac, randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import * as z from 'zod/mini';
import type { Checkout } from '../git/layout';
import { listFolder, readText } from '../support/files';
import { withMutex } from '../support/mutex';
import { isProblem } from '../support/problem';
import { anchorPath, safeName, statePath } from './places';
import { hideFromGit, isNewer, readStored, tryJson, writeStored } from './stored';

const checkResultSchema = z.object({
  command: z.string(),
  /** Null when it hung and was ended. */
  exitCode: z.nullable(z.int()),
  durationMs: z.number(),
});

const receiptSchema = z.object({
  version: z.literal(1),
  status: z.enum(['done', 'blocked']),
  task: z.nullable(z.string()),
  role: z.string(),
  session: z.nullable(z.string()),
  commit: z.nullable(z.string()),
  /** The git tree of the working tree as checked. Once that is committed, it is the commit's tree. */
  fingerprint: z.nullable(z.string()),
  files: z.int(),
  lines: z.int(),
  checks: z.array(checkResultSchema),
  postMergeChecks: z.array(z.object({ commit: z.string(), ...checkResultSchema.shape })),
  summary: z.string(),
  time: z.string(),
  token: z.string(),
});

export type Receipt = z.output<typeof receiptSchema>;
export type CheckResult = z.output<typeof checkResultSchema>;

const signedSchema = z.object({ ...receiptSchema.shape, signature: z.optional(z.string()) });
const keySchema = z.object({ key: z.string() });

export function writeReceipt(checkout: Checkout, draft: Receipt): Receipt {
  const receipt = receiptSchema.parse(draft);
  const name = `${Date.parse(receipt.time)}-${process.pid}.${safeName(receipt.task ?? receipt.role)}.json`;
  const path = statePath(checkout, 'receipts', name);
  hideFromGit(checkout.main);
  writeStored(path, { ...receipt, signature: sign(receipt, readKey(checkout) ?? makeKey(checkout)) });
  return receipt;
}

/** The genuine receipts, oldest first; with `task`, only those of that task. */
export function readReceipts(checkout: Checkout, task?: string): Receipt[] {
  const key = readKey(checkout);
  const ending = task === undefined ? '.json' : `.${safeName(task)}.json`;
  const paths = receiptPaths(checkout).filter((path) => path.endsWith(ending));
  const receipts = paths.flatMap((path) => (key && genuine(path, key)) || []);
  return receipts.filter((receipt) => task === undefined || receipt.task === task);
}

/** Finds the newest genuine receipt of a task, or of a role that had no task. Older ones are not opened. */
export function lastReceipts(checkout: Checkout): (taskOrRole: string) => Receipt | undefined {
  const key = readKey(checkout);
  const newestFirst = receiptPaths(checkout).reverse();
  return (taskOrRole) => {
    const ending = `.${safeName(taskOrRole)}.json`;
    for (const path of newestFirst) {
      const receipt = key && path.endsWith(ending) ? genuine(path, key) : undefined;
      if (receipt && (receipt.task ?? receipt.role) === taskOrRole) return receipt;
    }
    return undefined;
  };
}

/** The genuine ones among the last `count`, oldest first. */
export function newestReceipts(checkout: Checkout, count: number): Receipt[] {
  const key = readKey(checkout);
  return receiptPaths(checkout)
    .slice(-count)
    .flatMap((path) => (key && genuine(path, key)) || []);
}

export function receiptPaths(checkout: Checkout): string[] {
  const folder = statePath(checkout, 'receipts');
  const names = listFolder(folder).filter((name) => name.endsWith('.json'));
  return names.sort().map((name) => `${folder}/${name}`);
}

/** Those that count for nothing. */
export function damagedReceipts(checkout: Checkout): string[] {
  const key = readKey(checkout);
  return receiptPaths(checkout).filter((path) => !(key && genuine(path, key)));
}

/** Removes the receipts from before `time`, but for those of the tasks in `keep`, and says how many. */
export function pruneReceipts(checkout: Checkout, time: Date, keep: readonly string[]): number {
  const kept = new Set(keep.map(safeName));
  const old = receiptPaths(checkout).filter((path) => {
    const [, written, task = ''] = /(\d+)-\d+\.([^/]+)\.json$/.exec(path) ?? [];
    return Number(written) < time.getTime() && !kept.has(task);
  });
  for (const path of old) rmSync(path, { force: true });
  return old.length;
}

function genuine(path: string, key: string): Receipt | undefined {
  try {
    const signed = readStored(path, signedSchema);
    const receipt = signed && receiptSchema.parse(signed);
    return receipt && signed.signature === sign(receipt, key) ? receipt : undefined;
  } catch (error) {
    if (isProblem(error)) return undefined;
    throw error;
  }
}

function sign(receipt: Receipt, key: string): string {
  return createHmac('sha256', key).update(JSON.stringify(receipt)).digest('hex');
}

/** A damaged key is as good as none: the next receipt makes a new one, and those before it count for nothing. */
function readKey(checkout: Checkout): string | undefined {
  const path = anchorPath(checkout, 'receipt-key.json');
  const stored = tryJson(readText(path) ?? '');
  return isNewer(stored) ? readStored(path, keySchema)?.key : keySchema.safeParse(stored).data?.key;
}

function makeKey(checkout: Checkout): string {
  return withMutex(anchorPath(checkout, 'receipt-key.lock'), () => {
    const key = readKey(checkout) ?? randomBytes(32).toString('hex');
    writeStored(anchorPath(checkout, 'receipt-key.json'), { key });
    return key;
  });
}
