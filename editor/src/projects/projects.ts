import { commands, type Disposable, EventEmitter, type Uri, workspace } from 'vscode';
import { PREFIX } from '../settings';
import { findPlaces, type Place, whereIs } from './places';
import { Project } from './project';

const LOOK_EVERY_MS = 1000;

/** The workspace's repositories, kept current. */
export class Projects implements Disposable {
  all: Project[] = [];
  private readonly listChanged = new EventEmitter<void>();
  private readonly boardRead = new EventEmitter<Project>();
  readonly onList = this.listChanged.event;
  readonly onBoard = this.boardRead.event;
  private readonly timer = setInterval(() => this.look(), LOOK_EVERY_MS);
  private readonly listeners = [
    workspace.onDidChangeWorkspaceFolders(() => this.look()),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(`${PREFIX}.node`) && this.renew()),
    // A person's edit counts against a budget too, and no hook sees it.
    workspace.onDidSaveTextDocument(({ uri }) => {
      const [project, root] = [this.holding(uri), whereIs(uri.fsPath)?.root];
      if (project?.board?.agents.some(({ worktree }) => worktree === root)) void project.read();
    }),
  ];
  private known = '';

  holding({ scheme, fsPath }: Uri): Project | undefined {
    const main = scheme === 'file' ? whereIs(fsPath)?.main : undefined;
    return this.all.find(({ place }) => place.main === main);
  }

  look(): void {
    const places = findPlaces();
    if (JSON.stringify(places) !== this.known) this.take(places);
    for (const project of this.all) project.look();
  }

  /** Looks for Node and mault again too. */
  renew(): void {
    [this.all, this.known] = [[], ''];
    this.look();
  }

  dispose(): void {
    clearInterval(this.timer);
    for (const listener of this.listeners) listener.dispose();
  }

  private take(places: Place[]): void {
    this.known = JSON.stringify(places);
    this.all = places.map(
      (place) =>
        this.all.find((project) => JSON.stringify(project.place) === JSON.stringify(place)) ??
        new Project(place, (project) => this.all.includes(project) && this.boardRead.fire(project)),
    );
    const state = places.some(({ isSetUp }) => isSetUp) ? 'setUp' : places.length > 0 ? 'new' : 'noRepository';
    void commands.executeCommand('setContext', `${PREFIX}.state`, state);
    this.listChanged.fire();
  }
}
