import type { CancellationToken, ProgressToken } from 'vscode-languageserver';
import { nameOf } from '../../support/paths';
import { plural } from '../../support/text';
import type { LiveFinding } from '../diagnostics/finding';
import type { Editor } from '../editor';
import type { Project } from '../workspace/project';

export interface Request {
  cancellation: CancellationToken;
  /** The editor's own token for the progress, if it gave one. */
  progressToken: ProgressToken | undefined;
}

export interface Tally {
  errors: number;
  warnings: number;
  /** Those with findings. */
  files: number;
}

/** Null when it was cancelled. */
export async function checkAll(projects: Project[], editor: Editor, request: Request): Promise<Tally | null> {
  const { window } = editor.connection;
  const own =
    request.progressToken === undefined ? await window.createWorkDoneProgress().catch(() => undefined) : undefined;
  const progress = own ?? window.attachWorkDoneProgress(request.progressToken);
  const isWanted = () => !request.cancellation.isCancellationRequested && !own?.token.isCancellationRequested;
  const found: LiveFinding[][] = [];
  let shown = -1;
  progress.begin('mault check', 0, undefined, true);
  try {
    for (const [at, project] of projects.entries()) {
      const findings = await project.checkAll((done, total) => {
        const percent = Math.floor((100 * (at + done / Math.max(total, 1))) / projects.length);
        if (percent > shown) progress.report(percent, `${nameOf(project.checkout.root)}: ${done}/${total} files`);
        shown = percent;
        return isWanted();
      });
      if (!findings) return null;
      found.push(findings);
    }
  } finally {
    progress.done();
  }
  const errors = found.flat().filter(({ severity }) => severity === 'error').length;
  const warnings = found.flat().length - errors;
  const files = found.flatMap((findings) => [...new Set(findings.map(({ file }) => file))]).length;
  const summary = `${plural(errors, 'error')}, ${plural(warnings, 'warning')}`;
  if (!editor.hasOwnCommands) editor.showMessage(`mault: ${summary}${files > 0 ? ` in ${plural(files, 'file')}` : ''}`);
  return { errors, warnings, files };
}
