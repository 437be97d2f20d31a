// Subcommands that change the repository itself: its settings, its worktrees, what it keeps.
import { parseOptions } from '../../options';
import { unknown } from '../program';
import type { Git, Subcommand } from './invocation';
import { worktree } from './worktrees';

const KEEP_IT =
  'leave it: git clears what nobody needs by itself, and until then lost work can be found with: git reflog';

function config(git: Git, args: readonly string[]): void {
  const spec = `f|file= blob= t|type= default= get get-all get-regexp get-urlmatch l|list global system local
    unset unset-all remove-section rename-section e|edit`;
  const options = parseOptions(args, spec);
  const [first = '', ...rest] = options.operands;
  if (options.has('get', 'get-all', 'get-regexp', 'get-urlmatch', 'list') || first === 'get' || first === 'list')
    return;
  if (rest.length === 0 && first !== 'edit' && !options.has('unset', 'unset-all', 'remove-section', 'edit')) return;
  const [key = '', value = ''] = first === 'set' || first === 'unset' ? rest : options.operands;
  const file = options.value('file');
  if (key.startsWith('alias.')) git.call.memo.set(`git.${key}`, value);
  if (file !== undefined) return git.call.write(file);
  const checkout = options.has('global', 'system') ? { checkout: undefined } : {};
  if (key.toLowerCase() === 'core.hookspath') git.act('git.skip-hooks', 'change where git looks for hooks', checkout);
  else git.act('git.config', `change the git setting ${key}`, checkout);
}

function submodule(git: Git, args: readonly string[]): void {
  const options = parseOptions(args, 'f|force', { stopAtOperand: true });
  const [verb = 'status', ...rest] = options.operands;
  if (verb === 'foreach') {
    const command = parseOptions(rest, '', { stopAtOperand: true }).operands.join(' ');
    git.call.shell(command, { cwd: unknown('each submodule') });
  } else if (verb === 'deinit' || (verb === 'update' && parseOptions(rest, 'f|force').has('force'))) {
    git.act('git.discard', `discard work in submodules with git submodule ${verb}`);
  } else if (verb !== 'status' && verb !== 'summary') {
    git.act(['update', 'init', 'sync'].includes(verb) ? 'package.install' : 'package.add', `run git submodule ${verb}`);
  }
}

function pruning(name: string, prunes: (args: readonly string[], git: Git) => boolean): Subcommand {
  return (git, args) => {
    const isDryRun = args.includes('-n') || args.includes('--dry-run');
    if (!isDryRun && prunes(args, git))
      git.act('git.discard', `make lost work unrecoverable with git ${name}`, { safer: KEEP_IT });
  };
}

function formatPatch({ call }: Git, args: readonly string[]): void {
  const options = parseOptions(args, 'o|output-directory= output= stdout');
  const [file, folder] = [options.value('output'), options.value('o')];
  if (file !== undefined) call.write(file);
  else if (folder !== undefined) call.write(`${folder}/0001.patch`);
  else if (!options.has('stdout')) call.opaque();
}

export const REPOSITORY_COMMANDS: Record<string, Subcommand> = {
  config,
  submodule,
  worktree,
  init: ({ call }, args) => {
    const [folder = '.'] = parseOptions(args, 'b|initial-branch= template= separate-git-dir=').operands;
    if (!call.kind(folder)) call.write(folder, { extent: 'folder' });
    call.write(`${folder}/.git`, { extent: 'tree' });
    call.succeeds();
  },
  gc: pruning('gc', (args, git) => {
    const age = parseOptions(args, 'prune=?').value('prune');
    return (age !== undefined && age !== 'never') || git.sets(/^gc\..*expire/);
  }),
  prune: pruning('prune', () => true),
  repack: pruning('repack -ad', (args) => ['a', 'd'].every((flag) => parseOptions(args, '').has(flag))),
  reflog: pruning('reflog', ([verb = '']) => ['expire', 'delete', 'drop'].includes(verb)),
  archive: ({ call }, args) => {
    for (const path of parseOptions(args, 'o|output= format= prefix= remote=').values('output')) call.write(path);
  },
  bundle: ({ call }, args) => {
    const [verb, path] = parseOptions(args, '').operands;
    if (verb === 'create' && path !== undefined && path !== '-') call.write(path);
  },
  'format-patch': formatPatch,
};
