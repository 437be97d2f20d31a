// Under mault run, the roles that change no code work away from the main checkout, which stays the person's.
import { mkdirSync, rmSync } from 'node:fs';
import type { Checkout } from '../../git/layout';
import type { Policy, Role } from '../../policy/policy';
import { statePath } from '../../state/places';
import { hideFromGit } from '../../state/stored';
import { linkOrCopy } from '../../support/files';
import { disposableAt } from '../worktree/disposable';
import { prepareWorktree } from '../worktree/prepare';

interface BaseRequest {
  main: Checkout;
  policy: Policy;
  role: Role;
  say(text: string): void;
}

/** Review, tester and compliance never run at once, so they share one. The orchestrator only reads, and needs no set-up. */
export async function worktreeAtBase(
  { main, policy, role, say }: BaseRequest,
  tip: string,
  zone: readonly string[],
): Promise<Checkout> {
  const purpose = role.lineage.includes('orchestrator') ? 'orchestrator' : 'review';
  const worktree = await disposableAt(main, policy, purpose, tip);
  const skipsSetup = purpose === 'orchestrator';
  await prepareWorktree(worktree, { policy, zone, isUntouched: true, isDisposable: true, skipsSetup, say });
  shareNotes(worktree);
  return worktree;
}

/** Prompts name the plan and the reports by their short paths, and there is one set of them. */
function shareNotes(worktree: Checkout): void {
  hideFromGit(worktree.root);
  for (const folder of ['notes', 'reports']) mkdirSync(statePath(worktree, folder), { recursive: true });
  for (const name of ['plan.md', 'notes', 'reports']) {
    const path = `${worktree.root}/.mault/${name}`;
    rmSync(path, { recursive: true, force: true });
    linkOrCopy(statePath(worktree, name), path);
  }
}
