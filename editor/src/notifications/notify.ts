import type { Disposable } from 'vscode';
import { runCommand, showMessage } from '../messages';
import type { Project } from '../projects/project';
import type { Projects } from '../projects/projects';
import { setting } from '../settings';
import { News, type Notice } from './news';

export function notify(projects: Projects): Disposable {
  const news = new Map<string, News>();
  return projects.onBoard((project) => {
    const { repository, board, name } = project;
    if (!board) return;
    const own = news.get(repository.main) ?? new News();
    news.set(repository.main, own);
    const notices = own.of(board);
    if (!setting('notifications')) return;
    for (const { isWarning, text, buttons } of notices)
      showMessage(
        isWarning ? 'warning' : 'info',
        projects.all.length > 1 ? `${name}: ${text}` : text,
        handlersOf(buttons, project),
      );
  });
}

export function handlersOf(buttons: Notice['buttons'], project: Project): Record<string, () => unknown> {
  return Object.fromEntries(
    buttons.map(({ title, command, subject }) => [
      title,
      () => runCommand(command, subject && { ...subject, project }),
    ]),
  );
}
