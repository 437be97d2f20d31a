// The side bar in a workspace of three folders: a project with its own mault, a worktree of it, and another repository.
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect } from 'vitest';
import { CLAUDE } from '../support/client';
import { project } from '../support/project';
import { put, ROOT, read, scratchRepo } from '../support/scratch';
import { staged } from '../support/stage';
import { openEditor } from './support/editor';
import { stepsIn } from './support/steps';
import { until } from './support/workbench';

const HOSTILE = '[Click](command:workbench.action.closeWindow) <b>$(bug)</b>';
const HOLDS = 'Holds & Escalations';

let shop;
let stage;
let worktree;
let session;
let editor;
const blog = scratchRepo({
  'docs/mault.yaml': '[',
  'node_modules/mault-runtime/bin/mault': 'console.log("Usage: mault")',
});
const step = stepsIn(() => editor);
const taskNow = (id) => shop.ok(['show', id]);
const writeWorkspace = (settings) =>
  put(shop.base, {
    'all.code-workspace': JSON.stringify({
      folders: [shop.root, worktree, blog.root].map((path) => ({ path })),
      settings,
    }),
  });

beforeAll(async () => {
  shop = await project('local', { files: { '.gitignore': 'node_modules\n', 'cart/a.ts': '', 'cart/made.ts': '' } });
  stage = staged(shop);
  mkdirSync(join(shop.root, 'node_modules'));
  symlinkSync(ROOT, join(shop.root, 'node_modules/mault-runtime'));
  await shop.ok(['add', `--title=${HOSTILE}`, '--zone', 'cart/**', '!cart/made.ts', '--files=2', '--loc=10']);
  worktree = shop.worktree();
  session = shop.session(worktree);
  await shop.ok(['claim'], worktree, session.env);
  await shop.ready('docs', { 'docs/a.md': 'Docs\n' });
  writeWorkspace({});
  editor = await openEditor(join(shop.base, 'all.code-workspace'), {
    env: { ...shop.env, CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1' },
    settings: { 'maultRuntime.clientArguments': ['--model', 'a b; $(c)'] },
  });
  await editor.page.setViewportSize({ width: 1280, height: 1500 });
});

afterAll(() => editor?.close());

step("each repository shows once, and runs on the project's own mault", async () => {
  await editor.showSideBar();
  await editor.row('Roles', 'Set this project up').waitFor();
  await editor.row('Agents', '0/2 files').waitFor();
  expect(await editor.view('Roles').locator('[role=treeitem][aria-level="1"]').count()).toBe(2);
  const own = `node ${join(shop.root, 'node_modules/mault-runtime/bin/mault')}`;
  await until(() => expect(editor.started()).toEqual(expect.arrayContaining([`${own} status --json`, `${own} lsp`])));
  expect(editor.started().filter((line) => line.includes(blog.root))).toEqual([]);
});

step('an idle panel starts no process, though an agent is open', async () => {
  await until(async () => {
    const before = editor.started().length;
    await sleep(6000);
    expect(editor.started().length).toBe(before);
  });
});

step("a hold notifies, and a grant or the person's word lifts it", async () => {
  const client = shop.client(worktree, session);
  await client.script('echo x > stray.txt');
  const notice = await editor.notification(`${session.id} is held: It changed stray.txt outside its zone`);
  await editor.row(HOLDS, 'is held').waitFor();
  await editor.pictures('held');
  await notice.getByRole('button', { name: 'Grant a file' }).click();
  expect(await editor.answer('Paths or globs')).toBe('stray.txt');
  await editor.notification('The zone of task 1 is now');
  expect((await taskNow('1')).zone).toContain('stray.txt');
  await editor.view(HOLDS).waitFor({ state: 'detached' });

  await client.script('echo x > other.txt');
  await editor.press(editor.row(HOLDS, 'other.txt'), 'Resume');
  await editor.page
    .locator('.monaco-dialog-box', { hasText: 'other.txt' })
    .getByRole('button', { name: 'Resume' })
    .click();
  await editor.view(HOLDS).waitFor({ state: 'detached' });
  await editor.clearNotifications();
});

step('a worktree opens in a window of its own', async () => {
  const opened = editor.page.context().waitForEvent('page');
  await editor.press(editor.row('Agents', session.id), 'Open the Worktree');
  const page = await opened;
  await until(() => expect(decodeURIComponent(page.url())).toContain(`folder=${worktree}`));
  await page.close();
});

step("an escalation notifies, and an agent's words are only text", async () => {
  await shop.mault(['receipt', '--status', 'blocked', '--summary', HOSTILE], { cwd: worktree, env: session.env });
  const notice = await editor.notification('Task 1 is escalated');
  const row = editor.row('Queue', '#1');
  for (const shown of [notice.locator('.notification-list-item-message'), row]) {
    expect((await shown.textContent()).replaceAll('\u200b', '')).toContain(HOSTILE);
    expect(await shown.locator('a[href^="command:"], b, .codicon-bug').count()).toBe(0);
  }
  await notice.getByRole('button', { name: 'Reopen' }).click();
  await editor.row('Queue', /#1.*waits for a worker/).waitFor();
});

step('the end of an agent shows, which no file tells', async () => {
  await session.end();
  await editor.row('Agents', session.id).waitFor({ state: 'detached' });
});

step('a task is sent back with a reason', async () => {
  await editor.press(editor.row('Queue', '#2'), 'Send the Task Back');
  await editor.answer('What the worker must change', '--force; say "why"');
  await editor.row('Queue', /#2.*sent back/).waitFor();
  expect((await taskNow('2')).failures[0].reason).toContain('--force; say "why"');
});

step('one setting silences the notifications', async () => {
  await editor.clearNotifications();
  writeWorkspace({ 'maultRuntime.notifications': false, 'window.title': 'silenced' });
  await until(async () => expect(await editor.page.title()).toContain('silenced'));
  stage.script({ tester: 'mault receipt --status blocked --summary "It fails"' });
  await editor.row('Roles', /^tester/).click();
  await editor.row(HOLDS, 'The tester is blocked').waitFor();
  await editor.terminal('mault has ended.').waitFor();
  expect(await editor.page.locator('.notification-list-item', { hasText: 'blocked' }).count()).toBe(0);
  expect(stage.openings()[0].args).toContain('a b; $(c)');
});

step('Run all runs the chain, and its tab stays to say how that ended', async () => {
  stage.script({ worker: 'true' });
  await editor.row('Roles', 'Run all').click();
  await editor.row('Roles', /Run all.*stopped/).waitFor();
  await editor.terminal('mault has ended with 1.').waitFor();
});

step('a broken policy is a row that starts with its place', async () => {
  const policy = read(shop.root, '.mault/policy.yaml');
  put(shop.root, { '.mault/policy.yaml': 'checks: 3\n' });
  const row = editor.row(HOLDS, /^\.mault\/policy\.yaml:1: /);
  await row.waitFor();
  put(shop.root, { '.mault/policy.yaml': policy });
  await row.waitFor({ state: 'detached' });
});

step('another repository is set up from its row, by the bundled mault where its own is too old', async () => {
  // The stand-in registers no plugin.
  put(stage.stage, { claude: `#!/bin/sh\nexec '${CLAUDE}' "$@"\n` });
  await editor.row('Roles', 'Set this project up').click();
  await editor.notification("The project's own mault is too old");
  await editor.notification(/is only partly set up.*correct the rulebook/);
  expect(read(blog.root, '.mault/policy.yaml')).toContain('version: 1');
  await editor.row('Roles', /planner.*next/).waitFor();
});
