// Marks what a working agent has in its zone, in every checkout of its repository.
import { type Disposable, EventEmitter, FileDecoration, ThemeColor, window } from 'vscode';
import { HOST_STYLE } from '../../../src/support/paths';
import { Zone } from '../mault/bundled';
import type { Projects } from '../projects/projects';
import { whereIs } from '../projects/repositories';
import { PREFIX } from '../settings';
import { plain } from '../text';
import { nameOfAgent, nameOfTask } from './row';

export function markZones(projects: Projects): Disposable[] {
  const changed = new EventEmitter<undefined>();
  let zones: { main: string; whose: string; zone: InstanceType<typeof Zone> }[] = [];
  let known = '';
  const update = () => {
    const taken = projects.all.flatMap(({ repository: { main }, board }) =>
      (board?.agents ?? []).flatMap((agent) => {
        if (!agent.live || !agent.task) return [];
        return {
          main,
          globs: agent.task.zone,
          whose: [nameOfAgent(agent), nameOfTask(agent.task)].filter(Boolean).join(', '),
        };
      }),
    );
    if (JSON.stringify(taken) === known) return;
    known = JSON.stringify(taken);
    zones = taken.map(({ globs, ...rest }) => ({ ...rest, zone: new Zone(globs, HOST_STYLE.ignoreCase) }));
    changed.fire(undefined);
  };
  return [
    projects.onList(update),
    projects.onBoard(update),
    window.registerFileDecorationProvider({
      onDidChangeFileDecorations: changed.event,
      provideFileDecoration({ scheme, fsPath }) {
        const at = scheme === 'file' && zones.length > 0 && whereIs(fsPath);
        const taken =
          at && zones.find(({ main, zone }) => main === at.main && (zone.has(at.path) || zone.coversTree(at.path)));
        if (!taken) return undefined;
        return new FileDecoration('⚑', plain(`In the zone of ${taken.whose}`), new ThemeColor(`${PREFIX}.zone`));
      },
    }),
  ];
}
