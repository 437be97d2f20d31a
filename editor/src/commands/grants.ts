// Saying yes to an agent: more files, a larger budget, the end of a hold.
import * as replies from '../mault/replies';
import { confirm, runCommand, showMessage } from '../messages';
import { asGlob } from '../text';
import type { Target } from '../views/tree';
import { askBudget, askText, budgetFlags, pick, taskOf } from './input';

/** A row without a task of the queue is that of an ordinary session with a zone. */
function isSolo({ task, worktree }: Target): boolean {
  return task === undefined && worktree !== undefined;
}

export async function grant(target: Target): Promise<void> {
  const { project, session, worktree, file } = target;
  const task = isSolo(target) ? undefined : await taskOf(target, 'grant');
  const strays = project.board?.holds.find((hold) => hold.session === session && hold.kind === 'stray')?.paths ?? [];
  const title = task ? `Grant files to task ${task.id}` : 'Grant files to the session';
  const prompt = 'Paths or globs from the root, with commas between';
  const paths = file ?? (await askText(title, prompt, { value: strays.map(asGlob).join(', '), isNeeded: true }));
  if (!task) return void (await project.change(replies.zone, ['zone', '--add', '--', paths], worktree));
  const { reply } = await project.change(replies.task, ['task', 'edit', task.id, `--add-zone=${paths}`]);
  const reopen = { Reopen: () => runCommand('reopen', { project, task: task.id }) };
  showMessage(
    'info',
    `The zone of task ${task.id} is now ${reply.zone.join(', ')}`,
    reply.state === 'escalated' ? reopen : {},
  );
}

export async function setBudget(target: Target): Promise<void> {
  const { project, session, worktree } = target;
  const task = isSolo(target) ? undefined : await taskOf(target, 'setBudget');
  const before = task ?? project.board?.agents.find((agent) => agent.session === session)?.task;
  const title = task ? `The budget of task ${task.id}` : 'The budget of the session';
  const flags = budgetFlags(await askBudget(title, 'empty to leave it', before?.budget));
  if (flags.length === 0) return;
  if (task) await project.change(replies.task, ['task', 'edit', task.id, ...flags]);
  else await project.change(replies.zone, ['zone', ...flags], worktree);
}

export async function resume({ project, session }: Target): Promise<void> {
  const holds =
    project.board?.holds.filter((hold) => hold.kind !== 'budget' && (!session || hold.session === session)) ?? [];
  const choices = holds.map((hold) => ({ label: hold.session ?? '', description: hold.text, value: hold }));
  const hold = holds.length > 1 ? await pick('Which session?', choices) : holds[0];
  if (!hold?.session) return showMessage('info', 'No session is held for tampering or a stray change.');
  const [accept, restore] = ['Resume', 'Restore the task file and resume'];
  const detail = `That accepts what it changed, as it is now: ${hold.paths.join(', ')}`;
  const choice = await confirm(
    `Let ${hold.session} go on?`,
    detail,
    accept,
    ...(hold.kind === 'tamper' ? [restore] : []),
  );
  if (!choice) return;
  await project.change(replies.lifted, [
    'resume',
    ...(choice === restore ? ['--restore-task'] : []),
    '--',
    hold.session,
  ]);
}
