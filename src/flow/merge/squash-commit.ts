// The one commit that a task becomes.

import { identityIn } from '../../git/identity';
import { git, tryGit } from '../../git/run';
import { harmless, harmlessLines } from '../../support/terminal';
import type { Candidate } from './candidate';

const KEPT_TRAILERS = '%(trailers:key=Signed-off-by,key=Co-authored-by,unfold)';

/** git log hands a message to the terminal as it is. */
export function squashMessage(
  root: string,
  { task, submitted, baseTip }: Candidate,
): { subject: string; body: string } {
  const range = [submitted.commit, `^${baseTip}`, '--'];
  const lines = git(root, ['log', '--reverse', '--no-show-signature', `--format=${KEPT_TRAILERS}`, ...range]).split(
    '\n',
  );
  const kept = new Map(lines.filter(Boolean).map((line) => [line.toLowerCase(), harmless(line)]));
  const trailers = [`Mault-Task: ${task.id}`, `Mault-Receipt: ${submitted.receipt}`, ...kept.values()];
  return { subject: harmless(task.title), body: `${harmlessLines(submitted.summary)}\n\n${trailers.join('\n')}` };
}

/** The worker stays the author. */
export function commitSquash(root: string, tree: string, candidate: Candidate): string {
  const { submitted, baseTip } = candidate;
  const author = git(root, ['log', '-1', '--no-show-signature', '--format=%an%x00%ae', submitted.commit]);
  const [name, email = ''] = author.split('\0');
  const env = { ...identityIn(root), ...(name ? { GIT_AUTHOR_NAME: name, GIT_AUTHOR_EMAIL: email } : {}) };
  const signing = tryGit(root, ['config', '--type=bool', 'commit.gpgSign']) === 'true' ? ['-S'] : [];
  const { subject, body } = squashMessage(root, candidate);
  return git(root, ['commit-tree', ...signing, '-p', baseTip, tree], { env, input: `${subject}\n\n${body}\n` });
}
