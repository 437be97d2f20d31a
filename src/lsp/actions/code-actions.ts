// The quick fixes.
import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Command,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { diagnosticOf, linesIn } from '../diagnostics/diagnostic';
import type { LiveFinding } from '../diagnostics/finding';
import { guideFor } from '../diagnostics/guides';
import type { Editor } from '../editor';
import { SETTINGS_FILES } from '../settings/faults';
import type { ProjectFile } from '../workspace/workspace';
import { COMMANDS } from './commands';
import { promptFor } from './prompt';

const FIX_ALL = `${CodeActionKind.SourceFixAll}.mault`;
const CHECK_ALL = `${CodeActionKind.Source}.checkProject.mault`;

export const ACTION_KINDS = [CodeActionKind.QuickFix, FIX_ALL, CHECK_ALL];

export async function actionsAt(
  { range, context }: CodeActionParams,
  document: TextDocument,
  place: ProjectFile,
  editor: Editor,
): Promise<(CodeAction | Command)[]> {
  const { project, file } = place;
  const findings = await project.findingsOf(file);
  const lines = linesIn(document.getText());
  const isAsked = (kind: string) => context.only?.some((asked) => `${kind}.`.startsWith(`${asked}.`) || !asked);
  const fixing = (title: string, found?: LiveFinding): CodeAction[] => {
    const text = project.analysis.lint?.fixedText(
      file,
      found && (({ rule, line }) => rule === found.rule && line === found.line),
    );
    return text === undefined || text === document.getText() ? [] : [{ title, edit: editTo(text, document, editor) }];
  };
  const fixesFor = (found: LiveFinding): CodeAction[] => {
    const diagnostic = diagnosticOf(found, lines, editor.hasLinks);
    const { line } = diagnostic.range.start;
    if (line < range.start.line || line > range.end.line) return [];
    const fixes = [
      ...(found.by === 'lint' ? fixing(`Fix: ${found.fix}`, found) : []),
      ...(found.rule === 'missing-test'
        ? [running('Create the missing test', COMMANDS.createTest, { uri: document.uri })]
        : []),
    ];
    const all = [...fixes.map((fix) => ({ ...fix, isPreferred: true })), ...helpFor(found)];
    return all.map((action) => ({ ...action, kind: CodeActionKind.QuickFix, diagnostics: [diagnostic] }));
  };
  const hasLint = findings.some(({ by }) => by === 'lint');
  const actions = [
    ...((isAsked(CodeActionKind.QuickFix) ?? true) ? withoutRepeats(findings.flatMap(fixesFor)) : []),
    ...(hasLint && (isAsked(FIX_ALL) ?? true)
      ? fixing('Fix all that mault lint --fix would').map((action) => ({ ...action, kind: FIX_ALL }))
      : []),
    // For an editor that has no other way to run a command.
    ...((isAsked(CHECK_ALL) ?? SETTINGS_FILES.includes(file))
      ? [{ ...running('Check the whole project', COMMANDS.checkProject, { uri: document.uri }), kind: CHECK_ALL }]
      : []),
  ];
  if (editor.capabilities.textDocument?.codeAction?.codeActionLiteralSupport) return actions;
  return actions.map(
    ({ title, command, edit }) => command ?? { title, command: COMMANDS.applyFix, arguments: [{ edit }] },
  );
}

function helpFor(found: LiveFinding): CodeAction[] {
  const guide = guideFor(found);
  return [
    running(`Copy a prompt that fixes ${found.rule}`, COMMANDS.copyPrompt, { text: promptFor(found) }),
    ...(guide
      ? [running(`Open the guide: ${guide.title}`, COMMANDS.openGuide, { name: guide.name, uri: guide.uri })]
      : []),
  ];
}

function running(title: string, command: string, argument: object): CodeAction {
  return { title, command: { title, command, arguments: [argument] } };
}

/** Findings on one line may share a guide, or a mend. */
function withoutRepeats(actions: CodeAction[]): CodeAction[] {
  const firsts = new Map<string, CodeAction>();
  for (const action of actions) {
    const key = JSON.stringify([action.command, action.edit]);
    const first = firsts.get(key);
    if (first) first.diagnostics?.push(...(action.diagnostics ?? []));
    else firsts.set(key, action);
  }
  return [...firsts.values()];
}

/** Replaces only the lines that differ, so that the cursor stays where it is. */
function editTo(text: string, document: TextDocument, editor: Editor): WorkspaceEdit {
  const [before = [], after = []] = [document.getText(), text].map((one) => one.split(/(?<=\n|\r(?!\n))/));
  const most = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < most && before[head] === after[head]) head++;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const startOf = (line: number) => document.positionAt(before.slice(0, line).join('').length);
  const range = { start: startOf(head), end: startOf(before.length - tail) };
  const edits = [{ range, newText: after.slice(head, after.length - tail).join('') }];
  const { uri, version } = document;
  return editor.capabilities.workspace?.workspaceEdit?.documentChanges
    ? { documentChanges: [{ textDocument: { uri, version }, edits }] }
    : { changes: { [uri]: edits } };
}
