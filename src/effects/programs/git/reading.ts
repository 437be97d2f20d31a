import { singledOut } from '../../narrowed';
import { parseOptions } from '../../options';
import type { Git, Subcommand } from './invocation';
import { printPaths } from './pathspecs';

const ONLY_READ = `status describe name-rev merge-base rev-list show-ref show-branch for-each-ref ls-tree ls-remote shortlog
  cherry count-objects fsck verify-commit verify-tag verify-pack check-ignore check-attr check-ref-format check-mailmap
  var help version patch-id merge-tree stripspace request-pull write-tree mktree commit-tree`;

/** These print the content of files, and take --output. */
const SHOW_CONTENT = 'diff log show whatchanged range-diff diff-tree diff-index diff-files cat-file';

function showContent({ call }: Git, args: readonly string[]): void {
  const options = parseOptions(args, 'output= no-index S= G= L= n= grep= author=', { exact: true });
  for (const path of options.values('output')) call.write(path);
  // Git compares plain files as soon as one of them lies outside the checkout.
  const comparesFiles = options.has('no-index') || options.operands.includes('/dev/null');
  for (const operand of options.operands) {
    const inRevision = /^[^:]*:(?:\d:)?([^:]+)$/.exec(operand)?.[1];
    if (inRevision !== undefined || comparesFiles) call.read(inRevision ?? operand);
  }
}

function blame({ call }: Git, args: readonly string[]): void {
  const options = parseOptions(args, 'contents= L= S=', { exact: true });
  for (const path of [...options.values('contents'), ...options.operands.slice(-1)]) call.read(path);
}

function grep(git: Git, args: readonly string[]): void {
  const spec =
    'e= f= A= B= C= m= max-depth= l|files-with-matches|name-only L|files-without-match O|open-files-in-pager=?';
  const options = parseOptions(args, spec);
  const paths = options.operands.slice(options.dashesAt ?? (options.has('e', 'f') ? 0 : 1));
  if (options.has('O')) git.call.opaque();
  if (options.has('l', 'L')) printPaths(git, paths);
  else for (const path of [...paths, ...singledOut('.', paths)]) git.call.read(path);
}

function revParse(git: Git, args: readonly string[]): void {
  const asked = args.join(' ');
  if (asked === '--show-toplevel' && git.checkout) git.call.print(`${git.checkout}\n`);
  if (asked === '--abbrev-ref HEAD' && git.branch) git.call.print(`${git.branch}\n`);
  if (!git.checkout || !/--(?:absolute-git-dir|git-dir|git-common-dir|git-path)/.test(asked)) return;
  const path = git.ask('rev-parse', '--path-format=absolute', ...args);
  if (path !== undefined) git.call.print(`${path}\n`);
}

function each(names: string, subcommand: Subcommand): Record<string, Subcommand> {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, subcommand]));
}

export const READING_COMMANDS: Record<string, Subcommand> = {
  ...each(ONLY_READ, () => {}),
  ...each(SHOW_CONTENT, showContent),
  ...each('blame annotate', blame),
  grep,
  'rev-parse': revParse,
  'ls-files': (git, args) => {
    const options = parseOptions(args, 'x|exclude= X|exclude-from= m|modified o|others');
    // A list of what has changed is no search of a folder: what is done with it is left to the check afterwards.
    if (options.has('modified', 'others')) return;
    const { call } = git;
    const isPlain = options.given.every(({ name }) => name === 'z');
    const listed = call.looksClosely && isPlain && call.cwd && git.ask('-C', call.cwd, 'ls-files', '-z', ...args);
    if (typeof listed === 'string') call.print(listed.replaceAll('\0', '\n'));
    else printPaths(git, options.operands);
  },
  'hash-object': ({ call }, args) => {
    for (const path of parseOptions(args, 't= path=').operands) call.read(path);
  },
};
