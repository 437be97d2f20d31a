import { ViewColumn, window } from 'vscode';
import * as replies from '../mault/replies';
import { withProgress } from '../messages';
import { whereIs } from '../projects/repositories';
import { plain } from '../text';
import type { Target } from '../views/tree';
import { depthThatFits } from './depth';
import { diagramPage } from './page';

export async function showDiagram({ project, uri }: Target): Promise<void> {
  const { root = project.repository.root, path = '' } = (uri && whereIs(uri.fsPath)) ?? {};
  const draw = (...flags: string[]) =>
    project.ask(replies.graph, ['graph', ...flags, '--', ...(path ? [path] : [])], root);
  const { reply, notes, depth } = await withProgress('Following the imports', async () => {
    const whole = await draw();
    const depth = depthThatFits(whole.reply.folders, path ? path.split('/').length + 1 : 1);
    return { ...(depth ? await draw(`--depth=${depth}`) : whole), depth };
  });
  const title = `Architecture of ${path || project.name}`;
  const folded = depth
    ? [`Folders deeper than ${depth} count as their ancestor. To see inside one, use its menu in the Explorer.`]
    : [];
  const panel = window.createWebviewPanel('maultRuntime.diagram', plain(title), ViewColumn.Active, {
    localResourceRoots: [],
  });
  panel.webview.html = diagramPage(title, reply, [...folded, ...notes.split('\n').filter(Boolean)]);
}
