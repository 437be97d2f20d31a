// Opening a role, or the whole run, in a terminal tab. The tab's program is Node, so no shell reads anything.
import { join } from 'node:path';
import { commands, ThemeIcon, Uri, window } from 'vscode';
import { showMessage } from '../messages';
import type { Project } from '../projects/project';
import { hostFlag, setting } from '../settings';
import { nameOfAgent } from '../views/row';
import type { Target } from '../views/tree';
import { pick } from './input';

const DOUBLE_CLICK_MS = 1000;
const START_WITHIN_MS = 60_000;

let last = { what: '', at: 0 };

export async function start({ project, role }: Target): Promise<void> {
  const roles = project.board?.roles ?? [];
  const name =
    role ??
    (await pick(
      'Which role?',
      roles.map(({ name, about }) => ({ label: name, description: about, value: name })),
    ));
  await openTab(project, name, 'hubot', ['start', name]);
}

export function runAll({ project }: Target): Promise<void> {
  return openTab(project, 'mault run', 'run-all', ['run', ...setting('runArguments')]);
}

async function openTab(project: Project, name: string, icon: string, args: string[]): Promise<void> {
  const { root } = project.repository;
  const what = `${root} ${name}`;
  if (what === last.what && Date.now() - last.at < DOUBLE_CLICK_MS) return;
  last = { what, at: Date.now() };
  const { node, script } = await project.mault();
  const command = [script, ...args, ...hostFlag(root), '--', ...setting('clientArguments')];
  const shellArgs = [join(__dirname, 'terminal.js'), String(Date.now() + START_WITHIN_MS), ...command];
  window
    .createTerminal({ name, iconPath: new ThemeIcon(icon), cwd: Uri.file(root), shellPath: node, shellArgs })
    .show();
}

export async function openWorktree({ project, worktree }: Target): Promise<void> {
  const choices = (project.board?.agents ?? []).map((agent) => ({
    label: nameOfAgent(agent),
    description: agent.worktree,
    value: agent.worktree,
  }));
  if (!worktree && choices.length === 0) return showMessage('info', 'No agent is at work.');
  const folder = worktree ?? (await pick('Whose worktree?', choices));
  await commands.executeCommand('vscode.openFolder', Uri.file(folder), { forceNewWindow: true });
}
