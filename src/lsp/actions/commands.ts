import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ErrorCodes, ResponseError, WorkspaceEdit } from 'vscode-languageserver';
import * as z from 'zod/mini';
import { planTest, writeTest } from '../../checks/new-test/new-test';
import { loadRulebook } from '../../checks/rulebook/load';
import { startCheck } from '../../checks/run/examine';
import { childOf } from '../../support/paths';
import { isProblem, Problem } from '../../support/problem';
import { copyToClipboard } from '../../support/system/clipboard';
import type { Editor } from '../editor';
import { uriOf } from '../uris';
import type { Workspace } from '../workspace/workspace';
import { checkAll, type Request } from './check-all';

export const COMMANDS = {
  checkProject: 'mault.checkProject',
  clearProject: 'mault.clearProject',
  createTest: 'mault.createTest',
  copyPrompt: 'mault.copyPrompt',
  openGuide: 'mault.openGuide',
  applyFix: 'mault.applyFix',
} as const;

interface Context extends Request {
  editor: Editor;
  workspace: Workspace;
}

type Handler = (argument: unknown, context: Context) => Promise<unknown>;

const Addressed = z.object({ uri: z.string() });
const Fix = z.object({ edit: z.custom<WorkspaceEdit>(WorkspaceEdit.is) });

const HANDLERS = new Map<string, Handler>([
  [COMMANDS.checkProject, taking(z.nullish(z.partial(Addressed)), checkProject)],
  [COMMANDS.clearProject, async (_, { workspace }) => void workspace.all.map((project) => project.showOpenOnly())],
  [COMMANDS.createTest, taking(Addressed, createTest)],
  [COMMANDS.copyPrompt, taking(z.object({ text: z.string() }), copyPrompt)],
  [COMMANDS.openGuide, taking(Addressed, ({ uri }, { editor }) => editor.open(uri, 'The guide'))],
  [COMMANDS.applyFix, taking(Fix, ({ edit }, { editor }) => editor.connection.workspace.applyEdit(edit))],
]);

/** What cannot be done is told to the person, and the result is null. */
export async function runCommand(command: string, argument: unknown, context: Context): Promise<unknown> {
  const handler = HANDLERS.get(command);
  if (!handler) throw new ResponseError(ErrorCodes.InvalidParams, `mault has no command ${command}`);
  try {
    return (await handler(argument, context)) ?? null;
  } catch (error) {
    if (!isProblem(error)) throw error;
    context.editor.showFailure(error);
    return null;
  }
}

function taking<Argument>(
  schema: z.ZodMiniType<Argument>,
  handle: (argument: Argument, context: Context) => Promise<unknown>,
): Handler {
  return (argument, context) => {
    const parsed = schema.safeParse(argument);
    if (parsed.success) return handle(parsed.data, context);
    throw new ResponseError(ErrorCodes.InvalidParams, 'This command needs the argument that its quick fix gives it.');
  };
}

function checkProject(argument: { uri?: string } | null | undefined, context: Context): Promise<unknown> {
  const { workspace, editor } = context;
  const named = workspace.folders.checkouts(argument?.uri).map((checkout) => workspace.projectOf(checkout));
  const projects = [...new Set(named.length > 0 || argument?.uri ? named : workspace.all)];
  if (projects.length === 0) throw new Problem('there is no project to check', 'Open its folder in the editor.');
  return checkAll(projects, editor, context);
}

async function createTest({ uri }: { uri: string }, { workspace, editor }: Context): Promise<{ uri: string }> {
  const place = workspace.placeOf(uri);
  if (!place) throw new Problem(`${uri} is in no open project`, 'Open its folder in the editor.');
  const { root } = place.project.checkout;
  const test = planTest(place.file, startCheck(root, loadRulebook(root)));
  writeTest(root, test);
  place.project.diskChanged();
  const created = workspace.folders.uriOf(childOf(root, test.file));
  await editor.open(created, 'The new test');
  return { uri: created };
}

/** The protocol has no clipboard. Where the system has none either, the prompt opens as a file. */
async function copyPrompt({ text }: { text: string }, { editor }: Context): Promise<{ text: string }> {
  if (copyToClipboard(text)) editor.showMessage('The prompt is on the clipboard.');
  else {
    const file = join(mkdtempSync(join(tmpdir(), 'mault-')), 'prompt.md');
    writeFileSync(file, `${text}\n`);
    await editor.open(uriOf(file), 'The prompt');
  }
  return { text };
}
