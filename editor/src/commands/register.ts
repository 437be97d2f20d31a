import { commands, type Disposable, env, Uri, window, workspace } from 'vscode';
import { realDisk } from '../../../src/support/disk';
import { showDiagram } from '../diagram/show';
import { runCommand, showFailure, showMessage } from '../messages';
import type { Projects } from '../projects/projects';
import { whereIs } from '../projects/repositories';
import type { Servers } from '../servers';
import { PREFIX } from '../settings';
import { asGlob } from '../text';
import type { Target } from '../views/tree';
import { checkDependencies, checkProject, createTest, dependencyFindings } from './code';
import { DIFF_SCHEME, filesOfDiffs, showDiff } from './diff';
import { grant, resume, setBudget } from './grants';
import { pick } from './input';
import { openWorktree, runAll, start } from './roles';
import { copyStepPrompt, doctor, init, openFile, setLevel } from './set-up';
import { addTask, cancel, merge, reopen, sendBack } from './tasks';

type Handler = (target: Target) => Promise<unknown>;

export function registerCommands(projects: Projects, servers: Servers): Disposable[] {
  const onBoard: Record<string, Handler> = {
    ...{ start, runAll, openWorktree },
    ...{ addTask, merge, sendBack, reopen, cancel, showDiff, grant, setBudget, resume },
  };
  const onProject: Record<string, Handler> = {
    ...{ doctor, setLevel, copyStepPrompt, openFile, showDiagram },
    init: (target) => init(target).finally(() => projects.poll()),
    checkProject: (target) => checkProject(target, servers),
    clearProject: ({ project }) => servers.execute(project, 'clearProject'),
  };
  const onOpenFile: Record<string, Handler> = { createTest, checkDependencies };
  return [
    ...Object.entries(onBoard).map(([name, handle]) =>
      register(name, async (from) => onceSetUp(await targetOf(projects, from), handle)),
    ),
    ...Object.entries(onProject).map(([name, handle]) =>
      register(name, async (from) => handle(await targetOf(projects, from))),
    ),
    ...Object.entries(onOpenFile).map(([name, handle]) =>
      register(name, async (from) => handle(await targetOf(projects, from ?? window.activeTextEditor?.document.uri))),
    ),
    register('refresh', () => projects.refresh()),
    register<{ text: string }>('fix.copyPrompt', async ({ text }) => {
      await env.clipboard.writeText(text);
      window.setStatusBarMessage('Copied the prompt. Paste it to your assistant.', 5000);
    }),
    register<{ uri: string }>('fix.openGuide', ({ uri }) =>
      commands.executeCommand('markdown.showPreviewToSide', Uri.parse(uri)),
    ),
    register<{ uri: string }>('fix.createTest', async ({ uri }) =>
      servers.execute((await targetOf(projects, Uri.parse(uri))).project, 'createTest', { uri }),
    ),
    workspace.registerTextDocumentContentProvider(
      DIFF_SCHEME,
      filesOfDiffs((root) => projects.all.some(({ repository }) => repository.root === root)),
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
      showFailure(error);
    }
  });
}

/** A project without a policy has no board, so a task or an agent in it would show nowhere. */
function onceSetUp(target: Target, handle: Handler): unknown {
  const { project } = target;
  if (project.repository.isSetUp) return handle(target);
  return showMessage('warning', `${project.name} is not set up yet.`, {
    Initialise: () => runCommand('init', { project }),
  });
}

/** A command comes from a row or a notification, from the menu of a file, or with nothing. */
async function targetOf(projects: Projects, from: Target | Uri | undefined): Promise<Target> {
  if (from && !(from instanceof Uri) && from.project) return from;
  const holder = from instanceof Uri && projects.holding(from);
  if (holder) {
    const path = whereIs(from.fsPath)?.path || '.';
    const glob = asGlob(path);
    // Only a plain name stands for all that is in its folder.
    const isFolder = glob.includes('?') && realDisk.kind(from.fsPath) === 'folder';
    return { project: holder, uri: from, file: isFolder ? `${glob}/**` : glob };
  }
  const [only, another] = projects.all;
  if (!only) throw new Error('Open a folder of a git repository first.');
  const choices = projects.all.map((project) => ({
    label: project.name,
    description: project.repository.main,
    value: project,
  }));
  return { project: another ? await pick('Which project?', choices) : only };
}
