// Keeps a session's walls up to date with its policy, its task and the call that is about to run.
import { rmSync, writeFileSync } from 'node:fs';
import type { Effect } from '../effects/effect';
import type { Checkout } from '../git/layout';
import { findRole } from '../policy/policy';
import { loadPolicy } from '../state/policy-file';
import { isVouchedFor, readTask, taskPath } from '../state/task-file';
import { attempt } from '../support/attempt';
import { digest } from '../support/digest';
import { realDisk, statsOf } from '../support/disk';
import { readText } from '../support/files';
import { readCopy } from '../walls/git/copy';
import { copyFor } from '../walls/git/match';
import { made } from '../walls/mount-points';
import { hidePlaceholders } from '../walls/placeholders';
import { ownBranch, PLAN, rightsOf } from '../walls/rights';
import { SessionWalls } from '../walls/session';
import type { Assignment } from './actor';

/** Before a command that the rules have let through. */
export function raiseWalls(assignment: Assignment, effects: readonly Effect[]): void {
  const walls = SessionWalls.of(assignment.env);
  if (!walls) return;
  const { checkout, policy, role, task } = assignment;
  const facts = walls.readFacts();
  if (facts.client.placeholders) return hidePlaceholders(walls, facts, checkout.root);
  const roles = [findRole(policy, facts.role) ?? [], role].flat();
  const rights = rightsOf({ checkout, policy, roles, task, listing: facts.listing }, effects);
  for (const path of rights.files.notes ?? []) {
    if (!path.endsWith(PLAN)) made(path);
    else if (mayWrite(effects, path)) lendPlan(walls, path);
  }
  walls.raise(assignment, rights, facts);
}

function mayWrite(effects: readonly Effect[], path: string): boolean {
  return effects.some((effect) => effect.kind === 'opaque' || (effect.kind === 'write' && effect.path === path));
}

/** A file can be opened only if it is there. */
function lendPlan({ folder }: SessionWalls, path: string): void {
  if (realDisk.kind(path)) return;
  writeFileSync(path, '');
  writeFileSync(`${folder}/lent-plan`, path);
}

/** An empty plan would pass for a plan. */
export function takeBackPlan({ folder }: SessionWalls): void {
  const plan = readText(`${folder}/lent-plan`);
  if (plan === undefined) return;
  if (statsOf(plan)?.size === 0) rmSync(plan);
  rmSync(`${folder}/lent-plan`, { force: true });
}

/** After a mault command: the rest of the command line must see the branches that it moved, and own the one that it claimed. */
export function followClaim(walls: SessionWalls, checkout: Checkout): void {
  const copy = readCopy(walls.copyOf(checkout.root));
  if (!copy) return;
  const own = attempt(() => {
    const policy = loadPolicy(checkout);
    if (!isVouchedFor(checkout, digest(realDisk.text(taskPath(checkout)) ?? ''), 0)) return copy.rights.own;
    const roles = [findRole(policy, walls.readFacts().role) ?? []].flat();
    return ownBranch({ checkout, policy, roles, task: readTask(checkout, policy) });
  });
  copyFor(copy.folder, checkout.commonDir, { ...copy.rights, own });
}
