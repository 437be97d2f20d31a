// Puts the paths that git says have changed to the rules: for a live session, and for a task's commits.
import type { PathChange } from '../git/diff';
import type { Checkout } from '../git/layout';
import { findRole, type Policy, roleNamed } from '../policy/policy';
import type { Task } from '../policy/task';
import { ruleAgainst } from '../rules/change';
import { isTheirs } from '../state/session';
import type { Disk } from '../support/disk';
import type { Actor } from './actor';
import { contextsOf } from './contexts';
import type { Survey } from './watch/survey';
import { worldOf } from './world';

export function permitter(actor: Actor, survey: Survey): (path: string) => boolean {
  const { root } = actor.checkout;
  const world = worldOf(root, actor.env, root);
  const contexts = contextsOf(actor, world);
  const mayChange = (path: string) => {
    const creates = survey.added.has(path) && !isTheirs(actor.session, path);
    const kind = creates ? 'create' : world.disk.kind(`${root}/${path}`) ? 'edit' : 'delete';
    return ruleAgainst({ path, kind }, contexts) === undefined;
  };
  return (path) => {
    const inner = survey.inside(path);
    return inner.length > 0 ? inner.every(mayChange) : mayChange(path);
  };
}

/** Commits are judged the same in every checkout, whatever lies on its disk. */
const NO_DISK: Disk = { kind: () => undefined, linkTarget: () => undefined, list: () => [], text: () => undefined };

/** Gives the id of the rule against a committed change of the task. What a role that it delegates to may change counts too. */
export function judgeOfCommits(
  checkout: Checkout,
  policy: Policy,
  task: Task,
): (change: PathChange) => string | undefined {
  const { root } = checkout;
  const named = findRole(policy, task.role);
  const role = named && !named.unrestricted ? named : roleNamed(policy, 'worker');
  const roles = [role, ...role.delegates.flatMap((name) => findRole(policy, name) ?? [])];
  const real = worldOf(root, process.env, root);
  const world = { ...real, disk: NO_DISK, git: { ...real.git, checkoutOf: () => root } };
  // A rule that waits for a marker file has had its say in the checkout that held the marker.
  const lasting = { ...policy, rules: policy.rules.filter(({ requires }) => !requires) };
  const assignment = {
    caller: { cwd: root, projectDir: root },
    env: process.env,
    checkout,
    policy: lasting,
    alsoBoundBy: [],
  };
  // A task with a budget alone limits no path.
  const limits = { ...task, zone: task.zone ?? ['**'] };
  const bindings = roles
    .filter((one) => !one.unrestricted)
    .flatMap((one) => contextsOf({ ...assignment, role: one, task: limits }, world));
  // The plugin that judges may itself lie in this checkout, which says nothing about a commit.
  const contexts = bindings.map((context) => ({ ...context, pluginRoot: `${root}/.git`, isTracked: () => true }));
  return (change) => {
    const rules = contexts.map((context) => ruleAgainst(change, [context]));
    return rules.includes(undefined) ? undefined : rules[0];
  };
}

/** Whether an uncommitted change at a path could become part of the task's work. Any other is let be. */
export function pathsOfTask(checkout: Checkout, policy: Policy, task: Task): (path: string) => boolean {
  const ruleAgainst = judgeOfCommits(checkout, policy, task);
  return (path) => (['edit', 'create'] as const).some((kind) => ruleAgainst({ path, kind }) === undefined);
}
