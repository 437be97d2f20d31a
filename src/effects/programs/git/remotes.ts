// Subcommands that talk to another repository.
import { nameOf } from '../../../support/paths';
import { type Options, parseOptions } from '../../options';
import { isKnown } from '../program';
import type { Git, Subcommand } from './invocation';

const PUSH_OPTIONS = `f|force force-with-lease=? force-if-includes d|delete all|branches mirror prune tags follow-tags
  n|dry-run u|set-upstream o|push-option= repo= receive-pack|exec= no-verify no-verbose recurse-submodules= signed=?`;

function push(git: Git, args: readonly string[]): void {
  const options = parseOptions(args, PUSH_OPTIONS);
  if (options.has('dry-run')) return;
  const [remote = 'origin', ...typed] = options.operands;
  const refspecs = typed.length > 0 || options.has('tags', 'all', 'mirror') ? typed : impliedRefspecs(git, remote);
  for (const refspec of refspecs) pushRefspec(git, refspec, options);
  const wholesale = ['all', 'mirror', 'prune'].find((name) => options.has(name));
  if (wholesale) git.act('git.any-branch', `push every branch with --${wholesale}`);
  if (options.has('tags')) git.act('git.tag', 'push tags');
  git.noteSkippedHooks(options);
}

function impliedRefspecs(git: Git, remote: string): string[] {
  const configured = git.rareSetting(`remote.${remote}.push`, 'push *=');
  if (configured !== undefined) return [configured];
  return git.rareSetting('push.default', 'matching') === 'matching' ||
    git.rareSetting(`remote.${remote}.mirror`, 'mirror') === 'true'
    ? [':']
    : ['HEAD'];
}

function pushRefspec(git: Git, refspec: string, options: Options): void {
  const [source = '', typedTarget] = refspec.replace(/^\+/, '').split(':');
  const target = typedTarget || defaultTarget(git, source);
  if (refspec.replace(/^\+/, '') === ':' || target.includes('*'))
    return git.act('git.any-branch', `push every branch with ${refspec}`);
  if (target.startsWith('refs/tags/')) return git.act('git.tag', `push ${target}`);
  const { branch } = git.named(target);
  git.act('git.push', `push ${branch?.name}`, { branch });
  if (source === '' || options.has('delete')) {
    git.act('git.force-push', `delete ${branch?.name} from the remote`, {
      safer: 'leave the branch: the merge tidies it away.',
    });
  } else if (refspec.startsWith('+') || options.has('force')) {
    git.act('git.force-push', 'push by force without a lease');
  }
}

/** Where `git push origin feat` lands: on that name, unless git is set to push to the upstream. */
function defaultTarget(git: Git, source: string): string {
  const name = source === 'HEAD' || source === '@' ? (git.branch ?? 'a detached HEAD') : source;
  const toUpstream = /^(upstream|tracking)$/.test(git.rareSetting('push.default', 'upstream|tracking') ?? '');
  return (toUpstream && git.setting(`branch.${name}.merge`)) || name;
}

/** Fetching changes nobody's work, unless a refspec names a local branch to move. */
export function fetchRefspecs(git: Git, options: Options): void {
  const [remote, ...refspecs] = options.operands;
  for (const refspec of options.has('dry-run') ? [] : refspecs) {
    const [source = '', target] = refspec.split(':');
    if (!target || /^refs\/(?!heads\/|\*)/.test(target)) continue;
    const { branch } = git.named(target);
    const catchesUp = remote !== '.' && !options.has('force') && git.named(source).branch?.name === branch?.name;
    const name = branch?.name ?? target;
    const isNew = isKnown(target) && !target.includes('*') && git.has('HEAD') && !git.has(`refs/heads/${name}`);
    if (isNew) git.call.memo.set(`git.fetched ${name}`, '');
    git.act(catchesUp && !target.includes('*') ? 'git.fast-forward' : 'git.branch', `move ${target} with git fetch`, {
      branch,
      losesNothing: isOnlyFetched(git, name) || undefined,
    });
  }
}

/** A branch that a fetch has made and nothing else has moved holds no work. */
export function isOnlyFetched(git: Git, name: string): boolean {
  if (git.call.memo.has(`git.fetched ${name}`)) return true;
  const moves = git.ask('reflog', 'show', '--format=%gs', `refs/heads/${name}`, '--');
  return Boolean(moves?.split('\n').every((move) => move.startsWith('fetch ')));
}

export function cloneInto({ call }: Pick<Git, 'call'>, [source, folder]: readonly string[]): void {
  if (source === undefined) return;
  call.write(folder ?? nameOf(source.replace(/(\.git)?\/*$/, '').replace(':', '/')), { extent: 'tree' });
}

export const REMOTE_COMMANDS: Record<string, Subcommand> = {
  push,
  fetch: (git, args) =>
    fetchRefspecs(
      git,
      parseOptions(args, 'f|force depth= deepen= j|jobs= refmap= upload-pack= o|server-option= dry-run'),
    ),
  'http-push': (git) => git.act('git.any-branch', 'push with git http-push'),
  credential: (git) => git.act('github.admin', 'handle stored passwords with git credential'),
  'send-pack': (git) => git.act('git.any-branch', 'push with git send-pack'),
  subtree: (git, args) => git.act(args.includes('push') ? 'git.any-branch' : 'git.integrate', 'use git subtree'),
  clone: (git, args) => {
    const spec =
      'b|branch= o|origin= c|config= u|upload-pack= depth= filter= j|jobs= reference= template= shallow-since= separate-git-dir=';
    cloneInto(git, parseOptions(args, spec).operands);
  },
  remote: (git, args) => {
    const [verb] = parseOptions(args, '').operands;
    if (verb && !['show', 'get-url', 'update', 'prune'].includes(verb))
      git.act('git.config', `change a remote with git remote ${verb}`);
  },
};
