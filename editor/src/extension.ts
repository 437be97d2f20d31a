import { delimiter, dirname } from 'node:path';
import { type ExtensionContext, workspace } from 'vscode';
import { registerCommands } from './commands/register';
import { BUNDLED, makeRunnable } from './mault/bundled';
import { output } from './messages';
import { notify } from './notifications/notify';
import { Projects } from './projects/projects';
import { Servers } from './servers';
import { markZones } from './views/explorer';
import { showReadiness } from './views/readiness-view';
import { showBoard } from './views/side-bar';

let servers: Servers | undefined;

export function activate(context: ExtensionContext): void {
  // Even git status runs programs that a repository names, so nothing at all exists until the folder is trusted.
  if (workspace.isTrusted) begin(context);
  else context.subscriptions.push(workspace.onDidGrantWorkspaceTrust(() => begin(context)));
}

export function deactivate(): Promise<void> | undefined {
  return servers?.stop();
}

function begin({ subscriptions, environmentVariableCollection: terminals }: ExtensionContext): void {
  makeRunnable();
  // Advice names the mault command. One that the person has installed comes first.
  terminals.persistent = false;
  terminals.description = 'Adds the mault command';
  terminals.append('PATH', delimiter + dirname(BUNDLED));
  const projects = new Projects();
  servers = new Servers(projects);
  subscriptions.push(
    output,
    projects,
    ...servers.listeners,
    ...showBoard(projects),
    ...showReadiness(projects),
    ...markZones(projects),
    notify(projects),
    ...registerCommands(projects, servers),
  );
  projects.poll();
}
