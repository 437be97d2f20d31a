// .mault/cache/merge-steps: what the latest merges have been doing. It is only ever shown, and decides nothing.
import * as z from 'zod/mini';
import type { Checkout } from '../git/layout';
import { readText } from '../support/files';
import { birthOf } from '../support/processes';
import { statePath } from './places';
import { isLive } from './session';
import { tryJson, writeStored } from './stored';

const MOST_STEPS = 50;

const stepSchema = z.object({
  at: z.string(),
  task: z.string(),
  text: z.string(),
  pid: z.number(),
  birth: z.optional(z.string()),
});

export type MergeStep = z.output<typeof stepSchema>;

function stepsPath(checkout: Checkout): string {
  return statePath(checkout, 'cache', 'merge-steps');
}

/** Oldest first. */
export function readMergeSteps(checkout: Checkout): MergeStep[] {
  const stored = tryJson(readText(stepsPath(checkout)) ?? '');
  return z.object({ steps: z.array(stepSchema) }).safeParse(stored).data?.steps ?? [];
}

/** A merge is over when its command has ended. */
export function mergeUnderWay(checkout: Checkout): MergeStep | undefined {
  const last = readMergeSteps(checkout).at(-1);
  return last && isLive(last) ? last : undefined;
}

/** The caller has the merge lock. */
export function noteMergeStep(checkout: Checkout, task: string, text: string): void {
  const step = { at: new Date().toISOString(), task, text, pid: process.pid, birth: birthOf(process.pid) };
  try {
    writeStored(stepsPath(checkout), { steps: [...readMergeSteps(checkout), step].slice(-MOST_STEPS) });
  } catch {
    // A merge does not fail for want of an audience.
  }
}
