// For mault check --since: holds a task's branch to its zone and budget, in CI as on a worker's machine.
import type { Finding } from '../../../findings/finding';
import { measure } from '../../../flow/merge/limits';
import type { Checkout } from '../../../git/layout';
import { tryGit } from '../../../git/run';
import { snapshot } from '../../../git/snapshot';
import { statusOf } from '../../../git/status';
import type { Policy } from '../../../policy/policy';
import { nameOfTask, type Task } from '../../../policy/task';
import { withoutLeftovers } from '../../../state/leftovers';
import { loadPolicy } from '../../../state/policy-file';
import { readTask } from '../../../state/task-file';
import { Problem } from '../../../support/problem';
import { queuedTaskHere } from './branch-task';

export async function taskFindings(checkout: Checkout, ref: string): Promise<Finding[]> {
  const { root } = checkout;
  const policy = loadPolicy(checkout, { keep: false });
  const task = await taskOfCheckout(checkout, policy);
  if (!task) return [];
  const fork = tryGit(root, ['merge-base', '--end-of-options', ref, 'HEAD']);
  if (!fork) throw new Problem(`HEAD shares no history with ${ref}`, 'Fetch it in full; in CI, use fetch-depth: 0.');
  const { strays, excess, changes } = measure(
    root,
    policy,
    task,
    fork,
    snapshot(checkout, withoutLeftovers(checkout, statusOf(root))),
  );
  const name = nameOfTask(task);
  const findings: Finding[] = strays.map(({ path, rule }) => ({
    rule: 'task-zone',
    severity: 'error',
    file: path,
    line: 1,
    message:
      rule === 'zone'
        ? `is outside the zone of ${name}: ${task.zone?.join(', ')}`
        : `is ${rule === 'guarded' ? rule : `refused by the rule ${rule}`}, so ${name} may not change it`,
    fix:
      rule === 'zone'
        ? 'Undo the change, or have the zone widened with `mault task edit --add-zone`.'
        : 'Undo the change.',
  }));
  const [largest] = changes.toSorted((a, b) => b.lines - a.lines);
  if (!excess || !largest) return findings;
  const message = `${name} passes its budget: ${excess}`;
  const fix = 'Make the change smaller, or have the task split or its budget raised.';
  return [...findings, { rule: 'task-budget', severity: 'error', file: largest.path, line: 1, message, fix }];
}

async function taskOfCheckout(checkout: Checkout, policy: Policy): Promise<Task | undefined> {
  const own = readTask(checkout, policy);
  if (own?.zone || own?.budget) return own;
  const queued = await queuedTaskHere(checkout, policy);
  if (!queued) return undefined;
  if (queued.fault) throw new Problem(`task ${queued.id} cannot be read: ${queued.fault}`, 'Correct its issue.');
  return { role: queued.submitted?.role ?? 'worker', id: queued.id, zone: queued.zone, budget: queued.budget };
}
