// A task's diff in the editor's own diff view. mault names two git objects, and git gives each file of them.
import { commands, type TextDocumentContentProvider, Uri } from 'vscode';
import { runProgram } from '../mault/mault';
import * as replies from '../mault/replies';
import { showMessage } from '../messages';
import { plain } from '../text';
import { nameOfTask } from '../views/row';
import type { Target } from '../views/tree';
import { taskOf } from './input';

export const DIFF_SCHEME = 'mault-runtime';

export async function showDiff(target: Target): Promise<void> {
  const { project } = target;
  const task = await taskOf(target, 'showDiff');
  const { diff } = (await project.ask(replies.taskWithDiff, ['task', 'show', task.id, '--diff'])).reply;
  if (diff.changes.length === 0) return showMessage('info', `Task ${task.id} has changed nothing.`);
  const side = (object: string | undefined, path: string) =>
    Uri.from({ scheme: DIFF_SCHEME, authority: object, path: `/${path}`, query: project.repository.root });
  const files = diff.changes.map(({ path, from = path, kind }) => [
    side(diff.to, path),
    kind === 'create' ? undefined : side(diff.from, from),
    kind === 'delete' ? undefined : side(diff.to, path),
  ]);
  await commands.executeCommand('vscode.changes', plain(nameOfTask(task), 60), files);
}

/** `isOurs` says whether a folder is one of the workspace's, and so trusted. */
export function filesOfDiffs(isOurs: (root: string) => boolean): TextDocumentContentProvider {
  return {
    async provideTextDocumentContent({ authority, path, query: root }) {
      if (!/^[0-9a-f]+$/.test(authority) || !isOurs(root)) return undefined;
      const name = `${authority}:${path.slice(1)}`;
      const { ok, stdout } = await runProgram('git', ['cat-file', 'blob', name], root);
      if (!ok)
        return `(a submodule, or a file that git does not hold: ${(await runProgram('git', ['rev-parse', name], root)).stdout.trim()})\n`;
      return stdout.includes('\0') ? `(a binary file, as of ${authority.slice(0, 7)})\n` : stdout;
    },
  };
}
