import type { Command } from 'commander';
import { MAX_STRIKES } from '../../../flow/queue/transitions';
import type { QueuedTask } from '../../../state/queue/record';
import { harmlessLines } from '../../../support/terminal';
import { plural } from '../../../support/text';
import { demand, noteMerge, noteStep } from '../../caller';
import { EXIT, note, printJson } from '../../output';
import { type JsonOption, parseId, queueHere, report } from './shared';

export function registerReviewing(task: Command): void {
  task
    .command('merge')
    .description('Check a submitted task on the merged result, and squash it; exits 1 unless it is merged')
    .argument('<id>', 'the task', parseId)
    .option('--json', 'print the task as JSON')
    .action(merge);
  task
    .command('reject')
    .description('Send a submitted task back')
    .argument('<id>', 'the task', parseId)
    .option('--reason <text>', 'what the worker must change')
    .option('--json', 'print the task as JSON')
    .action(reject);
}

async function merge(id: string, options: JsonOption): Promise<void> {
  demand('task.merge');
  const outcome = await queueHere().merge(id);
  const { task } = outcome;
  if (task.state === 'done' && task.merged) {
    const { commit, files, lines, checks } = task.merged;
    noteMerge(commit);
    const figures = `${plural(files, 'file')}, ${plural(lines, 'line')}, ${plural(checks.length, 'check')} passed`;
    return report(outcome, options, `Merged task ${id} into ${task.base} as ${commit.slice(0, 7)}: ${figures}.`);
  }
  noteStep(`sent task ${id} back`);
  process.exitCode = EXIT.failure;
  if (options.json) printJson(task);
  const failure = task.failures.at(-1);
  const lines = [`Task ${id} is not merged: ${failure?.reason}`, failure?.output, fateOf(task)];
  note(harmlessLines(lines.filter(Boolean).join('\n')));
}

async function reject(id: string, options: JsonOption & { reason?: string }): Promise<void> {
  demand('task.reject');
  const task = await queueHere().reject(id, options.reason);
  noteStep(`sent task ${id} back`);
  report({ task, notes: [] }, options, fateOf(task));
}

function fateOf({ id, state, strikes, failures }: QueuedTask): string {
  if (failures.at(-1)?.isExcused)
    return `Task ${id} is sent back to the workers. That is no fault of its own, and costs no strike.`;
  if (state === 'needs-fix') return `Task ${id} is sent back to the workers: failure ${strikes} of ${MAX_STRIKES}.`;
  return `Task ${id} has failed ${strikes} times. It is escalated to the supervisor, and its zone is free.`;
}
