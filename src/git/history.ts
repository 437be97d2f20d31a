import { commitOf } from './base';
import { git, tryGit } from './run';

export interface Commit {
  commit: string;
  time: string;
  subject: string;
}

/** The commits of `base` here and on the remote, whichever exist. */
export function baseTips(root: string, base: string, remote: string): string[] {
  return [base, `${remote}/${base}`].flatMap((name) => commitOf(root, name) ?? []);
}

export function reachableFrom(root: string, tips: readonly string[]): Set<string> {
  return new Set(tips.length === 0 ? [] : git(root, ['rev-list', ...tips]).split('\n'));
}

/** What was committed or merged onto the branches themselves after `oldest`, newest first. */
export function commitsAfter(root: string, oldest: string, tips: readonly string[]): Commit[] {
  const lines = git(root, [
    'log',
    '--first-parent',
    '--no-show-signature',
    '--format=%H %cI %s',
    ...tips,
    `^${oldest}`,
    '--',
  ]);
  return lines.split('\n').flatMap((line) => {
    const [, commit, time = '', subject = ''] = /^(\w+) (\S+) (.*)$/s.exec(line) ?? [];
    return commit ? { commit, time, subject } : [];
  });
}

export function treeOf(root: string, commit: string): string | undefined {
  return tryGit(root, ['rev-parse', '--quiet', '--verify', '--end-of-options', `${commit}^{tree}`]);
}

/** Whether `commit` is in the history of one of `revisions`. Those that no longer exist are passed over. */
export function isContained(root: string, commit: string, revisions: readonly string[]): boolean {
  const input = [commit, ...revisions.map((revision) => `^${revision}`), ''].join('\n');
  return git(root, ['rev-list', '--max-count=1', '--ignore-missing', '--stdin'], { input }) === '';
}

export function commitMessage(root: string, commit: string): string {
  return git(root, ['log', '-1', '--no-show-signature', '--format=%B', commit, '--']);
}

/** Where HEAD was before the run of plain commits that led to it, going back no further than `start`. */
export function beforeOwnCommits(root: string, head: string, start: string): string {
  const moves = (tryGit(root, ['reflog', '-n', '500', '--format=%H %gs']) ?? '').split('\n');
  const commitOf = (move = '') => move.split(' ')[0] || head;
  const first = moves.find((move, at) => {
    const isOwn = /^\w+ (commit( \(amend\))?|revert):/.test(move) || commitOf(move) === commitOf(moves[at + 1] ?? '-');
    return commitOf(move) === start || !isOwn;
  });
  return commitOf(first ?? moves.at(-1));
}

export function isAncestor(root: string, commit: string, of: string): boolean {
  return tryGit(root, ['merge-base', '--is-ancestor', commit, of]) !== undefined;
}
