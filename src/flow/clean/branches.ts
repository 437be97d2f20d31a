import { isContained } from '../../git/history';
import { git, tryGit } from '../../git/run';
import { worktreesOn } from '../../git/worktrees';
import { isFinished, type QueuedTask } from '../../state/queue/record';
import { attemptRemoval, type Cleaning, type Item } from './item';

/** The local branches of finished tasks, and those that mault made to keep a commit. `gone` are removed worktrees. */
export function cleanBranches(cleaning: Cleaning, gone: readonly string[]): Item[] {
  const { main, policy, tasks } = cleaning;
  const listed = git(main.root, ['for-each-ref', '--format=%(objectname) %(refname:lstrip=2)', 'refs/heads']);
  return listed.split('\n').flatMap((line) => {
    const [tip = '', name = ''] = line.split(' ');
    const own = tasks.filter(({ branch }) => branch === name);
    const isOurs = own.length > 0 ? own.every(isFinished) : name.startsWith('mault/kept-');
    if (!isOurs || name === policy.base || policy.protectedBranches.includes(name)) return [];
    return attemptRemoval('branch', name, () => {
      const user = worktreesOn(main.root, name).find(({ root }) => !gone.includes(root));
      return user ? `it is checked out in ${user.root}` : removeIfMerged(cleaning, name, tip, own.at(-1));
    });
  });
}

function removeIfMerged({ main, bases, isDryRun }: Cleaning, name: string, tip: string, task?: QueuedTask) {
  const { root } = main;
  const isOnBase = isContained(root, tip, bases);
  // A squash leaves no ancestry, so the record says what was merged.
  const squashed = !isOnBase && task?.state === 'done' && task.merged ? task.submitted?.commit : undefined;
  if (!isOnBase && !(squashed && isContained(root, tip, [squashed])))
    return `it has commits that were not merged; to drop them, run git branch -D ${name}`;
  if (isDryRun) return undefined;
  const kept = `refs/mault/merged/${task?.id}`;
  if (squashed && !isContained(root, tip, [kept])) git(root, ['update-ref', kept, squashed]);
  git(root, ['update-ref', '-d', `refs/heads/${name}`, tip]);
  tryGit(root, ['config', '--remove-section', `branch.${name}`]);
  return undefined;
}
