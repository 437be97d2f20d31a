// A policy that changed during one agent's call must grant nothing to the others either.
import { rmSync } from 'node:fs';
import type { Checkout } from '../git/layout';
import { digest } from '../support/digest';
import { realDisk } from '../support/disk';
import { Problem } from '../support/problem';
import { anchorPath } from './places';
import { policyPath, policyText } from './policy-file';
import { readSealed, writeSealed } from './sealed';

const FILE = 'suspect-policy.json';

export function policyDigest(checkout: Checkout): string {
  return digest(policyText(checkout));
}

export function distrustPolicy(checkout: Checkout, session: string): void {
  writeSealed(anchorPath(checkout, FILE), { digest: policyDigest(checkout), session });
}

export function trustPolicy(checkout: Checkout): void {
  rmSync(anchorPath(checkout, FILE), { force: true });
}

/** Throws until the policy changes again or a person accepts it. */
export function demandTrustedPolicy(checkout: Checkout): void {
  const path = anchorPath(checkout, FILE);
  const tampered = realDisk.kind(path) && readSealed<{ digest: string; session: string }>(path);
  if (!tampered || tampered.digest !== policyDigest(checkout)) return;
  throw new Problem(
    `${policyPath(checkout)} was changed during a call of session ${tampered.session}`,
    `A person must look at it, then run mault resume ${tampered.session}`,
  );
}
