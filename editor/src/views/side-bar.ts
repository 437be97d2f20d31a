import { commands, type Disposable } from 'vscode';
import type { Board } from '../mault/replies';
import type { Project } from '../projects/project';
import type { Projects } from '../projects/projects';
import { PREFIX } from '../settings';
import { agentRows } from './agents';
import { blockerRows } from './holds';
import { queueRows } from './queue';
import { roleRows } from './roles';
import type { Row } from './row';
import { Tree } from './tree';

/** The views of the board. */
export function showBoard(projects: Projects): Disposable[] {
  const rowsBy = (build: (board: Board, main: string) => Row[]) => (project: Project) =>
    project.board ? build(project.board, project.repository.main) : [];
  const roles = new Tree('roles', projects, (project) => {
    if (project.fault) throw new Error(project.fault);
    return project.board ? roleRows(project.board) : [{ id: 'wait', label: 'Reading…', icon: 'loading~spin' }];
  });
  const others = Object.entries({ holds: blockerRows, agents: agentRows, queue: queueRows });
  const trees = [roles, ...others.map(([name, build]) => new Tree(name, projects, rowsBy(build)))];
  let drawn = '';
  const redraw = () => {
    const blockers = projects.all.flatMap(rowsBy(blockerRows)).length;
    roles.view.badge = blockers > 0 ? { value: blockers, tooltip: 'Holds and escalations' } : undefined;
    void commands.executeCommand('setContext', `${PREFIX}.hasBlockers`, blockers > 0);
    for (const tree of trees) tree.redraw();
  };
  return [
    ...trees.map(({ view }) => view),
    projects.onList(() => {
      drawn = '';
      redraw();
    }),
    projects.onBoard(() => {
      // Drawing the same again would close a tooltip under the pointer.
      const now = JSON.stringify(projects.all.map(({ board, fault }) => [board, fault]));
      if (now !== drawn) redraw();
      drawn = now;
    }),
  ];
}
