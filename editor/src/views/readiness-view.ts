import { type Disposable, window, workspace } from 'vscode';
import * as replies from '../mault/replies';
import type { Projects } from '../projects/projects';
import { readinessRows } from './readiness';
import { Tree } from './tree';

const SETTLE_MS = 1500;

/** The editor asks for a tree's rows only while it shows them, so a view that is shut costs nothing. */
export function showReadiness(projects: Projects): Disposable[] {
  const tree = new Tree('readiness', projects, async (project) => {
    const { reply } = await project.ask(replies.readiness, ['ready']);
    tree.view.description = projects.all.length === 1 ? `level ${reply.level}, ${reply.levelName}` : undefined;
    return readinessRows(reply);
  });
  let timer: NodeJS.Timeout | undefined;
  const soon = () => {
    clearTimeout(timer);
    timer = setTimeout(() => tree.redraw(), SETTLE_MS);
  };
  let merged = 0;
  return [
    tree.view,
    projects.onList(() => tree.redraw()),
    projects.onBoard(() => {
      const before = merged;
      merged = projects.all.flatMap(({ board }) => board?.tasks ?? []).filter(({ state }) => state === 'done').length;
      if (merged !== before) soon();
    }),
    workspace.onDidSaveTextDocument(soon),
    workspace.onDidCreateFiles(soon),
    workspace.onDidDeleteFiles(soon),
    workspace.onDidRenameFiles(soon),
    // An assistant may have completed a step meanwhile.
    window.onDidEndTerminalShellExecution(soon),
    tree.view.onDidChangeVisibility(({ visible }) => visible || soon()),
    { dispose: () => clearTimeout(timer) },
  ];
}
