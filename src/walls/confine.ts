// Walls round a program that mault runs itself, but whose code an agent may have written: a check, or set-up.

import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import type { Checkout } from '../git/layout';
import type { Policy } from '../policy/policy';
import { anchorPath } from '../state/places';
import { adviceOn } from './advice';
import { findBubblewrap, withoutWalls } from './available';
import { makeCaches } from './caches';
import { argumentsOf } from './mounts';
import { homeOf, otherRepositoriesIn } from './surroundings';
import { tableFor } from './table';

interface Confinement {
  /** Go before the program and its arguments. Empty where there are no walls. */
  words: string[];
  /** Says which wall the program ran into, if its output shows one. */
  explain(output: string): string[];
  end(): void;
}

const NONE: Confinement = { words: [], explain: () => [], end: () => {} };

/** It may write the checkout, and move no branch. Throws a Problem if walls are required and cannot stand. */
export function confine(checkout: Checkout, policy: Policy): Confinement {
  const { env } = process;
  // Under the client's own sandbox our commands are let out, and the agent's code must not get out with them.
  if (!policy.sandbox && !env.MAULT_WALLS) return NONE;
  const bubblewrap = findBubblewrap(checkout);
  if (typeof bubblewrap !== 'string') {
    withoutWalls(policy, bubblewrap, () => {});
    return NONE;
  }
  makeCaches(checkout.root, env, homeOf(env));
  const folder = anchorPath(checkout, 'walls', `${process.pid}.${randomBytes(4).toString('hex')}`);
  const site = { checkout, policy, env, otherRepositories: otherRepositoriesIn({ checkout, policy, env }) };
  const rights = { files: { open: [''] }, writesIndex: checkout.gitDir !== checkout.commonDir, refs: {} };
  const mounts = tableFor(site, rights, folder);
  return {
    words: [bubblewrap, ...argumentsOf(mounts), '--unsetenv', 'MAULT_WALLS', '--'],
    explain: (output) => adviceOn(output, { checkout, env, cwd: checkout.root, mounts }),
    end: () => rmSync(folder, { recursive: true, force: true }),
  };
}
