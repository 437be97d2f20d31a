// The variables that tell a program which worktree it is in, and keep it from loading the project from another.
import { delimiter } from 'node:path';
import type { Checkout } from '../../git/layout';
import { otherRoots } from '../../git/worktrees';
import { slotNumberOf } from '../../state/slot-number';
import { digest } from '../../support/digest';
import { realDisk } from '../../support/disk';
import { pythonEnvironment } from './python';
import { samePathIn } from './same-path';

export type Variables = Record<string, string>;

/** Below the ports that systems hand out by themselves. Each repository starts at one of sixty places. */
const PORTS = { first: 20_000, places: 60, forRepository: 200, forSlot: 10 };

/** Those that list where code is loaded from. */
const SEARCH_PATHS = ['PATH', 'PYTHONPATH', 'NODE_PATH', 'RUBYLIB', 'PERL5LIB', 'CLASSPATH', 'JULIA_LOAD_PATH'];
const PROJECT_FILES = ['GOWORK', 'JULIA_PROJECT', 'BUNDLE_GEMFILE'];

export function slotEnvironment(checkout: Checkout): Variables {
  const number = slotNumberOf(checkout);
  const place = [...digest(checkout.commonDir)].reduce(
    (sum, char) => (sum * 31 + char.charCodeAt(0)) % PORTS.places,
    0,
  );
  const port = PORTS.first + place * PORTS.forRepository + number * PORTS.forSlot;
  return { MAULT_SLOT: String(number), MAULT_PORT: String(port) };
}

/** What to lay over this process's environment for a program that works in the checkout. */
export function worktreeEnvironment(checkout: Checkout): Variables {
  const others = otherRoots(checkout);
  const here = (path: string) => samePathIn(path, checkout.root, others);
  const moved: Variables = {};
  for (const name of SEARCH_PATHS) {
    const entries = process.env[name]?.split(delimiter) ?? [];
    // Tools and libraries that only the other checkout has are still found there.
    const own = entries.flatMap((entry) => here(entry) ?? []).filter((path) => realDisk.kind(path));
    if (own.length > 0) moved[name] = [...own, ...entries].join(delimiter);
  }
  for (const name of PROJECT_FILES) {
    const own = here(process.env[name] ?? '');
    if (own) moved[name] = own;
  }
  return {
    ...moved,
    ...pythonEnvironment(checkout, others, { ...process.env, ...moved }),
    ...slotEnvironment(checkout),
  };
}
