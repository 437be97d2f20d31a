import { commands, type Disposable, env, Uri, window, workspace } from 'vscode';
import { showDiagram } from '../diagram/show';
import { whereIs } from '../projects/places';
import type { Projects } from '../projects/projects';
import type { Servers } from '../servers';
import { PREFIX } from '../settings';
import { tellFailure } from '../tell';
import type { Target } from '../views/tree';
import { pick } from './asking';
import { checkDependencies, checkProject, createTest, dependencyFindings } from './code';
import { DIFF_SCHEME, filesOfDiffs, showDiff } from './diff';
import { asGlob, grant, resume, setBudget } from './grants';
import { openWorktree, runAll, start } from './roles';
import { copyStepPrompt, doctor, init, openFile, setLevel } from './set-up';
import { addTask, cancel, merge, reopen, sendBack } from './tasks';

type Handler = (target: Target) => Promise<unknown>;

export function registerCommands(projects: Projects, servers: Servers): Disposable[] {
  const onProject: Record<string, Handler> = {
    ...{ start, runAll, openWorktree, addTask, merge, sendBack, reopen, cancel, showDiff, grant, setBudget, resume },
    ...{ doctor, setLevel, copyStepPrompt, openFile, showDiagram },
    init: (target) => init(target).finally(() => projects.look()),
    checkProject: (target) => checkProject(target, servers),
    clearProject: ({ project }) => servers.order(project, 'clearProject'),
  };
  const onOpenFile: Record<string, Handler> = { createTest, checkDependencies };
  return [
    ...Object.entries(onProject).map(([name, handle]) =>
      register(name, async (from) => handle(await targetOf(projects, from))),
    ),
    ...Object.entries(onOpenFile).map(([name, handle]) =>
      register(name, async (from) => handle(await targetOf(projects, from ?? window.activeTextEditor?.document.uri))),
    ),
    register('refresh', () => projects.renew()),
    register<{ text: string }>('fix.copyPrompt', async ({ text }) => {
      await env.clipboard.writeText(text);
      window.setStatusBarMessage('Copied the prompt. Paste it to your assistant.', 5000);
    }),
    register<{ uri: string }>('fix.openGuide', ({ uri }) =>
      commands.executeCommand('markdown.showPreviewToSide', Uri.parse(uri)),
    ),
    register<{ uri: string }>('fix.createTest', async ({ uri }) =>
      servers.order((await targetOf(projects, Uri.parse(uri))).project, 'createTest', { uri }),
    ),
    workspace.registerTextDocumentContentProvider(
      DIFF_SCHEME,
      filesOfDiffs((root) => projects.all.some(({ place }) => place.root === root)),
    ),
    dependencyFindings,
    workspace.onDidSaveTextDocument(({ uri }) => dependencyFindings.delete(uri)),
  ];
}

function register<Argument = Target | Uri | undefined>(
  name: string,
  handle: (argument: Argument) => unknown,
): Disposable {
  return commands.registerCommand(`${PREFIX}.${name}`, async (argument: Argument) => {
    try {
      await handle(argument);
    } catch (error) {
      tellFailure(error);
    }
  });
}

/** A command comes from a row or a notification, from the menu of a file, or with nothing. */
async function targetOf(projects: Projects, from: Target | Uri | undefined): Promise<Target> {
  if (from && !(from instanceof Uri) && from.project) return from;
  const holder = from instanceof Uri && projects.holding(from);
  if (holder) return { project: holder, uri: from, file: asGlob(whereIs(from.fsPath)?.path || '.') };
  const [only, another] = projects.all;
  if (!only) throw new Error('Open a folder of a git repository first.');
  const choices = projects.all.map((project) => ({
    label: project.name,
    description: project.place.main,
    value: project,
  }));
  return { project: another ? await pick('Which project?', choices) : only };
}
