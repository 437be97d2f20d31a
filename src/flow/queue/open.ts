import type { Checkout } from '../../git/layout';
import type { Policy } from '../../policy/policy';
import type { Agent } from '../../state/queue/record';
import { mergeTask } from '../merge/merge';
import { currentTasks } from '../merge/settle';
import { claimTask } from './claim';
import { type Context, findTask } from './context';
import { addTask, editTask } from './define';
import { GitHub } from './github/api';
import { queueRepository } from './github/repository';
import { GitHubStore } from './github/store';
import { grantTask } from './grant';
import { releaseTask, submitTask } from './hand-in';
import { localStore } from './local-store';
import { Order } from './order';
import type { Queue } from './queue';
import { cancelTask, rejectTask, reopenTask } from './transitions';

export function openContext(checkout: Checkout, policy: Policy, agent: Agent = {}): Context {
  if (policy.queue.backend === 'local') return { checkout, policy, agent, store: localStore(checkout) };
  const github = new GitHub(queueRepository(checkout, policy));
  return { checkout, policy, agent, github, store: new GitHubStore(checkout, policy, github) };
}

/** `agent` is the session that acts, and that holds what is claimed; a person or a script has none. */
export function openQueue(checkout: Checkout, policy: Policy, agent: Agent = {}): Queue {
  const context = openContext(checkout, policy, agent);
  // Every step first takes note of merges that the queue has not heard of.
  const current = () => currentTasks(context);
  return {
    async list() {
      const tasks = await current();
      const order = new Order(context, tasks);
      return tasks.map((task) => order.listed(task));
    },
    async show(id) {
      const tasks = await current();
      return new Order(context, tasks).listed(findTask(tasks, id));
    },
    add: (task) => addTask(context, task),
    edit: (id, edit) => current().then(() => editTask(context, id, edit)),
    grant: (id, wish) => current().then(() => grantTask(context, id, wish)),
    claim: async (id) => claimTask(context, await current(), id),
    release: async (id, options) => releaseTask(context, await current(), id, options?.force),
    submit: async (id) => submitTask(context, await current(), id),
    merge: (id) => mergeTask(context, id),
    reject: (id, reason) => current().then(() => rejectTask(context, id, reason)),
    reopen: (id) => current().then(() => reopenTask(context, id)),
    cancel: (id) => current().then(() => cancelTask(context, id)),
  };
}
