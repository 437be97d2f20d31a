import { existsSync } from 'node:fs';
import type { Checkout } from '../git/layout';
import { registrationOf } from '../hosts/clients';
import type { ClientName } from '../hosts/table';
import { POLICY_FILE, RULEBOOK_FILE, statePath } from '../state/places';
import { loadPolicy } from '../state/policy-file';
import { hideFromGit } from '../state/stored';
import type { Installed } from '../support/file-change';
import { listFolder, readBytes, writeAtomically } from '../support/files';
import { PACKAGE_ROOT } from '../support/package';
import { installCi } from './ci/ci';
import { recordFirstBaseline } from './first-baseline';
import { ignoreState } from './gitignore';
import { starterPolicy } from './starter-policy';
import { starterRulebook } from './starter-rulebook';

export interface InitOptions {
  plugin: boolean;
  host: ClientName;
  ci?: boolean;
}

/** Safe to repeat: what is there is kept. Each step is reported as it is done, since a later one may fail. */
export async function* initialize(checkout: Checkout, { plugin, host, ci }: InitOptions): AsyncGenerator<Installed> {
  const { main } = checkout;
  yield ignoreState(main);
  const policy = writeOnce(main, POLICY_FILE, () => starterPolicy(checkout, host));
  yield policy.outcome === 'written' ? { ...policy, note: describeCommands(checkout) } : policy;
  const rulebook = writeOnce(main, RULEBOOK_FILE, () => starterRulebook(main));
  yield rulebook;
  hideFromGit(main);
  copySchemas(checkout);
  loadPolicy(checkout);
  // Only the first time, or running init again would accept what has gone wrong since.
  if (policy.outcome === 'written' || rulebook.outcome === 'written') yield* await recordFirstBaseline(main);
  if (ci) yield* installCi(main);
  yield* await registrationOf(host).register(main, { plugin });
}

function describeCommands(checkout: Checkout): string {
  const { checks, worktrees } = loadPolicy(checkout, { keep: false });
  const install = worktrees.setup ? `worktrees are set up by ${worktrees.setup}` : 'no install command was found';
  if (checks.length > 0) return `work is checked by ${checks.join(' and ')}; ${install}`;
  return `no test command was found, so there are no checks, and work merges untested until you add some; ${install}`;
}

function writeOnce(root: string, path: string, content: () => string): Installed {
  if (existsSync(`${root}/${path}`)) return { path, outcome: 'kept' };
  writeAtomically(`${root}/${path}`, content());
  return { path, outcome: 'written' };
}

/** Beside the files that they describe, so that a committed policy can point at them on any machine. */
function copySchemas(checkout: Checkout): void {
  for (const name of listFolder(`${PACKAGE_ROOT}/schemas`)) {
    writeAtomically(statePath(checkout, 'schemas', name), readBytes(`${PACKAGE_ROOT}/schemas/${name}`) ?? '');
  }
}
