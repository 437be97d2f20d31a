// The queue's task for the branch that is checked out, or for the pull request that CI is checking.
import * as z from 'zod/mini';
import { idInBranch, taskOfBranch } from '../../../flow/queue/branch-name';
import { lookUpTask } from '../../../flow/queue/github/lookup';
import { localStore } from '../../../flow/queue/local-store';
import { type Checkout, currentBranch } from '../../../git/layout';
import type { Policy } from '../../../policy/policy';
import type { QueuedTask } from '../../../state/queue/record';
import { tryJson } from '../../../state/stored';
import { readText } from '../../../support/files';
import { note } from '../../output';

/** A fork that has been deleted leaves no repository. */
const endSchema = z.object({ repo: z.nullish(z.object({ full_name: z.string() })) });
const eventSchema = z.object({ pull_request: z.object({ head: endSchema, base: endSchema }) });

export async function queuedTaskHere(checkout: Checkout, policy: Policy): Promise<QueuedTask | undefined> {
  if (isFromFork()) {
    note('::notice::This pull request is from a fork, so it is no task of the queue: only the rulebook applies.');
    return undefined;
  }
  // CI checks a pull request out detached, and names its branch in the environment.
  const branch = [currentBranch(checkout), process.env.GITHUB_HEAD_REF].find((name) => name && idInBranch(name));
  const id = branch && idInBranch(branch);
  if (!branch || !id) return undefined;
  if (policy.queue.backend === 'local') return taskOfBranch(await localStore(checkout).read(), branch);
  const task = await lookUpTask(checkout, policy, id);
  return task && taskOfBranch([task], branch);
}

function isFromFork(): boolean {
  const path = process.env.GITHUB_EVENT_PATH;
  const pull = path && eventSchema.safeParse(tryJson(readText(path) ?? '')).data?.pull_request;
  return Boolean(pull && pull.head.repo?.full_name !== pull.base.repo?.full_name);
}
