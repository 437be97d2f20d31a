import type { Command } from 'commander';
import type { Queue } from '../../../flow/queue/queue';
import { isFinished } from '../../../state/queue/record';
import { callingSession, demand } from '../../caller';
import { checkoutHere } from '../../checkout';
import { EXIT, note, print, printJson } from '../../output';
import { demandSupervisor, type JsonOption, parseId, queueHere, report } from './shared';
import { describeTask, listTasks } from './text';

const MOST_LISTED = 40;

export function registerWorking(task: Command): void {
  task
    .command('claim')
    .description('Take the next task into this worktree; exits 3 when there is none')
    .argument('[id]', 'this task and no other', parseId)
    .option('--json', 'print the task as JSON')
    .action(claim);
  task
    .command('release')
    .description('Give a claimed task back; its commits are kept')
    .argument('[id]', "the task; by default this worktree's", parseId)
    .option('--force', 'take it from a worker that may still be alive')
    .option('--json', 'print the task as JSON')
    .action(release);
  task
    .command('submit')
    .description('Hand the committed work in for review; needs a receipt for it')
    .argument('[id]', "the task; by default this worktree's", parseId)
    .option('--json', 'print the task as JSON')
    .action(submit);
}

async function claim(id: string | undefined, options: JsonOption): Promise<void> {
  demand('task.claim');
  const queue = queueHere();
  const outcome = await queue.claim(id);
  if (!outcome) return explainNothing(queue, id, options);
  const next = 'Commit your work, run mault receipt --summary "what you did", then mault task submit.';
  report(outcome, options, `${describeTask(outcome.task)}\n\n${next}`);
}

async function explainNothing(queue: Queue, id: string | undefined, { json }: JsonOption): Promise<void> {
  process.exitCode = EXIT.nothingToClaim;
  const waiting = (await queue.list({ history: false })).filter((task) =>
    id === undefined ? !isFinished(task) : task.id === id,
  );
  const headline = waiting.length > 0 ? 'Nothing to claim.' : 'Nothing to claim: no task is left.';
  const rest = waiting.length > MOST_LISTED ? `and ${waiting.length - MOST_LISTED} more: mault task list` : '';
  const text = [headline, listTasks(waiting.slice(0, MOST_LISTED)), rest].filter(Boolean).join('\n');
  if (json) printJson({ waiting });
  (json ? note : print)(text);
}

async function release(id: string | undefined, options: JsonOption & { force?: boolean }): Promise<void> {
  demand('task.claim');
  if (options.force) demandSupervisor("take another worker's claim");
  const { gitDir, commonDir } = checkoutHere();
  // A person who names a task from the main checkout means someone else's.
  const force = options.force || (gitDir === commonDir && !callingSession());
  const outcome = await queueHere().release(id, { force });
  report(outcome, options, `Released task ${outcome.task.id}. Its commits stay on ${outcome.task.branch}.`);
}

async function submit(id: string | undefined, options: JsonOption): Promise<void> {
  demand('task.submit');
  const outcome = await queueHere().submit(id);
  const { task } = outcome;
  const where = task.pull === undefined ? '' : ` in pull request #${task.pull}`;
  report(outcome, options, `Task ${task.id} is ready for review${where}. Your work on it is done: stop here.`);
}
