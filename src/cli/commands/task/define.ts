import { type Command, Option } from 'commander';
import type { Queue, TaskEdit } from '../../../flow/queue/queue';
import { fromRoot, notesOnMissing } from '../../../orders/typed-paths';
import { takenAway } from '../../../policy/wish';
import type { QueuedTask } from '../../../state/queue/record';
import { Problem } from '../../../support/problem';
import { harmless } from '../../../support/terminal';
import { demand, noteStep } from '../../caller';
import { checkoutHere } from '../../checkout';
import { countFrom } from '../../option-values';
import { note } from '../../output';
import { demandSupervisor, isReferredToCaller, type JsonOption, parseId, queueHere, report } from './shared';

interface Fields extends JsonOption {
  title?: string;
  zone?: string[];
  body?: string;
  files?: number;
  loc?: number;
  seq?: number;
  /** False for --no-after. */
  after?: string[] | false;
  check?: string[] | false;
}

interface AddOptions extends Fields {
  title: string;
  zone: string[];
  key?: string;
}

interface EditOptions extends Fields {
  addZone?: string[];
  adopt?: boolean;
  reopen?: boolean;
  cancel?: boolean;
}

export function registerDefining(task: Command): void {
  withFields(task.command('add').description('Add a task'), true)
    .option('--key <text>', 'add nothing if a task has this key, and print that one')
    .option('--json', 'print the task as JSON')
    .action(add);
  withFields(task.command('edit').description('Change a task; a list that is given replaces the old one'), false)
    .argument('<id>', 'the task', parseId)
    .addOption(new Option('--add-zone <glob...>', 'grant these paths beside those that it has').conflicts('zone'))
    .option('--no-after', 'wait for no named task')
    .option('--no-check', "use the policy's checks")
    .option('--adopt', 'take on a task whose issue was written by someone who may not push')
    .option('--reopen', 'put an escalated or cancelled task back in the queue')
    .addOption(new Option('--cancel', 'give the task up; nothing waits for it any more').conflicts('reopen'))
    .option('--json', 'print the task as JSON')
    .action(edit);
}

function withFields(command: Command, isNew: boolean): Command {
  const another = (check: string, earlier: Fields['check']) => [...(earlier || []), check];
  return command
    .addOption(new Option('--title <text>', 'what is to be done, in a line').makeOptionMandatory(isNew))
    .addOption(new Option('--zone <glob...>', 'the paths that it may change; ! subtracts').makeOptionMandatory(isNew))
    .option('--body <text>', 'the description that the worker reads')
    .option('--files <n>', 'the most files that it may change', countFrom(0))
    .option('--loc <n>', 'the most lines that it may add and remove', countFrom(0))
    .option('--seq <n>', 'its sequence, which waits for all lower ones', countFrom(0))
    .option('--after <id...>', 'tasks that must be done first')
    .option('--check <command>', 'a command that its receipt and merge need to pass; repeat for more', another);
}

function editOf({ title, zone, body, files, loc, seq, after, check }: Fields): TaskEdit {
  const ids = after === undefined ? undefined : (after || []).flatMap((typed) => typed.split(/[\s,]+/));
  const budget = files === undefined && loc === undefined ? undefined : { files, loc };
  return {
    title,
    zone,
    body,
    budget,
    seq,
    after: ids?.filter(Boolean).map(parseId),
    checks: check === false ? [] : check,
  };
}

function zoneFromHere(typed: string[]): string[] {
  const { root } = checkoutHere();
  const { globs, notes } = fromRoot(typed, { root, folder: process.cwd(), prefer: 'root' });
  for (const line of [...notes, ...notesOnMissing(root, globs)]) note(harmless(line));
  return globs;
}

async function add(options: AddOptions): Promise<void> {
  demand('task.add');
  const [{ title, key }, zone] = [options, zoneFromHere(options.zone)];
  const { task, added } = await queueHere().add({ ...editOf(options), title, zone, key });
  if (added) noteStep(`added task ${task.id}`);
  const news = added ? `Added task ${task.id}` : `Task ${task.id} has that key already, and is ${task.state}`;
  report({ task, notes: [] }, options, `${news}: ${harmless(task.title)}`);
}

async function edit(id: string, options: EditOptions): Promise<void> {
  demand('task.add');
  if (options.cancel || (options.reopen && !isReferredToCaller(id))) demandSupervisor('reopen or cancel a task');
  if (options.adopt) demandSupervisor('adopt a task');
  const queue = queueHere();
  const before = options.zone ? (await queue.show(id)).zone : [];
  const [zone, addZone] = [options.zone, options.addZone].map((typed) => typed && zoneFromHere(typed));
  const task = await apply(queue, id, { ...options, zone, addZone });
  if (!task) throw new Problem('nothing to change was given', 'See what can be changed: mault task edit --help');
  noteStep(`edited task ${id}`);
  const lost = takenAway(before, task.zone);
  const lines = [
    `Task ${id} is changed, and is ${task.state}.`,
    options.zone || options.addZone ? `Its zone is ${task.zone.join(', ')}` : [],
    lost.length > 0 ? `Taken away: ${lost.join(', ')}. To add to a zone instead, use --add-zone.` : [],
    options.addZone && task.state === 'escalated' ? `To put it back in the queue: mault task edit ${id} --reopen` : [],
  ].flat();
  report({ task, notes: options.json ? lines.slice(1) : [] }, options, lines.join('\n'));
}

async function apply(queue: Queue, id: string, options: EditOptions): Promise<QueuedTask | undefined> {
  const { budget, ...rest } = editOf(options);
  const adopted = options.adopt ? await queue.adopt(id) : undefined;
  const granted = options.addZone && (await queue.grant(id, { zone: options.addZone, budget }));
  const changes = granted ? rest : { ...rest, budget };
  // Edited before it is reopened, so that no worker can claim it as it was.
  const edited = Object.values(changes).some((value) => value !== undefined) ? await queue.edit(id, changes) : granted;
  if (options.reopen) return queue.reopen(id);
  return options.cancel ? queue.cancel(id) : (edited ?? adopted);
}
