import { parseOptions } from '../../options';
import { type Call, isKnown, type Programs } from '../program';
import { BRANCH_COMMANDS } from './branches';
import { HISTORY_COMMANDS } from './history';
import { Git, type Subcommand } from './invocation';
import { READING_COMMANDS } from './reading';
import { REMOTE_COMMANDS } from './remotes';
import { REPOSITORY_COMMANDS } from './repository';
import { WORKING_TREE_COMMANDS } from './working-tree';

const GLOBAL_OPTIONS = 'C= c= git-dir= work-tree= namespace= config-env= attr-source= exec-path=? h|help v|version';

const TABLES = [
  READING_COMMANDS,
  HISTORY_COMMANDS,
  WORKING_TREE_COMMANDS,
  BRANCH_COMMANDS,
  REMOTE_COMMANDS,
  REPOSITORY_COMMANDS,
];

function subcommandOf(name: string): Subcommand | undefined {
  return TABLES.find((table) => Object.hasOwn(table, name))?.[name];
}

function git(call: Call): void {
  const globals = parseOptions(call.args, GLOBAL_OPTIONS, { stopAtOperand: true, exact: true });
  const [name, ...args] = globals.operands;
  if (name === undefined || globals.has('help', 'version') || args[0] === '--help' || args[0] === '-h') return;
  if (!isKnown(name)) return call.emit({ kind: 'unknowable', reason: 'program', what: `git ${name}` });
  // These two hand their later words to another program.
  if (call.asksForHelp && name !== 'bisect' && name !== 'submodule') return;
  const run = new Git(call, globals);
  for (const program of run.programs) {
    // Git adds the name of a file of its own.
    if (isKnown(program))
      run.call.shell(`${program} "$@"`, { args: ['git', `${call.world.temp}/git-file`], stdin: null });
    call.opaque();
  }
  const subcommand = subcommandOf(name);
  if (subcommand) subcommand(run, args);
  else runAlias(call, run, name, args);
}

function runAlias(call: Call, run: Git, name: string, args: readonly string[]): void {
  const alias = call.memo.get(`git.alias.${name}`) ?? run.setting(`alias.${name}`);
  if (alias === undefined) return call.opaque();
  if (alias.startsWith('!'))
    return run.call.shell(`${alias.slice(1)} "$@"`, { args: ['git', ...args], cwd: run.checkout });
  const globals = call.args.slice(0, call.args.length - args.length - 1);
  const words = [...alias.matchAll(/(?:"[^"]*"|'[^']*'|\S)+/g)].map(([word]) =>
    word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'),
  );
  call.run(['git', ...globals, ...words, ...args]);
}

export const GIT_PROGRAMS: Programs = {
  git,
  'git-filter-repo git-lfs git-push git-commit git-reset git-checkout git-clean git-merge git-rebase': (call) =>
    call.run(['git', call.name.slice('git-'.length), ...call.args]),
  bfg: (call) => call.run(['git', 'filter-repo', ...call.args]),
};
