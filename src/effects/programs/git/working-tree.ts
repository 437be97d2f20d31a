// Subcommands that change files or the index.
import { nameOf } from '../../../support/paths';
import { parseOptions } from '../../options';
import { pathsOfDiff } from '../files/patch';
import { shown } from '../program';
import { BACK, type Git, type Subcommand } from './invocation';
import { isWholeCheckout, targetsOf } from './pathspecs';
import { stash } from './stash';

/** `picksSide` is for settling a conflict, which loses nothing. */
export function restorePaths(git: Git, pathspecs: readonly string[], revision: string, picksSide = false): void {
  for (const target of targetsOf(git, pathspecs)) {
    if (isWholeCheckout(git, target)) git.act('git.discard', 'discard every uncommitted change at once');
    // Once they are put back, the check afterwards has nothing to see.
    else if (!picksSide && /^\$\(git\b(?!.* -- )/.test(shown(target.path)))
      git.act('git.discard', 'discard the changes in whatever files git lists');
    else git.call.write(target.path, { extent: target.extent, keepLastLink: true, restores: revision });
  }
  git.act('git.stage', 'restore files', BACK);
}

function restore(git: Git, args: readonly string[]): void {
  const options = parseOptions(args, 's|source= S|staged W|worktree conflict= pathspec-from-file=');
  if (options.has('staged') && !options.has('worktree')) return git.act('git.stage', 'change what is staged', BACK);
  const pathspecs = options.has('pathspec-from-file') ? ['.'] : options.operands;
  restorePaths(git, pathspecs, options.value('source') ?? 'HEAD', options.has('ours', 'theirs'));
}

function remove(git: Git, args: readonly string[]): void {
  const options = parseOptions(args, 'n|dry-run cached pathspec-from-file=');
  if (options.has('dry-run')) return;
  const targets = options.has('cached') ? [] : targetsOf(git, options.operands);
  for (const { path, extent } of targets) git.call.remove(path, extent);
  git.act('git.stage', 'remove files from git', BACK);
}

function move(git: Git, args: readonly string[]): void {
  const { call } = git;
  const options = parseOptions(args, 'n|dry-run');
  const destination = options.operands.at(-1);
  if (options.has('dry-run') || destination === undefined) return;
  const intoFolder = call.kind(destination) === 'folder';
  for (const source of options.operands.slice(0, -1)) {
    const extent = call.kind(source, true) === 'folder' ? 'tree' : 'file';
    const target = intoFolder ? `${destination}/${nameOf(source.replace(/\/+$/, ''))}` : destination;
    call.write(target, { extent, keepLastLink: true, leaves: { copyOf: source } });
    call.remove(source, extent, true);
  }
  git.act('git.stage', 'move files in git');
}

function clean(git: Git, args: readonly string[]): void {
  const options = parseOptions(args, 'n|dry-run e|exclude= f|force');
  if (options.has('dry-run')) return;
  const targets = targetsOf(git, options.operands);
  if (targets.length === 0 || targets.some((target) => isWholeCheckout(git, target))) {
    return git.act('git.discard', 'delete every untracked file with git clean');
  }
  for (const { path, extent } of targets) git.call.remove(path, extent);
}

function apply(git: Git, args: readonly string[]): void {
  const options = parseOptions(
    args,
    'p= C= directory= exclude= include= whitespace= check stat numstat summary apply R|reverse',
  );
  if (options.has('check', 'stat', 'numstat', 'summary') && !options.has('apply')) return;
  if (options.has('cached', 'index')) git.act('git.stage', 'stage a patch');
  for (const patch of options.operands.length > 0 ? options.operands : ['-']) {
    git.call.read(patch);
    const diff = git.call.text(patch) ?? git.call.written(patch);
    const files = pathsOfDiff(diff ?? '', Number(options.value('p') ?? 1));
    // In a repository, a diff names its files from the top.
    const top = git.call.in(git.checkout ?? '.').in(options.value('directory') ?? '.');
    for (const file of files) {
      const [from, to] = options.has('reverse') ? [file.to, file.from] : [file.from, file.to];
      if (from !== undefined && (to === undefined || file.renamed)) top.remove(from);
      if (to !== undefined) top.write(to);
    }
    if (files.length === 0) git.call.opaque();
  }
}

function updateIndex(git: Git, args: readonly string[]): void {
  const options = parseOptions(args, 'assume-unchanged skip-worktree refresh really-refresh chmod= cacheinfo=');
  if (options.has('assume-unchanged', 'skip-worktree')) git.act('git.hide', 'hide changes from git');
  else if (!options.has('refresh', 'really-refresh')) git.act('git.stage', 'change what is staged');
}

function readTree(git: Git, args: readonly string[]): void {
  const options = parseOptions(args, 'u n|dry-run index-output= prefix=');
  const index = options.value('index-output') ?? git.call.assigned().GIT_INDEX_FILE;
  if (options.has('dry-run')) return;
  if (options.has('u')) git.act('git.discard', 'replace the files with git read-tree -u');
  else if (index === undefined) git.act('git.stage', 'change what is staged', BACK);
  else git.call.write(index);
}

export const WORKING_TREE_COMMANDS: Record<string, Subcommand> = {
  add: (git, args) => {
    if (!parseOptions(args, 'n|dry-run chmod=').has('dry-run')) git.act('git.stage', 'stage changes');
  },
  stage: (git) => git.act('git.stage', 'stage changes'),
  rm: remove,
  mv: move,
  restore,
  clean,
  stash,
  apply,
  'update-index': updateIndex,
  'read-tree': readTree,
  'checkout-index': (git, args) => {
    const options = parseOptions(args, 'a|all prefix= stage=');
    const prefix = options.value('prefix');
    if (prefix === undefined) restorePaths(git, options.has('all') ? [':/'] : options.operands, 'HEAD');
    else git.call.write(prefix, { extent: 'tree' });
  },
  'sparse-checkout': (git, [verb]) => {
    if (verb !== 'list') git.act('git.hide', 'hide files with git sparse-checkout');
  },
  'merge-file': ({ call }, args) => {
    const options = parseOptions(args, 'L= p|stdout');
    if (!options.has('stdout') && options.operands[0]) call.write(options.operands[0]);
  },
};
