// Holds a diff to a task's zone and budget.
import { type Change, changesBetween, pathChanges, type Usage, usageOf } from '../../git/diff';
import { checkoutAt, folderAsCheckout } from '../../git/layout';
import { judgeOfCommits } from '../../guard/rights';
import type { Policy } from '../../policy/policy';
import type { Task } from '../../policy/task';
import { isGenerated } from '../../rules/generated';
import type { Evidence, Submission } from '../../state/queue/record';
import { listSome, plural } from '../../support/text';
import type { NewFailure } from '../queue/transitions';

/** A task file names its role; a task of the queue has that of its submission. */
export type Limits = Pick<Task, 'zone' | 'budget'> & { role?: string; submitted?: Pick<Submission, 'role'> };

export interface Measure {
  changes: Change[];
  usage: Usage;
  /** Changed paths that the task may not change, both ends of a rename included, each with the rule against it. */
  strays: { path: string; rule: string }[];
  /** By how much the budget is passed, in words. */
  excess?: string;
}

export function measure(root: string, policy: Policy, limits: Limits, from: string, to: string): Measure {
  const { zone, budget, role = limits.submitted?.role ?? 'worker' } = limits;
  const ruleAgainst = judgeOfCommits(checkoutAt(root) ?? folderAsCheckout(root), policy, { role, zone });
  const strays = pathChanges(root, from, to).flatMap((change) => {
    const rule = ruleAgainst(change);
    return rule ? { path: change.path, rule } : [];
  });
  const changes = countedChanges(root, policy, from, to);
  const usage = usageOf(changes);
  const passed = [
    usage.files > (budget?.files ?? usage.files) ? `${plural(usage.files, 'file')} of ${budget?.files}` : [],
    usage.loc > (budget?.loc ?? usage.loc) ? `${plural(usage.loc, 'line')} of ${budget?.loc}` : [],
  ];
  return { changes, usage, strays, excess: passed.flat().join(' and ') || undefined };
}

/** Those that a budget counts. */
export function countedChanges(root: string, policy: Policy, from: string, to: string): Change[] {
  return changesBetween(root, from, to).filter(({ path }) => !isGenerated(policy, path));
}

export function nameStrays({ strays }: Measure): string[] {
  return strays.map(({ path, rule }) => (rule === 'zone' ? path : `${path} (${rule})`));
}

export function breachOf(measured: Measure, { zone }: Limits): NewFailure | undefined {
  const { excess, changes } = measured;
  const named = nameStrays(measured);
  if (named.length > 0) {
    const output = [`The zone is ${zone?.join(', ')}. Undo the changes to:`, ...named].join('\n');
    return { kind: 'zone', reason: `it changes ${listSome(named, 3)}, outside its zone`, output };
  }
  const output = changes.map(({ path, added, removed }) => `+${added} -${removed} ${path}`).join('\n');
  return excess ? { kind: 'budget', reason: `it passes its budget: ${excess}`, output } : undefined;
}

export function figuresOf({
  usage,
  strays,
  excess,
}: Measure): Pick<Evidence, 'files' | 'lines' | 'zoneHeld' | 'budgetHeld'> {
  return { files: usage.files, lines: usage.loc, zoneHeld: strays.length === 0, budgetHeld: !excess };
}
