import { type Command, Option } from 'commander';
import { idInTaskFile } from '../../../flow/queue/holders';
import { diffOfTask, patchOf } from '../../../flow/queue/task-diff';
import { TASK_STATES, type TaskState } from '../../../state/queue/record';
import { Problem } from '../../../support/problem';
import { harmlessLines } from '../../../support/terminal';
import { checkoutHere } from '../../checkout';
import { print, printJson } from '../../output';
import { type JsonOption, parseId, policyForQueue, queueHere } from './shared';
import { describeTask, listTasks } from './text';

export function registerLooking(task: Command): void {
  task
    .command('list')
    .description('List the tasks, and what each waits for')
    .addOption(new Option('--state <state...>', 'only those in these states').choices(TASK_STATES))
    .option('--json', 'print an array of tasks')
    .action(list);
  task
    .command('show')
    .description('Show one task, with all that it was sent back for')
    .argument('[id]', "the task; by default this checkout's", parseId)
    .option('--diff', 'also what it has changed so far, committed or not')
    .option('--json', 'print the task as JSON')
    .action(show);
}

async function list({ state, json }: JsonOption & { state?: TaskState[] }): Promise<void> {
  const history = state?.some((one) => one === 'done' || one === 'cancelled') ?? true;
  const tasks = (await queueHere().list({ history })).filter((task) => state?.includes(task.state) ?? true);
  if (json) printJson(tasks);
  else print(tasks.length > 0 ? listTasks(tasks) : 'No tasks. Add one with: mault task add --title T --zone G');
}

async function show(
  typed: string | undefined,
  { diff: withDiff, json }: JsonOption & { diff?: boolean },
): Promise<void> {
  const checkout = checkoutHere();
  const id = typed ?? idInTaskFile(checkout);
  if (id === undefined) throw new Problem('this checkout has no task', 'Name one: mault task show ID');
  const task = await queueHere().show(id);
  const diff = withDiff ? diffOfTask(checkout, policyForQueue(checkout), task) : undefined;
  if (json) return printJson({ ...task, diff });
  print(describeTask(task));
  if (diff)
    print(`\n${harmlessLines(patchOf(checkout, diff).replaceAll('\r\n', '\n')) || 'It has changed nothing yet.'}`);
}
