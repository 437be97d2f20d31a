// Values are joined to their flags with =, so that one which starts with a hyphen is no flag.
import * as replies from '../mault/replies';
import { confirm, log, showFailure, showMessage, withProgress } from '../messages';
import { nextStep } from '../notifications/news';
import { handlersOf } from '../notifications/notify';
import type { Target } from '../views/tree';
import { askBudget, askText, budgetFlags, taskOf } from './input';

interface Draft {
  title?: string;
  zone?: string;
  body?: string;
  budget?: replies.Budget;
}

export async function addTask(target: Target, draft: Draft = { zone: target.file }): Promise<void> {
  const ask = (prompt: string, value: string | undefined, more = {}) =>
    askText('Add a task', prompt, { value, ...more });
  const title = await ask('What is to be done, in a line', draft.title, { isNeeded: true });
  const zone = await ask('Its zone: the paths that it may change, with commas between; ! subtracts', draft.zone, {
    isNeeded: true,
    placeHolder: 'src/cart, test/cart',
  });
  const body = await ask('More for the worker to read; may be empty', draft.body);
  const budget = await askBudget('Add a task', 'empty for no limit', draft.budget);
  const flags = [`--title=${title}`, `--zone=${zone}`, `--body=${body}`, ...budgetFlags(budget)];
  try {
    await target.project.change(replies.task, ['task', 'add', ...flags]);
  } catch (error) {
    showFailure(error, { 'Correct it': () => addTask(target, { title, zone, body, budget }) });
  }
}

export async function merge(target: Target): Promise<void> {
  const { project } = target;
  const { id } = await taskOf(target, 'merge');
  const { reply, notes } = await withProgress(`Checking and merging task ${id}`, () =>
    project.change(replies.task, ['task', 'merge', id]),
  );
  if (reply.state !== 'done' || !reply.merged) throw new Error(notes);
  if (notes) log(notes);
  const text = `Merged task ${id} into ${reply.base} as ${reply.merged.commit.slice(0, 7)}. ${notes}`;
  showMessage('info', text, project.board && handlersOf(nextStep(project.board), project));
}

export async function sendBack(target: Target): Promise<void> {
  const { id } = await taskOf(target, 'sendBack');
  const reason = await askText(`Send task ${id} back`, 'What the worker must change', { isNeeded: true });
  await target.project.change(replies.task, ['task', 'reject', id, `--reason=${reason}`]);
}

export async function reopen(target: Target): Promise<void> {
  await target.project.change(replies.task, ['task', 'edit', (await taskOf(target, 'reopen')).id, '--reopen']);
}

export async function cancel(target: Target): Promise<void> {
  const { id, title } = await taskOf(target, 'cancel');
  if (await confirm(`Give task ${id} up?`, title, 'Give it up'))
    await target.project.change(replies.task, ['task', 'edit', id, '--cancel']);
}
