// What a command needs to know and was not given. Escape throws, and so ends the command.
import { CancellationError, type InputBoxOptions, type QuickPickItem, window } from 'vscode';
import type { Budget, Task } from '../mault/replies';
import { plain } from '../text';
import { nameOfTask, offersFor } from '../views/row';
import type { Target } from '../views/tree';

function given<Answer>(answer: Answer | undefined): Answer {
  if (answer === undefined) throw new CancellationError();
  return answer;
}

export async function pick<Value>(placeHolder: string, choices: (QuickPickItem & { value: Value })[]): Promise<Value> {
  const items = choices.map(({ label, description = '', detail, value }) => ({
    label: plain(label),
    description: plain(description),
    detail: detail && plain(detail),
    value,
  }));
  return given(await window.showQuickPick(items, { placeHolder, matchOnDescription: true })).value;
}

export async function askText(
  title: string,
  prompt: string,
  more: InputBoxOptions & { isNeeded?: boolean } = {},
): Promise<string> {
  const validateInput = (typed: string) => (more.isNeeded && typed.trim() === '' ? 'This one is needed.' : undefined);
  return given(
    await window.showInputBox({ title: plain(title), prompt, ignoreFocusOut: true, validateInput, ...more }),
  ).trim();
}

/** `blank` says what an empty answer means. */
export async function askBudget(title: string, blank: string, before: Budget = {}): Promise<Budget> {
  const validateInput = (typed: string) => (/^\s*\d{0,15}\s*$/.test(typed) ? undefined : 'A whole number, or nothing.');
  const ask = async (what: string, count: number | undefined) => {
    const typed = await askText(title, `The most ${what}; ${blank}`, { value: String(count ?? ''), validateInput });
    return typed === '' ? undefined : Number(typed);
  };
  return {
    files: await ask('files that it may change', before.files),
    loc: await ask('lines that it may add and remove', before.loc),
  };
}

export function budgetFlags(budget: Budget): string[] {
  return Object.entries(budget).flatMap(([limit, count]) => (count === undefined ? [] : `--${limit}=${count}`));
}

/** The row's task, or a choice among those that offer `command`. */
export async function taskOf({ project, task: id }: Target, command: string): Promise<Task> {
  const tasks = project.board?.tasks ?? [];
  const named = tasks.find((task) => task.id === id);
  if (named) return named;
  const fitting = tasks.filter((task) => offersFor(task).includes(command));
  if (id !== undefined || fitting.length === 0) throw new Error(`${project.name} has no task for that now.`);
  return pick(
    'Which task?',
    fitting.map((task) => ({ label: nameOfTask(task), description: task.state, value: task })),
  );
}
