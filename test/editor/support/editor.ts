// The real editor: code-server with the .vsix installed, in Chromium, with a throwaway home.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect } from 'vitest';
import { programsOnPath } from '../../../src/support/system/search-path';
import { put, ROOT, read, run, scratchFolder } from '../../support/scratch';
import { PATIENCE_MS, Workbench } from './workbench';

const TOOLS = join(ROOT, 'test/editor/tools/node_modules');
/** EDITOR_NODE and EDITOR_SERVER name another version of code-server, and the Node that it needs. */
const NODE = process.env.EDITOR_NODE ?? join(TOOLS, `node-linux-${process.arch}/bin/node`);
const SERVER = process.env.EDITOR_SERVER ?? join(TOOLS, 'code-server');

const HEAVY = ['vscode.typescript-language-features', 'github.copilot-chat', 'vscode.emmet', 'vscode.npm'];

const QUIET = {
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'workbench.enableExperiments': false,
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.reduceMotion': 'on',
  'window.autoDetectColorScheme': true,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'chat.disableAIFeatures': true,
  'security.workspace.trust.startupPrompt': 'never',
  'remote.autoForwardPorts': false,
  'typescript.disableAutomaticTypeAcquisition': true,
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'editor.cursorBlinking': 'solid',
  'explorer.compactFolders': false,
  // So that the terminal's text is in the page.
  'terminal.integrated.gpuAcceleration': 'off',
  // So that every git process is the extension's.
  'git.enabled': false,
};

/** `open` is a folder or a .code-workspace file. `started()` lists the Node and git processes started by name. */
export async function openEditor(open, { env: given, settings = {}, trusted = true }) {
  const own = scratchFolder();
  const [data, log] = [join(own, 'data'), join(own, 'started')];
  // The window is a remote one, which takes a setting that no workspace may set only from the machine's file.
  put(data, { 'User/settings.json': JSON.stringify(QUIET), 'Machine/settings.json': JSON.stringify(settings) });
  put(own, { started: '' });
  for (const name of ['node', 'git']) {
    put(own, { [`bin/${name}`]: `#!/bin/sh\necho "${name} $*" >> '${log}'\nexec '${programsOnPath(name)[0]}' "$@"\n` });
    chmodSync(join(own, 'bin', name), 0o755);
  }
  const env = {
    ...given,
    PATH: `${own}/bin:${given.PATH}`,
    EXTENSIONS_GALLERY: '{}',
    VSCODE_SKIP_BUILTIN_EXTENSIONS: HEAVY.join(),
  };
  const base = [SERVER, '--user-data-dir', data, '--disable-telemetry', '--disable-update-check'];
  const vsix = join(ROOT, 'editor/dist/mault-runtime.vsix');
  const installed = await run([NODE, ...base, '--install-extension', vsix], { cwd: own, env });
  expect(installed.stdout, installed.stderr).toContain('successfully installed');

  // A login shell would put the machine's own PATH back.
  const flags = ['--auth', 'none', '--bind-addr', '127.0.0.1:0', ...(trusted ? ['--disable-workspace-trust'] : [])];
  const server = spawn(NODE, [...base, ...flags], {
    cwd: own,
    env: { ...env, VSCODE_CLI: '1' },
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(server, 'exit');
  let browser;
  const close = async () => {
    await browser?.close();
    if (server.exitCode === null) process.kill(-server.pid, 'SIGKILL');
    await ended;
  };
  try {
    const address = await new Promise((found, failed) => {
      server.stdout.on('data', (text) => /listening on http/.test(text) && found(/listening on (\S+)/.exec(text)[1]));
      ended.then(() => failed(new Error('code-server ended')));
    });
    browser = await launchBrowser(given);
    const context = await browser.newContext({
      viewport: { width: 1280, height: 800 },
      locale: 'en-US',
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    context.setDefaultTimeout(PATIENCE_MS);
    const page = await context.newPage();
    await page.goto(`${address}?${open.endsWith('.code-workspace') ? 'workspace' : 'folder'}=${open}`);
    return Object.assign(new Workbench(page), { close, started: () => read(log).split('\n').slice(0, -1) });
  } catch (error) {
    await close();
    throw error;
  }
}

function launchBrowser({ PATH, HOME }) {
  const [executablePath] = programsOnPath('chromium');
  if (!executablePath) throw new Error("The editor's tests need Chromium: apt-get install chromium");
  const args = ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
  return createRequire(`${TOOLS}/`)('playwright-core').chromium.launch({ executablePath, env: { PATH, HOME }, args });
}
