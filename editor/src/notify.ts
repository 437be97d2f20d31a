import type { Disposable } from 'vscode';
import { News, type Tiding } from './news';
import type { Project } from './projects/project';
import type { Projects } from './projects/projects';
import { setting } from './settings';
import { perform, tell } from './tell';

export function notify(projects: Projects): Disposable {
  const news = new Map<string, News>();
  return projects.onBoard((project) => {
    const { place, board, name } = project;
    if (!board) return;
    const own = news.get(place.main) ?? new News();
    news.set(place.main, own);
    const tidings = own.of(board);
    if (!setting('notifications')) return;
    for (const { isTrouble, text, buttons } of tidings)
      tell(
        isTrouble ? 'warning' : 'info',
        projects.all.length > 1 ? `${name}: ${text}` : text,
        pressable(buttons, project),
      );
  });
}

export function pressable(buttons: Tiding['buttons'], project: Project): Record<string, () => unknown> {
  return Object.fromEntries(
    buttons.map(({ title, command, subject }) => [title, () => perform(command, subject && { ...subject, project })]),
  );
}
