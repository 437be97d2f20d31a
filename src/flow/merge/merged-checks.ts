// The checks on a merged result, and whose fault it is when they fail: what fails on the base alone is not the task's.
import type { Checkout } from '../../git/layout';
import { git } from '../../git/run';
import { noteMergeStep } from '../../state/merge-steps';
import { POLICY_FILE } from '../../state/places';
import type { Evidence } from '../../state/queue/record';
import { isProblem, Problem } from '../../support/problem';
import { type CheckRun, failureOf, runChecks } from '../checks/run-checks';
import { type Context, update } from '../queue/context';
import type { NewFailure } from '../queue/transitions';
import { disposableAt } from '../worktree/disposable';
import { prepareWorktree } from '../worktree/prepare';
import type { Candidate } from './candidate';

const NOT_FOUND = 127;

/** The policy's checks and the task's: a task can add to what a merge needs, but not take from it. */
export async function checkMerged(
  context: Context,
  worktree: Checkout,
  candidate: Candidate,
): Promise<NewFailure | Evidence['checks']> {
  const { policy } = context;
  const commands = [...new Set([...policy.checks, ...(candidate.task.checks ?? [])])];
  if (commands.length === 0) return [];
  const unready = await prepareMerged(context, worktree, candidate);
  if (unready) {
    const [fact, ...output] = unready.message.split('\n');
    return { kind: 'checks', reason: `${fact} on the merged result`, output: output.join('\n') };
  }
  noteMergeStep(worktree, candidate.task.id, `running the checks: ${commands.join('; ')}`);
  const runs = await runChecks(worktree, commands, { policy });
  const failed = runs.filter(({ exitCode }) => exitCode !== 0);
  if (failed.length === 0) return runs.map(({ command, exitCode, durationMs }) => ({ command, exitCode, durationMs }));
  const own = await ownFailures(context, candidate, failed);
  if (own.length === 0) throw await waitForBase(context, candidate, describe(failed, context));
  const output = describe(own, context);
  return { kind: 'checks', reason: `${output.split('\n')[0]} on the merged result`, output };
}

/** A registry can fail once. Set-up is the task's fault only if it passes on the base, between two failures with the task. */
async function prepareMerged(context: Context, worktree: Checkout, candidate: Candidate): Promise<Problem | undefined> {
  const merged = git(worktree.root, ['rev-parse', 'HEAD']);
  if (!(await prepare(context, worktree, candidate))) return undefined;
  await returnToBase(context, candidate);
  return prepare(context, await disposableAt(context.checkout, context.policy, 'merge', merged), candidate);
}

async function prepare({ policy }: Context, worktree: Checkout, { task }: Candidate): Promise<Problem | undefined> {
  const say = (text: string) => noteMergeStep(worktree, task.id, text);
  try {
    await prepareWorktree(worktree, { policy, zone: task.zone, isUntouched: true, isDisposable: true, say });
    return undefined;
  } catch (error) {
    if (isProblem(error)) return error;
    throw error;
  }
}

/** Throws if the base cannot be prepared either, as without a network. */
async function returnToBase(context: Context, candidate: Candidate): Promise<Checkout> {
  const worktree = await disposableAt(context.checkout, context.policy, 'merge', candidate.baseTip);
  const unready = await prepare(context, worktree, candidate);
  if (!unready) return worktree;
  const [fact, ...output] = unready.message.split('\n');
  const message = [`${fact} on ${candidate.base} itself`, ...output].join('\n');
  throw new Problem(message, `${unready.cure} The task is still ready.`);
}

/** A task's own check is meant to fail without the work, so only a program that is missing excuses it. */
async function ownFailures(context: Context, candidate: Candidate, failed: readonly CheckRun[]): Promise<CheckRun[]> {
  const { policy } = context;
  const isShared = ({ command }: CheckRun) => policy.checks.includes(command);
  const doubtful = failed.filter((run) => isShared(run) || run.exitCode === NOT_FOUND);
  if (doubtful.length === 0) return [...failed];
  const commands = doubtful.map(({ command }) => command);
  noteMergeStep(context.checkout, candidate.task.id, `a check failed; trying it on ${candidate.base} alone`);
  const onBase = await runChecks(await returnToBase(context, candidate), commands, { policy });
  const excused = onBase.filter((run) => (isShared(run) ? run.exitCode !== 0 : run.exitCode === NOT_FOUND));
  return failed.filter(({ command }) => !excused.some((run) => run.command === command));
}

function describe(failed: readonly CheckRun[], { policy }: Context): string {
  const lacksSetup = !policy.worktrees.setup && failed.some(({ exitCode }) => exitCode === NOT_FOUND);
  const hint = `The checks run in a worktree of their own. If they need packages, set worktrees.setup in ${POLICY_FILE}.`;
  return [...failed.flatMap((run) => failureOf(run) ?? []), ...(lacksSetup ? [hint] : [])].join('\n\n');
}

/** Noted in the task, so that a run does not try it again before the base has moved. */
async function waitForBase(context: Context, { task, base, baseTip }: Candidate, failures: string): Promise<Problem> {
  const [fact = '', ...output] = failures.split('\n');
  const reason = `${fact}, and fails on ${base} without this task too`;
  await update(context, task.id, () => ({ redBase: { commit: baseTip, reason } }));
  const cure = `That is no fault of task ${task.id}, which is still ready. Do not send it back: merge it once ${base} is mended, by a task or by a person.`;
  return new Problem([reason, ...output].join('\n'), cure);
}
