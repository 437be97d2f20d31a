// git stash. All worktrees share one stash, so what matters is whose entry a command would take.
import { parseOptions } from '../../options';
import { isKnown } from '../program';
import type { Git, Subcommand } from './invocation';

/** Stands in the list for an entry that this command line has pushed, surely or perhaps. */
const PUSHED = 'pushed';
const MAYBE = 'maybe';
const MEMO = 'git.stash';

export const stash: Subcommand = (git, args) => {
  const hasVerb = args[0] !== undefined && !args[0].startsWith('-');
  const verb = hasVerb ? (args[0] ?? '') : 'push';
  if (['list', 'show', 'create'].includes(verb)) return;
  const options = parseOptions(
    args.slice(Number(hasVerb)),
    'm|message= a|all u|include-untracked S|staged p|patch pathspec-from-file=',
  );
  const what = `use git stash ${verb}`;
  if (verb === 'clear') {
    const safer = 'leave it there: a stash does no harm, and all worktrees share them. See them with: git stash list';
    git.act('git.discard', 'throw away stashed work with git stash clear', { safer });
  } else if (options.has('all')) {
    git.act('git.discard', 'stash ignored files, the task among them');
  } else if (verb === 'pop' || verb === 'apply' || verb === 'drop') {
    git.act('git.stash', what, { stash: { verb, entries: take(git, options.operands[0] ?? '0', verb !== 'apply') } });
  } else if (verb === 'push' || verb === 'save') {
    const paths = verb === 'push' ? options.operands : [];
    const isWhole = !options.has('staged', 'patch', 'pathspec-from-file');
    const entries = entriesOf(git);
    const isSure =
      entries.length > 0 && isWhole && !git.call.memo.has(MEMO) && hasChanges(git, paths, options.has('u'));
    git.call.memo.set(MEMO, [isSure ? PUSHED : MAYBE, ...entries].join(' '));
    git.act('git.stash', what, { takesBack: true, stash: { verb: 'push', entries: [] } });
  } else {
    git.act(verb === 'branch' ? 'git.any-branch' : 'git.stash', what);
  }
};

/** Newest first, as earlier parts of the command line leave them. */
function entriesOf(git: Git): string[] {
  return (git.call.memo.get(MEMO) ?? git.ask('stash', 'list', '--format=%H') ?? '').split(/\s+/).filter(Boolean);
}

/** With nothing to stash, git makes no entry and still succeeds. */
function hasChanges(git: Git, paths: readonly string[], untracked: boolean): boolean {
  const absolute = paths.map((path) => git.call.resolve(path) ?? path);
  const flags = ['--porcelain', '--ignore-submodules', `--untracked-files=${untracked ? 'normal' : 'no'}`];
  return Boolean(git.ask('status', ...flags, '--', ...absolute));
}

/** The commits that `name` may mean, less what the command line itself has pushed. */
function take(git: Git, name: string, removes: boolean): string[] {
  const entries = entriesOf(git);
  const isOld = (entry: string) => entry !== PUSHED && entry !== MAYBE;
  const place = /^(?:(?:refs\/)?stash(?:@\{(\d+)\})?|(\d{1,6}))$/.exec(name);
  if (!place) {
    const commit = isKnown(name) ? git.ask('rev-parse', '--quiet', '--verify', '--end-of-options', name) : undefined;
    return entries.filter((entry) => isOld(entry) && (!isKnown(name) || entry === commit));
  }
  const at = Number(place[1] ?? place[2] ?? 0);
  const doubts = entries.slice(0, at + 1).filter((entry) => entry === MAYBE).length;
  // If a push made no entry, the one below goes instead, and is in doubt from then on.
  const rest = entries.toSpliced(at, 1).map((entry) => (doubts > 0 && entry === PUSHED ? MAYBE : entry));
  if (removes) git.call.memo.set(MEMO, rest.join(' '));
  return entries.slice(at, at + doubts + 1).filter(isOld);
}
