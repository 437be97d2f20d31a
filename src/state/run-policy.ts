// The policy is a file of the main checkout, so a person who switches branches there would change or remove it. While
// a run lasts, the base's policy stands in whenever that checkout is elsewhere.
import { rmSync } from 'node:fs';
import { type Checkout, currentBranch, mainCheckoutOf } from '../git/layout';
import { birthOf } from '../support/processes';
import { anchorPath } from './places';
import { readSealed, writeSealed } from './sealed';
import { isLive } from './session';

interface RunPolicy {
  pid: number;
  birth?: string;
  base: string;
  text: string;
}

const FILE = 'run-policy.json';

export function keepPolicyForRun(main: Checkout, base: string, text: string): void {
  writeSealed(anchorPath(main, FILE), {
    pid: process.pid,
    birth: birthOf(process.pid),
    base,
    text,
  } satisfies RunPolicy);
}

export function dropPolicyOfRun(main: Checkout): void {
  rmSync(anchorPath(main, FILE), { force: true });
}

export function policyOfRun(checkout: Checkout): string | undefined {
  const kept = readSealed<RunPolicy>(anchorPath(checkout, FILE));
  return kept && currentBranch(mainCheckoutOf(checkout)) !== kept.base && isLive(kept) ? kept.text : undefined;
}
