// The next steps that refusals name. Each is chosen by what the role may do, so that following it is never refused.
import type { ActionEffect } from '../effects/effect';
import type { Action } from '../policy/actions';
import { may } from '../policy/policy';
import { fitsAny } from '../support/syntax/wildcard';
import { shellQuote } from '../support/text';
import type { Context } from './context';
import { packageAdvice } from './packages';
import { askFor, blockedReceipt } from './refusal';

const SET_ASIDE = 'git stash push --include-untracked';
const LEAVE_THE_MERGE =
  'leave the merge to review. Commit, make your receipt, then hand the work in: mault task submit';

export function deletionAdvice({ role }: Context): string {
  return may(role, 'file.ignored')
    ? 'delete only files that are yours or that git ignores, by name or by a search that finds no others. To list the ignored ones: git clean -ndX'
    : 'leave it. To see what is there that git does not track: git clean -nd';
}

export function writingAdvice(path: string, isTree: boolean, { role, task }: Context): string {
  if (role.zone && !task && may(role, 'task.claim')) return 'take a task first: mault task claim';
  if (role.delegates.length > 0) return `hand the work to a subagent in the role ${role.delegates.join(' or ')}.`;
  if (!isTree) return askFor(path);
  const folder = path === '.' ? 'the whole checkout' : path;
  return `name only files that are yours, one by one, or ask for more: ${blockedReceipt(`needs ${folder}`)}`;
}

/** What to say to a role that may not take an action: the first entry whose own action it may take. */
const ALTERNATIVES: Partial<Record<Action, [needs: Action | undefined, advice: string][]>> = {
  'git.discard': [
    [
      'git.stash',
      `put back single files of yours by name, or set your work aside where it can be recovered: ${SET_ASIDE}`,
    ],
    [undefined, 'leave the work as it is. To read a clean version, ask git for it: git diff HEAD'],
  ],
  'git.skip-hooks': [
    [
      'git.commit',
      `let the hooks run, and mend what they report. If one is itself broken: ${blockedReceipt('a git hook is broken')}`,
    ],
  ],
  'git.rewrite': [
    [
      'git.commit',
      'leave history as it is. A commit is undone, with nothing lost, by another: git revert --no-edit COMMIT',
    ],
  ],
  'git.hide': [['git.stash', `leave changes visible to git. To set them aside: ${SET_ASIDE}`]],
  'git.config': [
    [undefined, 'give the setting to the one command that needs it, as in: git -c core.quotePath=false status'],
  ],
  'git.worktree': [
    [undefined, 'stay in your own checkout. Any branch can be read from there: git log --all --oneline'],
  ],
  'git.any-branch': [['pr.merge', 'read a branch without moving to it: git log --all --oneline']],
  'git.integrate': [
    [
      'task.merge',
      'merge finished tasks with mault task merge, which runs the checks. To catch up with the remote: git pull --ff-only',
    ],
  ],
  'pr.merge': [['task.submit', LEAVE_THE_MERGE]],
  'task.merge': [['task.submit', LEAVE_THE_MERGE]],
  'pr.admin': [
    [
      'pr.merge',
      'wait until the checks are green, and merge with gh pr merge and no --admin. To see them: gh pr checks',
    ],
    ['task.submit', LEAVE_THE_MERGE],
  ],
  'shell.powershell': [
    [
      undefined,
      `use the Bash tool. If you have none, only a line of plain mault commands runs, so ask for one: ${blockedReceipt('needs Git Bash, or can: [shell.powershell] on this role')}`,
    ],
  ],
  'process.kill': [
    [
      undefined,
      'end only what you started: by its id (kill $!), by its port (lsof -ti:3000 | xargs kill), or by a pattern that fits nothing else (pkill -f "vite --port 3000").',
    ],
  ],
  'client.start': [
    [undefined, `do the work in this session, or ask for another: ${blockedReceipt('needs another session')}`],
  ],
};

export function actionAdvice(effect: ActionEffect, context: Context): string {
  const { action, what, safer } = effect;
  const { role } = context;
  if (safer && may(role, 'git.commit')) return safer;
  if (action === 'client.start' && what.startsWith('schedule'))
    return 'leave durable out: the prompt then runs in this session.';
  if (action === 'package.add' && may(role, 'package.install')) return packageAdvice(effect, context);
  if (action === 'git.force-push' && may(role, 'git.push')) return pushAdvice(context, '--force-with-lease');
  if (action === 'git.any-branch' && what.startsWith('push') && may(role, 'git.push')) return pushAdvice(context, '-u');
  const fitting = ALTERNATIVES[action]?.find(([needs]) => needs === undefined || may(role, needs));
  // In the main checkout, not all that is uncommitted is the agent's.
  if (fitting)
    return context.root === context.main ? fitting[1].replace(SET_ASIDE, `${SET_ASIDE} -- YOUR_FILES`) : fitting[1];
  return role.delegates.length > 0 ? writingAdvice(what, false, context) : askFor(`to ${what}`);
}

export function isProtected(branch: string, { policy, task }: Context): boolean {
  return branch === task?.base || branch === policy.base || fitsAny(policy.protectedBranches, branch);
}

function ownBranchName(context: Context): string | undefined {
  const branch = context.task?.branch ?? context.world.git.branchOf(context.root);
  return branch !== undefined && !isProtected(branch, context) ? branch : undefined;
}

function pushAdvice(context: Context, flag: string): string {
  const own = ownBranchName(context);
  return own
    ? `push your own branch: git push ${flag} ${context.policy.queue.remote} ${shellQuote(own)}`
    : newBranchAdvice(context);
}

function newBranchAdvice({ role, task, world, root }: Context): string {
  if (!may(role, 'git.switch')) return askFor('a branch of its own');
  const folder = world.git.ask(root, ['rev-parse', '--quiet', '--verify', 'refs/heads/feat']) ? 'mault-task' : 'feat';
  return `work on a branch of your own: git switch -c ${shellQuote(`${folder}/${task?.id ?? role.name}-work`)}`;
}

export function branchAdvice({ action }: ActionEffect, context: Context): string {
  const own = ownBranchName(context);
  if (action === 'git.push') return pushAdvice(context, '-u');
  if (own === undefined) return newBranchAdvice(context);
  const isOnIt = own === context.world.git.branchOf(context.root);
  if (!isOnIt && may(context.role, 'git.switch')) return `go back to your own branch: git switch ${shellQuote(own)}`;
  return `stay on ${own}. Other branches can be read from there: git log --all --oneline`;
}
