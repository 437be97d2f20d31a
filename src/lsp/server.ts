// The protocol: what the server offers, and who answers each message.
import {
  type Connection,
  createConnection,
  DidChangeWatchedFilesNotification,
  DidChangeWorkspaceFoldersNotification,
  ExecuteCommandRequest,
  type InitializeParams,
  type ServerCapabilities,
  TextDocumentSyncKind,
  TextDocuments,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { version } from '../../package.json';
import { ACTION_KINDS, actionsAt } from './actions/code-actions';
import { COMMANDS, runCommand } from './actions/commands';
import { Editor } from './editor';
import { completionsAt, hoverAt } from './settings/help';
import { uriOf } from './uris';
import { Workspace } from './workspace/workspace';

const POLL_MS = 1000;

export function serve(): void {
  const connection = createConnection(process.stdin, process.stdout);
  connection.onInitialize((params) => {
    const editor = new Editor(connection, params);
    const workspace = new Workspace(editor);
    for (const uri of foldersIn(params)) workspace.folders.add(uri);
    followChanges(connection, editor, workspace);
    answerRequests(connection, editor, workspace);
    return { capabilities: capabilitiesFor(editor), serverInfo: { name: 'mault', version } };
  });
  connection.listen();
}

function foldersIn({ workspaceFolders, rootUri, rootPath }: InitializeParams): string[] {
  if (workspaceFolders?.length) return workspaceFolders.map(({ uri }) => uri);
  return rootUri ? [rootUri] : rootPath ? [uriOf(rootPath)] : [];
}

function capabilitiesFor(editor: Editor): ServerCapabilities {
  const hasKinds = editor.capabilities.textDocument?.codeAction?.codeActionLiteralSupport !== undefined;
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    codeActionProvider: hasKinds ? { codeActionKinds: ACTION_KINDS } : true,
    completionProvider: {},
    hoverProvider: true,
    executeCommandProvider: editor.hasOwnCommands
      ? undefined
      : { commands: Object.values(COMMANDS), workDoneProgress: true },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}

function followChanges(connection: Connection, editor: Editor, workspace: Workspace): void {
  const documents = new TextDocuments(TextDocument);
  documents.onDidChangeContent(({ document }) => workspace.edit(document));
  documents.onDidSave(({ document }) => workspace.diskChanged([document.uri]));
  documents.onDidClose(({ document }) => workspace.close(document.uri));
  documents.listen(connection);
  connection.onDidChangeWatchedFiles(({ changes }) => workspace.diskChanged(changes.map(({ uri }) => uri)));
  connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event }) => {
    for (const { uri } of event.removed) workspace.folders.remove(uri);
    for (const { uri } of event.added) workspace.folders.add(uri);
    workspace.regroup();
  });
  connection.onInitialized(() => {
    workspace.regroup();
    const watchers = [{ globPattern: '**/*' }];
    if (editor.watchesFiles)
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
  });
  const poller = setInterval(() => {
    try {
      workspace.poll();
    } catch (error) {
      editor.fail(error);
    }
  }, POLL_MS);
  connection.onShutdown(() => {
    clearInterval(poller);
    workspace.shutDown();
  });
}

function answerRequests(connection: Connection, editor: Editor, workspace: Workspace): void {
  connection.onCodeAction((params) => {
    const text = workspace.textOf(params.textDocument.uri);
    return text ? actionsAt(params, text.document, text.place, editor) : [];
  });
  connection.onCompletion(({ textDocument, position }) => {
    const text = workspace.textOf(textDocument.uri);
    return text ? completionsAt(position, text.document, text.place) : null;
  });
  connection.onHover(({ textDocument, position }) => {
    const text = workspace.textOf(textDocument.uri);
    return text ? hoverAt(position, text.document, text.place) : null;
  });
  // The library's own handler hides whether the editor gave a token for the progress.
  connection.onRequest(ExecuteCommandRequest.type, (params, cancellation) => {
    const context = { editor, workspace, cancellation, progressToken: params.workDoneToken };
    return runCommand(params.command, params.arguments?.[0], context);
  });
}
