import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { commands, Diagnostic, DiagnosticSeverity, languages, Range, Uri, window, workspace } from 'vscode';
import * as z from 'zod/mini';
import { plural } from '../../../src/support/text';
import * as replies from '../mault/replies';
import { showMessage, withProgress } from '../messages';
import { whereIs } from '../projects/repositories';
import type { Servers } from '../servers';
import type { Target } from '../views/tree';

const SHOW_PROBLEMS = { 'Show them': () => commands.executeCommand('workbench.actions.view.problems') };

/** They come from the network, so they stay until they are asked for again or their manifest is saved. */
export const dependencyFindings = languages.createDiagnosticCollection('mault dependencies');

export async function createTest({ project, uri }: Target): Promise<void> {
  const at = uri && whereIs(uri.fsPath);
  if (!at) throw new Error('Open the source file first.');
  const { reply } = await project.ask(replies.newTest, ['new', 'test', '--', at.path], at.root);
  await window.showTextDocument(Uri.file(join(at.root, reply.file)));
}

export async function checkProject({ project }: Target, servers: Servers): Promise<void> {
  const tally = z.object({ errors: z.number(), warnings: z.number() });
  const total = { errors: 0, warnings: 0 };
  for (const root of new Set(project.repository.folders.map((folder) => folder.root))) {
    const { data } = tally.safeParse(
      await servers.execute(project, 'checkProject', { uri: Uri.file(root).toString() }),
    );
    if (!data) return;
    total.errors += data.errors;
    total.warnings += data.warnings;
  }
  if (total.errors + total.warnings === 0) showMessage('info', `${project.name} has no findings.`);
  else
    showMessage(
      'info',
      `${project.name} has ${plural(total.errors, 'error')} and ${plural(total.warnings, 'warning')}.`,
      SHOW_PROBLEMS,
    );
}

export async function checkDependencies({ project, uri }: Target): Promise<void> {
  const at = uri && whereIs(uri.fsPath);
  const root = at?.root ?? project.repository.root;
  const folder = join(root, nearestPackage(root, at?.path ?? '.'));
  const args = ['check', '--deps', 'package.json'];
  const { reply } = await withProgress('Asking npm about the dependencies', () =>
    project.ask(replies.findings, args, folder),
  );
  const findings = reply.findings.filter(({ rule }) => /\bdependenc/.test(rule));
  const manifest = Uri.file(join(folder, 'package.json'));
  const text = await workspace.openTextDocument(manifest);
  const diagnostics = findings.map(({ rule, severity, line, message, fix }) => {
    const { range, firstNonWhitespaceCharacterIndex: column } = text.lineAt(Math.min(line, text.lineCount) - 1);
    const level = severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
    const place = new Range(range.start.translate(0, column), range.end);
    return Object.assign(new Diagnostic(place, `${message}\n${fix}`, level), { source: 'mault', code: rule });
  });
  dependencyFindings.set(manifest, diagnostics);
  const [first] = findings;
  if (!first) showMessage('info', 'No dependency is vulnerable or outdated.');
  else
    showMessage(
      'warning',
      findings.length === 1 ? first.message : `The dependencies have ${findings.length} findings.`,
      SHOW_PROBLEMS,
    );
}

function nearestPackage(root: string, path: string): string {
  if (existsSync(join(root, path, 'package.json'))) return path;
  if (dirname(path) !== path) return nearestPackage(root, dirname(path));
  throw new Error('Dependencies are checked in npm projects, and there is no package.json here or above.');
}
