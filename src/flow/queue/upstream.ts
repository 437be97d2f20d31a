// The local queue builds on the local base, which may have fallen behind the branch that it tracks.
import { baseBranch, commitOf } from '../../git/base';
import { isAncestor } from '../../git/history';
import { askRemote } from '../../git/remote';
import { tryGit } from '../../git/run';
import type { Policy } from '../../policy/policy';
import { plural, shellQuote } from '../../support/text';

/** What to tell a person, if it has. `asksRemote` also looks past the last fetch, where the remote answers at once. */
export function behindUpstream(root: string, policy: Policy, { asksRemote = false } = {}): string[] {
  const base = policy.queue.backend === 'local' ? baseBranch(root, policy) : undefined;
  const tip = base && commitOf(root, `refs/heads/${base}`);
  if (!base || !tip) return [];
  const format = '--format=%(upstream:remotename)%00%(upstream:remoteref)%00%(upstream)';
  const tracked = tryGit(root, ['for-each-ref', format, `refs/heads/${base}`])?.split('\0') ?? [];
  const remote = tracked[0] || policy.queue.remote;
  const [ref, known] = [tracked[1] || `refs/heads/${base}`, tracked[2] || `refs/remotes/${remote}/${base}`];
  const isAtTip = (commitOf(root, known) ?? tip) === tip;
  const count = isAtTip ? 0 : Number(tryGit(root, ['rev-list', '--count', `${tip}..${known}`, '--']) ?? 0);
  const newest = count === 0 && asksRemote ? askRemote(root, remote, ['--', remote, ref])?.split('\t')[0] : undefined;
  if (count === 0 && (!newest || isAncestor(root, newest, tip))) return [];
  const name = ref.replace('refs/heads/', '');
  const lag = count > 0 ? `${plural(count, 'commit')} behind` : 'behind';
  return [
    `${base} is ${lag} ${remote}/${name}, and tasks start from and merge into the local ${base}. To catch up, a person runs on it: git pull ${shellQuote(remote)} ${shellQuote(name)}`,
  ];
}
