import type { Checkout } from '../../git/layout';
import type { Policy } from '../../policy/policy';
import type { Agent } from '../../state/queue/record';
import { mergeTask } from '../merge/merge';
import { currentTasks } from '../merge/missed-merges';
import { claimTask } from './claim';
import { type Context, findTask } from './context';
import { addTask, editTask } from './define';
import { connect } from './github/api';
import { queueRepository } from './github/repository';
import { GitHubStore } from './github/store';
import { grantTask } from './grant';
import { releaseTask, submitTask } from './hand-in';
import { localStore } from './local-store';
import type { Queue } from './queue';
import { Ranking } from './ranking';
import { adoptTask, cancelTask, rejectTask, reopenTask } from './transitions';

export function openContext(checkout: Checkout, policy: Policy, agent: Agent = {}): Context {
  if (policy.queue.backend === 'local') return { checkout, policy, agent, store: localStore(checkout) };
  const github = connect(checkout, queueRepository(checkout, policy));
  return { checkout, policy, agent, github, store: new GitHubStore(checkout, policy, github) };
}

/** `agent` is the session that acts, and that holds what is claimed; a person or a script has none. */
export function openQueue(checkout: Checkout, policy: Policy, agent: Agent = {}): Queue {
  const context = openContext(checkout, policy, agent);
  // Every step first takes note of merges that the queue has not heard of.
  const current = (...named: (string | undefined)[]) => {
    context.store.include?.({ ids: named.filter((id) => id !== undefined) });
    return currentTasks(context);
  };
  const show = async (id: string) => {
    const tasks = await current(id);
    return new Ranking(context, tasks).listed(findTask(tasks, id));
  };
  return {
    async list({ history = true } = {}) {
      context.store.include?.({ history });
      const tasks = await current();
      const ranking = new Ranking(context, tasks);
      return tasks.map((task) => ranking.listed(task));
    },
    show,
    add(task) {
      context.store.include?.({ ids: task.after, history: task.key !== undefined });
      return addTask(context, task);
    },
    edit: (id, edit) => current(id, ...(edit.after ?? [])).then(() => editTask(context, id, edit)),
    grant: (id, wish) => current(id).then(() => grantTask(context, id, wish)),
    adopt: (id) => current(id).then(() => adoptTask(context, id).then(() => show(id))),
    claim: async (id) => claimTask(context, await current(id), id),
    release: async (id, options) => releaseTask(context, await current(), id, options?.force),
    submit: async (id) => submitTask(context, await current(), id),
    merge(id) {
      context.store.include?.({ ids: [id] });
      return mergeTask(context, id);
    },
    reject: (id, reason) => current().then(() => rejectTask(context, id, reason)),
    reopen: (id) => current(id).then(() => reopenTask(context, id)),
    cancel: (id) => current(id).then(() => cancelTask(context, id)),
  };
}
