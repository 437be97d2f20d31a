import { type Options, parseOptions } from '../../options';
import { isKnown } from '../program';
import { type Git, worktreeKey } from './invocation';

export function worktree(git: Git, [verb, ...args]: readonly string[]): void {
  if (verb === undefined || verb === 'list') return;
  const options = parseOptions(args, 'b= B= d|detach f|force orphan reason= expire= n|dry-run');
  if (verb === 'prune' && options.has('dry-run')) return;
  const path = verb === 'add' ? added(git, options) : verb === 'remove' ? removed(git, options) : undefined;
  const into = path === undefined ? undefined : ({ path, is: 'folder' } as const);
  git.act('git.worktree', `change worktrees with git worktree ${verb}`, { into });
}

/** The folder of a worktree that takes no branch. */
function added(git: Git, options: Options): string | undefined {
  const { call } = git;
  const [typed = '', start] = options.operands;
  const path = call.resolve(typed);
  const isCommit = (name: string) => isKnown(name) && git.has(name) && !git.has(`refs/heads/${name}`);
  const detaches = options.has('detach') || (start !== undefined && isCommit(start));
  if (path === undefined || !detaches || options.has('b', 'B', 'orphan')) return undefined;
  call.memo.set(worktreeKey(path), '');
  call.expect(path);
  call.succeeds();
  return path;
}

/** Git also takes the last part of any worktree's path for it. */
function removed({ call }: Git, { operands: [typed = ''] }: Options): string | undefined {
  return typed.startsWith('/') || call.kind(typed) === 'folder' ? call.resolve(typed) : undefined;
}
