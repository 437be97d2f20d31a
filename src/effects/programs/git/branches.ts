// Subcommands that make, move or change to a branch.
import { type Options, parseOptions } from '../../options';
import { isKnown, shown } from '../program';
import type { Git, Subcommand } from './invocation';
import { isOnlyFetched } from './remotes';
import { restorePaths } from './working-tree';

function checkout(git: Git, args: readonly string[]): void {
  const spec = 'b|create= B|force-create= orphan= f|force d|detach t|track=? p|patch conflict= pathspec-from-file=';
  const options = parseOptions(args, spec);
  const { operands, dashesAt } = options;
  const [first] = operands;
  if (options.has('pathspec-from-file')) return restorePaths(git, ['.'], first ?? 'HEAD');
  if (options.has('ours', 'theirs')) return restorePaths(git, operands, 'HEAD', true);
  const revisions = options.has('b', 'B', 'orphan')
    ? operands.length
    : (dashesAt ?? Number(first !== undefined && !isPath(git, first)));
  if (operands.length <= revisions) return changeBranch(git, options);
  restorePaths(git, operands.slice(revisions), revisions > 0 ? (first ?? '') : 'HEAD');
}

/** Git takes a word for a revision if it can, then for a path, then for a branch of a remote. */
function isPath(git: Git, word: string): boolean {
  if (word === '-' || word === '@{-1}' || !isKnown(word) || git.has(word)) return false;
  const path = git.call.resolve(word, true) ?? word;
  return /[*?]|^:/.test(word) || git.call.kind(word, true) !== undefined || Boolean(git.ask('ls-files', '--', path));
}

function changeBranch(git: Git, options: Options): void {
  if (options.has('force')) git.act('git.discard', 'discard uncommitted work with a forced checkout');
  if (options.has('orphan')) git.act('git.rewrite', 'start a branch with no history');
  const [typed] = options.operands;
  const goesBack = typed === '-' || typed === '@{-1}';
  if (goesBack && !options.has('create', 'force-create', 'detach')) return goBack(git);
  const target = goesBack ? 'HEAD' : typed;
  const tracked = options.has('track') ? target?.replace(/^[^/]+\//, '') : undefined;
  const created = options.value('create') ?? options.value('force-create') ?? tracked;
  if (created !== undefined && isKnown(created) && !git.has(`refs/heads/${created}`)) {
    git.switchTo(created);
    return git.act('git.switch', `start the branch ${created}`, git.named(created));
  }
  const name = created ?? target;
  if (!options.has('detach', 'force-create') && (name === undefined || name === 'HEAD' || name === git.branch)) return;
  const detaches = name === undefined || options.has('detach') || (git.has(name) && !git.has(`refs/heads/${name}`));
  git.act('git.switch', `switch to ${name ?? 'a detached HEAD'}`, detaches ? {} : git.named(name));
  git.switchTo(detaches ? undefined : shown(name));
}

/** With nowhere to go back to, git only complains. */
function goBack(git: Git): void {
  const { previous, branch } = git;
  if (previous === undefined || previous === branch) return;
  // The branch from which HEAD was detached is still the one that is worked on.
  const named = previous === '' ? {} : { branch: { name: previous, current: branch === undefined } };
  git.act('git.switch', `switch to ${previous || 'a detached HEAD'}`, named);
  git.switchTo(previous || undefined);
}

const LISTING = `l|list a|all r|remotes v|verbose contains=? no-contains=? merged=? no-merged=? points-at= sort= format= n=?`;

function lists(options: Options): boolean {
  const filters = ['list', 'contains', 'no-contains', 'merged', 'no-merged', 'points-at'];
  return options.operands.length === 0 || options.has(...filters);
}

function branch(git: Git, args: readonly string[]): void {
  const spec = `${LISTING} d|delete D m|move M c|copy C f|force u|set-upstream-to= unset-upstream show-current t|track=?`;
  const options = parseOptions(args, spec);
  const { operands } = options;
  if (options.has('show-current')) {
    if (git.branch) git.call.print(`${git.branch}\n`);
  } else if (options.has('d', 'D')) {
    for (const name of operands)
      git.act('git.branch', `delete the branch ${name}`, {
        ...git.named(name),
        losesNothing: isOnlyFetched(git, name) || undefined,
      });
  } else if (options.has('m', 'M', 'c', 'C')) {
    renameOrCopy(git, options);
  } else if (options.has('set-upstream-to', 'unset-upstream')) {
    git.act('git.branch', 'change an upstream', operands[0] === undefined ? git.current() : git.named(operands[0]));
  } else if (!lists(options) && !options.has('all', 'remotes')) {
    const [name = ''] = operands;
    // A new name for a commit harms nobody; moving one that exists is another matter.
    git.act('git.branch', `set the branch ${name}`, options.has('force') ? git.named(name) : { makes: name });
  }
}

function renameOrCopy(git: Git, options: Options): void {
  const [to = '', from = git.branch] = options.operands.toReversed();
  if (options.has('M', 'C', 'force') && git.has(`refs/heads/${to}`))
    git.act('git.branch', `overwrite ${to}`, git.named(to));
  if (options.has('c', 'C') || from === undefined) return git.act('git.branch', `make the branch ${to}`, { makes: to });
  git.act('git.branch', `rename ${from}`, git.named(from));
  if (from === git.branch) git.switchTo(shown(to));
  git.act('git.branch', `rename a branch to ${to}`, git.named(to));
}

function tag(git: Git, args: readonly string[]): void {
  const options = parseOptions(args, `${LISTING.replace('a|all', '')} m|message= F|file= u= verify`);
  if (!lists(options) && !options.has('v', 'verify', 'n')) git.act('git.tag', `change the tag ${options.operands[0]}`);
}

function symbolicRef(git: Git, args: readonly string[]): void {
  const options = parseOptions(args, 'm= d|delete short');
  if (options.operands.length > 1 || options.has('delete'))
    git.act('git.rewrite', 'repoint HEAD with git symbolic-ref');
  else if (options.operands[0] === 'HEAD' && git.branch)
    git.call.print(`${options.has('short') ? '' : 'refs/heads/'}${git.branch}\n`);
}

function bisect(git: Git, [verb, ...rest]: readonly string[]): void {
  if (verb === 'log' || verb === 'view' || verb === 'terms') return;
  git.act('git.switch', 'check out other commits with git bisect');
  if (verb === 'run') git.call.run(rest);
}

export const BRANCH_COMMANDS: Record<string, Subcommand> = {
  checkout,
  switch: (git, args) => {
    const spec = 'c|create= C|force-create= orphan= f|force|discard-changes d|detach t|track=? conflict=';
    changeBranch(git, parseOptions(args, spec));
  },
  branch,
  tag,
  'symbolic-ref': symbolicRef,
  bisect,
  notes: (git, args) => {
    const [verb = 'list'] = parseOptions(args, 'ref=').operands;
    if (verb !== 'list' && verb !== 'show') git.act('git.tag', 'change git notes');
  },
};
