// `mault lsp`: one for each copy of mault that the workspace's projects use.
import { type CodeAction, type Command, type Disposable, Uri, workspace } from 'vscode';
import { LanguageClient, MessageType, ShowMessageNotification } from 'vscode-languageclient/node';
import { isWithin, portable } from '../../src/support/paths';
import { messageOf } from '../../src/support/problem';
import { ENVIRONMENT, type Mault } from './mault/mault';
import { log, showMessage } from './messages';
import type { Project } from './projects/project';
import type { Projects } from './projects/projects';
import { PREFIX, setting } from './settings';

export class Servers {
  private clients = new Map<string, LanguageClient>();
  private known = '';
  private settled: Promise<void> = Promise.resolve();
  readonly listeners: Disposable[];

  constructor(private readonly projects: Projects) {
    this.listeners = [
      projects.onList(() => this.update()),
      workspace.onDidChangeConfiguration(
        (change) => change.affectsConfiguration(`${PREFIX}.findings`) && this.update(),
      ),
    ];
  }

  /** Has the project's server carry out one of its commands. */
  async execute(project: Project, command: string, ...args: object[]): Promise<unknown> {
    await this.settled;
    const client = this.clients.get((await project.mault()).script);
    if (!client || !isServed(project))
      throw new Error(`Findings are off in ${project.name}: see the setting ${PREFIX}.findings.`);
    return client.sendRequest('workspace/executeCommand', { command: `mault.${command}`, arguments: args });
  }

  async stop(): Promise<void> {
    const clients = [...this.clients.values()];
    this.clients = new Map();
    await Promise.allSettled(clients.map((client) => client.dispose()));
  }

  private update(): void {
    this.settled = this.settled.then(() => this.restart()).catch((error) => log(messageOf(error)));
  }

  private async restart(): Promise<void> {
    const groups = new Map<string, { mault: Mault; folders: string[] }>();
    for (const project of this.projects.all.filter(isServed)) {
      const mault = await project.mault();
      const folders = project.repository.folders.flatMap(({ path, root }) => [path, root]);
      groups.set(mault.script, { mault, folders: [...(groups.get(mault.script)?.folders ?? []), ...folders] });
    }
    const wanted = JSON.stringify([...groups]);
    if (wanted === this.known && [...this.clients.values()].every((client) => client.isRunning())) return;
    this.known = wanted;
    await this.stop();
    for (const [script, { mault, folders }] of groups) this.clients.set(script, clientFor(mault, folders));
    await Promise.all([...this.clients.values()].map((client) => client.start()));
  }
}

function isServed({ repository }: Project): boolean {
  const where = setting('findings', repository.folders[0]?.path);
  return where === 'everywhere' || (where === 'whereSetUp' && repository.isSetUp);
}

function clientFor({ node, script }: Mault, folders: string[]): LanguageClient {
  const server = { command: node, args: [script, 'lsp'], options: { cwd: folders[0], env: ENVIRONMENT } };
  const client = new LanguageClient(PREFIX, 'mault lsp', server, {
    documentSelector: [...new Set(folders)].map((folder) => ({
      scheme: 'file',
      pattern: { baseUri: Uri.file(folder).toString(), pattern: '**' },
    })),
    initializationOptions: { ownCommands: true },
    middleware: {
      // A server hears of every workspace folder, also those of another server and those where findings are off.
      handleDiagnostics: (uri, diagnostics, next) => {
        if (folders.some((folder) => isWithin(portable(folder), portable(uri.fsPath)))) next(uri, diagnostics);
      },
      provideCodeActions: async (document, range, context, token, next) =>
        (await next(document, range, context, token))?.map(withOurCommand),
    },
  });
  // Its messages name files, and the library would show a link in a name as a link.
  client.onNotification(ShowMessageNotification.type, ({ type, message }) =>
    showMessage(type === MessageType.Error ? 'error' : type === MessageType.Warning ? 'warning' : 'info', message),
  );
  return client;
}

/** The server's commands are named `mault.…`, which the Mault extension may have taken. */
function withOurCommand(action: CodeAction | Command): CodeAction | Command {
  const command = typeof action.command === 'string' ? (action as Command) : action.command;
  if (command) command.command = command.command.replace(/^mault\./, `${PREFIX}.fix.`);
  return action;
}
