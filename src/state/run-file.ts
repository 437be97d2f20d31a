// .mault/run.json: how far `mault run` has come, and .mault/runs/: what its clients printed.
import * as z from 'zod/mini';
import type { Checkout } from '../git/layout';
import { CLIENT_NAMES } from '../hosts/table';
import { withMutex } from '../support/mutex';
import { isProblem, Problem } from '../support/problem';
import { anchorPath, safeName, statePath } from './places';
import { hideFromGit, readStored, writeStored } from './stored';

const text = z.optional(z.string());

const clientSchema = z.object({
  session: z.string(),
  role: z.string(),
  /** Absent for the default client. */
  host: z.optional(z.enum(CLIENT_NAMES)),
  pid: z.number(),
  birth: text,
  /** Its share of the limit on spend. */
  maxUsd: z.optional(z.number()),
  /** For an orchestrator that is not there to plan: the blocked tasks that it may widen and reopen. */
  blocked: z.optional(z.array(z.string())),
});

export const runSchema = z.object({
  pid: z.number(),
  birth: text,
  /** Tasks merged from then on are the ones that this run answers for. */
  since: z.string(),
  /** Absent while it runs, and after a crash. */
  ended: z.optional(z.object({ ok: z.boolean(), reason: z.string() })),
  round: z.number(),
  spentUsd: z.number(),
  /** The clients that have worked in it and report no money. */
  uncounted: z.optional(z.array(z.enum(CLIENT_NAMES))),
  clients: z.array(clientSchema),
  /** Checksums of the plan that was turned into tasks, and of the merges that were tested and audited. */
  planned: text,
  tested: text,
  audited: text,
  /** Failures of the merged work that are not tasks yet, as the tester or a merge reported them. */
  failures: text,
  /** The blocked tasks that have been to an orchestrator. */
  referred: z.optional(z.array(z.string())),
  /** No client starts before then, for an outage of the API. */
  waitsUntil: text,
});

export type RunRecord = z.output<typeof runSchema>;
export type RunClient = z.output<typeof clientSchema>;

export function readRun(checkout: Checkout): RunRecord | undefined {
  const path = statePath(checkout, 'run.json');
  try {
    return readStored(path, runSchema);
  } catch (error) {
    if (!isProblem(error) || error.message.includes('newer')) throw error;
    throw new Problem(error.message, 'Delete it. The next run carries on from the queue.');
  }
}

export function writeRun(checkout: Checkout, run: RunRecord): void {
  hideFromGit(checkout.main);
  writeStored(statePath(checkout, 'run.json'), run);
}

/** Looking at the last run and becoming the next are one step inside `work`. */
export function withRunLock<T>(checkout: Checkout, work: () => T): T {
  return withMutex(anchorPath(checkout, 'run.lock'), work);
}

export function outputPaths(checkout: Checkout, session: string): { stdout: string; stderr: string } {
  const stem = statePath(checkout, 'runs', safeName(session));
  return { stdout: `${stem}.out`, stderr: `${stem}.err` };
}
