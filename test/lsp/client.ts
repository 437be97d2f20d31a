// An editor, as far as the protocol goes, with the built server as a process.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { createProtocolConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { MAULT, read } from '../support/scratch';

export const CAPABLE = {
  workspace: {
    applyEdit: true,
    workspaceEdit: { documentChanges: true },
    didChangeWatchedFiles: { dynamicRegistration: true },
    workspaceFolders: true,
  },
  textDocument: {
    publishDiagnostics: { codeDescriptionSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix', 'source'] } } },
    completion: { completionItem: { documentationFormat: ['markdown'] } },
    hover: { contentFormat: ['markdown'] },
  },
  window: { workDoneProgress: true, showDocument: { support: true } },
};

/** Only ends a hang. */
const WAIT = { timeout: 120_000, interval: 20 };

export const uriOf = (...parts) => pathToFileURL(join(...parts)).href;
export const until = (read) => expect.poll(read, WAIT);

/** Starts the server, and keeps all that it says. */
function connect(args, env) {
  const child = spawn(process.execPath, [MAULT, 'lsp', ...args], { env, stdio: ['pipe', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const connection = createProtocolConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const [heard, shown, events] = [[], new Map(), new EventEmitter()];
  const hear = (method, params) => {
    heard.push({ method, params });
    if (method === 'textDocument/publishDiagnostics') shown.set(params.uri, params.diagnostics);
    events.emit(method, params);
  };
  connection.onNotification(hear);
  connection.onUnhandledProgress((params) => hear('$/progress', params));
  connection.onRequest((method, params) => {
    hear(method, params);
    return { 'window/showDocument': { success: true }, 'workspace/applyEdit': { applied: true } }[method] ?? null;
  });
  connection.listen();
  return { child, exited, connection, heard, shown, events };
}

export async function startEditor({ env, folders = [], capabilities = CAPABLE, args = [], ...more }) {
  const { child, exited, connection, heard, shown, events } = connect(args, env);
  const versions = new Map();
  const asFolder = (path) => ({ uri: uriOf(path), name: path });
  const start = { processId: null, rootUri: null, capabilities, workspaceFolders: folders.map(asFolder), ...more };
  const offered = (await connection.sendRequest('initialize', start)).capabilities;
  const notify = (method, params) => connection.sendNotification(method, params);
  await notify('initialized', {});

  /** The first diagnostics for this version, which have to be the right ones. */
  const answerTo = (uri, version) =>
    new Promise((resolve) => {
      const listen = (params) => {
        if (params.uri !== uri || params.version !== version) return;
        events.off('textDocument/publishDiagnostics', listen);
        resolve(params.diagnostics);
      };
      events.on('textDocument/publishDiagnostics', listen);
    });
  const type = (uri, change) => {
    const version = versions.set(uri, versions.get(uri) + 1).get(uri);
    notify('textDocument/didChange', { textDocument: { uri, version }, contentChanges: [change] });
    return version;
  };

  return {
    ...{ connection, offered, shown, events, notify, type, answerTo, exited, child },
    heard: (wanted) => heard.filter(({ method }) => method === wanted).map(({ params }) => params),
    rules: (uri) => (shown.get(uri) ?? []).map(({ code }) => code),
    open(uri, text = read(fileURLToPath(uri))) {
      const version = versions.set(uri, (versions.get(uri) ?? 0) + 1).get(uri);
      notify('textDocument/didOpen', { textDocument: { uri, languageId: 'plaintext', version, text } });
      return answerTo(uri, version);
    },
    change: (uri, text) => answerTo(uri, type(uri, { text })),
    close: (uri) => notify('textDocument/didClose', { textDocument: { uri } }),
    changedOnDisk: (uri) => notify('workspace/didChangeWatchedFiles', { changes: [{ uri, type: 2 }] }),
    folders: (added, removed = []) =>
      notify('workspace/didChangeWorkspaceFolders', {
        event: { added: added.map(asFolder), removed: removed.map(asFolder) },
      }),
    actions(uri, line, only) {
      const range = { start: { line, character: 0 }, end: { line, character: 0 } };
      const context = { diagnostics: [], only };
      return connection.sendRequest('textDocument/codeAction', { textDocument: { uri }, range, context });
    },
    run: ({ command, arguments: given }) =>
      connection.sendRequest('workspace/executeCommand', { command, arguments: given }),
    /** All that is shown under `root`, in the shape of `findingsOf`. */
    findingsIn(root) {
      const all = [...shown].flatMap(([uri, diagnostics]) =>
        diagnostics.map(({ code, severity, range: { start }, message }) => {
          const place = `${relative(root, fileURLToPath(uri)) || '.'}:${start.line + 1}:${start.character + 1}`;
          return `${place} ${severity === 1 ? 'error' : 'warning'} ${code} ${message}`;
        }),
      );
      return all.filter((line) => !line.startsWith('../')).sort();
    },
    async stop() {
      await connection.sendRequest('shutdown');
      await notify('exit');
      const [code] = await exited;
      connection.dispose();
      return code;
    },
  };
}

/** What the command line says. */
export async function findingsOf(repo, commands = ['check', 'lint']) {
  // With CI set, a check leaves the baseline as it is.
  const runs = await Promise.all(commands.map((command) => repo.mault([command, '--json'], { env: { CI: '1' } })));
  return runs
    .flatMap(({ stdout }) => JSON.parse(stdout).findings)
    .map(
      ({ file, line, column = 1, severity, rule, message, fix }) =>
        `${file}:${line}:${column} ${severity} ${rule} ${message}\n${fix}`,
    )
    .sort();
}

export function edited(text, { changes, documentChanges }) {
  const edits = documentChanges?.[0].edits ?? Object.values(changes)[0];
  return TextDocument.applyEdits(TextDocument.create('', '', 0, text), edits);
}
