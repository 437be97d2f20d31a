import { isFinished, type QueuedTask } from '../../state/queue/record';

const MAX_SLUG = 40;

/** Only lower-case letters, digits and hyphens of the title get in, so the name is safe anywhere. */
export function branchName(id: string, title: string): string {
  const plain = title.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const words = plain.match(/[a-z0-9]+/g) ?? ['task'];
  return `feat/${id}-${words.join('-').slice(0, MAX_SLUG).replace(/-$/, '')}`;
}

/** For a repository that has a branch called feat. */
export function otherBranchName(branch: string): string {
  return branch.replace(/^feat\//, 'mault-task/');
}

export function idInBranch(branch: string): string | undefined {
  return /^(?:feat|mault-task)\/(\d+)-/.exec(branch)?.[1];
}

/** A finished task has no say over another branch that happens to bear its number. */
export function taskOfBranch(tasks: readonly QueuedTask[], branch: string): QueuedTask | undefined {
  const task = tasks.find(({ id }) => id === idInBranch(branch));
  return task && (task.branch === branch || !isFinished(task)) ? task : undefined;
}
