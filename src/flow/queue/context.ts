import { baseBranch, commitOf } from '../../git/base';
import type { Checkout } from '../../git/layout';
import { fetchBranch } from '../../git/remote';
import { tryGit } from '../../git/run';
import type { Policy } from '../../policy/policy';
import { log } from '../../state/log';
import { POLICY_FILE } from '../../state/places';
import type { Agent, QueuedTask } from '../../state/queue/record';
import { Problem } from '../../support/problem';
import type { GitHub } from './github/api';

/** Gives the one task to store, or nothing. It may be asked again, so it must change nothing itself. */
export type Decision<Result> = (tasks: QueuedTask[]) => Result;

/** What a command needs beyond the tasks that are under way. */
export interface ReadScope {
  ids?: readonly string[];
  /** Every finished task, with its description. */
  history?: boolean;
}

/** Where tasks are kept. All rules of the queue are above this, and the same for both backends. */
export interface Store {
  /** For a store whose reads would otherwise leave that out, or show it late. */
  include?(scope: ReadScope): void;
  /** By id. */
  read(): Promise<QueuedTask[]>;
  /** Stores what `decide` gives, such that no other change comes between its reading and this writing. */
  change<Result extends QueuedTask | undefined>(decide: Decision<Result>): Promise<Result>;
  /** Gives an id and a branch to what `draft` gives, unless that has an id already. */
  add(draft: Decision<QueuedTask>): Promise<{ task: QueuedTask; added: boolean }>;
}

export interface Context {
  checkout: Checkout;
  policy: Policy;
  agent: Agent;
  store: Store;
  /** With the GitHub backend only. Branches and merges then go through the remote. */
  github?: GitHub;
}

export function now(): string {
  return new Date().toISOString();
}

export function findTask(tasks: readonly QueuedTask[], id: string): QueuedTask {
  const task = tasks.find((candidate) => candidate.id === id);
  if (!task) throw new Problem(`there is no task ${id}`, 'See the tasks with: mault task list');
  return task;
}

/** Stores the fields that `change` gives for the newest state of one task. */
export function update(
  { store }: Context,
  id: string,
  change: (task: QueuedTask, tasks: QueuedTask[]) => Partial<QueuedTask>,
): Promise<QueuedTask> {
  return store.change((tasks) => {
    const task = findTask(tasks, id);
    return { ...task, ...change(task, tasks), updatedAt: now() };
  });
}

export function logTask({ checkout, agent }: Context, task: QueuedTask, message: string): void {
  log(checkout, { kind: 'task', ...agent, task: task.id, message });
}

export function baseOf({ checkout, policy }: Pick<Context, 'checkout' | 'policy'>, task?: QueuedTask): string {
  const base = task?.base ?? baseBranch(checkout.root, policy);
  if (base) return base;
  const cure = `Make a first commit, or name the branch as base in ${POLICY_FILE}.`;
  throw new Problem(`there is no base branch: none of ${policy.protectedBranches.join(', ')} exists`, cure);
}

/** Where the base is right now: on the remote with the GitHub backend, else in this repository. */
export function tipOfBase({ checkout: { root }, policy, github }: Context, base: string): string {
  const tip = github ? fetchBranch(root, policy.queue.remote, base) : localTip(root, policy.queue.remote, base);
  if (tip) return tip;
  const [where, step] = github ? [`on ${policy.queue.remote}`, 'Push'] : ['in this repository', 'Create'];
  throw new Problem(`the base branch ${base} does not exist ${where}`, `${step} it, or set base in ${POLICY_FILE}.`);
}

/** A clone need not have a branch of its own for the base yet. */
function localTip(root: string, remote: string, base: string): string | undefined {
  const tip = commitOf(root, `refs/heads/${base}`);
  if (tip) return tip;
  tryGit(root, ['branch', '--quiet', '--track', '--', base, `refs/remotes/${remote}/${base}`]);
  return commitOf(root, `refs/heads/${base}`);
}
