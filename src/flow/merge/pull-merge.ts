// GitHub's part in mault task merge.
import type { Evidence } from '../../state/queue/record';
import { Problem } from '../../support/problem';
import type { GitHub } from '../queue/github/api';
import { checksOn, notGreen } from '../queue/github/checks';
import { closePull, readPull, squashPull } from '../queue/github/pulls';
import type { Setback } from '../queue/transitions';
import { squashMessage } from './squash-commit';
import type { Candidate } from './trial';

/** Checks that fail are the task's failure. Checks that are pending or absent are not, and are thrown. */
export async function vetPull(github: GitHub, candidate: Candidate): Promise<Setback | Pick<Evidence, 'remoteChecks'>> {
  const { task, submitted, base } = candidate;
  if (task.fault) throw new Problem(`task ${task.id} waits: ${task.fault}`, 'Correct its issue. It is still ready.');
  const pull = await readPull(github, pullOf(candidate));
  if (pull.head.sha !== submitted.commit) {
    const reason = `pull request #${pull.number} has moved on from the commit that was submitted`;
    return { kind: 'rejected', reason, output: `No receipt covers ${pull.head.sha}. Make one, and submit again.` };
  }
  if (pull.base.ref !== base) {
    const cure = `Point it back: gh pr edit ${pull.number} --base ${base}`;
    throw new Problem(`pull request #${pull.number} would merge into ${pull.base.ref}, not ${base}`, cure);
  }
  const checks = await checksOn(github, submitted.commit);
  const fault = notGreen(checks, submitted.commit);
  if (!fault) return { remoteChecks: checks.map(({ name, result }) => ({ name, result })) };
  if (fault.kind === 'failing') return { kind: 'checks', reason: fault.fact, output: fault.details };
  const step = fault.kind === 'pending' ? 'Wait for them' : 'Have a check run on pull requests';
  throw new Problem(fault.fact, `${step}, then run mault task merge ${task.id} again. The task is still ready.`);
}

export async function mergePull(root: string, github: GitHub, candidate: Candidate, tested: string): Promise<string> {
  const { submitted, baseTip } = candidate;
  if (tested !== baseTip)
    return squashPull(github, pullOf(candidate), submitted.commit, squashMessage(root, candidate));
  // The base has all of it already.
  await closePull(github, pullOf(candidate));
  return baseTip;
}

function pullOf({ task }: Candidate): number {
  if (task.pull !== undefined) return task.pull;
  throw new Problem(`task ${task.id} has no pull request`, `Send it back: mault task reject ${task.id}`);
}
