import { commands, type Disposable, EventEmitter, type Uri, workspace } from 'vscode';
import { PREFIX } from '../settings';
import { Project } from './project';
import { findRepositories, type Repository, whereIs } from './repositories';

const POLL_MS = 1000;

/** The workspace's repositories, kept current. */
export class Projects implements Disposable {
  all: Project[] = [];
  private readonly listChanged = new EventEmitter<void>();
  private readonly boardRead = new EventEmitter<Project>();
  readonly onList = this.listChanged.event;
  readonly onBoard = this.boardRead.event;
  private readonly timer = setInterval(() => this.poll(), POLL_MS);
  private readonly listeners = [
    workspace.onDidChangeWorkspaceFolders(() => this.poll()),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(`${PREFIX}.node`) && this.refresh()),
    // A person's edit counts against a budget too, and no hook sees it.
    workspace.onDidSaveTextDocument(({ uri }) => {
      const [project, root] = [this.holding(uri), whereIs(uri.fsPath)?.root];
      if (project?.board?.agents.some(({ worktree }) => worktree === root)) void project.read();
    }),
  ];
  private known = '';

  holding({ scheme, fsPath }: Uri): Project | undefined {
    const main = scheme === 'file' ? whereIs(fsPath)?.main : undefined;
    return this.all.find(({ repository }) => repository.main === main);
  }

  poll(): void {
    const repositories = findRepositories();
    if (JSON.stringify(repositories) !== this.known) this.take(repositories);
    for (const project of this.all) project.poll();
  }

  /** Looks for Node and mault again too. */
  refresh(): void {
    [this.all, this.known] = [[], ''];
    this.poll();
  }

  dispose(): void {
    clearInterval(this.timer);
    for (const listener of this.listeners) listener.dispose();
  }

  private take(repositories: Repository[]): void {
    this.known = JSON.stringify(repositories);
    this.all = repositories.map(
      (repository) =>
        this.all.find((project) => JSON.stringify(project.repository) === JSON.stringify(repository)) ??
        new Project(repository, (project) => this.all.includes(project) && this.boardRead.fire(project)),
    );
    const state = repositories.some(({ isSetUp }) => isSetUp)
      ? 'setUp'
      : repositories.length > 0
        ? 'new'
        : 'noRepository';
    void commands.executeCommand('setContext', `${PREFIX}.state`, state);
    this.listChanged.fire();
  }
}
