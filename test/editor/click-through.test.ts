// From an untrusted folder to a merged task, by clicks alone, with the real client on a script.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { scriptedApi } from '../support/client';
import { put, read, scratchRepo } from '../support/scratch';
import { openEditor } from './support/editor';
import { stepsIn } from './support/steps';
import { until } from './support/workbench';

const repo = scratchRepo({
  'package.json': '{ "name": "shop", "type": "module", "scripts": { "test": "node --test" } }\n',
  'src/cart/total.js': 'export function total(prices) {\n  return prices.reduce((sum, price) => sum + price, 0);\n}\n',
  'src/pay/charge.js':
    "import { total } from '../cart/total.js';\n\nexport function charge(prices) {\n  return { amount: total(prices) };\n}\n",
  'test/total.test.js':
    "import assert from 'node:assert';\nimport { test } from 'node:test';\nimport { total } from '../src/cart/total.js';\n\ntest('total', () => assert.equal(total([1, 2]), 3));\n",
  '.claude/skills/release/SKILL.md':
    '---\nname: release\ndescription: Cuts a release. Use when asked to release.\n---\n\nTag the commit.\n',
});
const slot = join(repo.base, 'shop-worker-a');
const gate = () => {
  let open;
  return Object.assign(new Promise((done) => (open = done)), { open: () => open() });
};
const [mayWrite, mayFinish] = [gate(), gate()];
const bash = (command) => ({ tool: 'Bash', input: { command } });
const SCRIPT = [
  () => bash('mault task claim'),
  () =>
    mayWrite.then(() => ({
      tool: 'Write',
      input: {
        file_path: join(slot, 'src/cart/tax.js'),
        content: 'export function withTax(amount) {\n  return amount * 1.2;\n}\n',
      },
    })),
  () => mayFinish.then(() => bash('git add -A && git commit -qm "Add tax"')),
  () => bash('mault receipt --summary "Totals can include tax"'),
  () => bash('mault task submit'),
];

let api;
let editor;
const step = stepsIn(() => editor);

beforeAll(async () => {
  // By the conversation, so that a request which the client repeats gets the same step.
  api = await scriptedApi(({ messages }) => SCRIPT[messages.filter(({ role }) => role === 'assistant').length]?.());
  // Stands in for a person who has used the client before, and who answers its permission prompts.
  const trusted = { hasTrustDialogAccepted: true };
  put(repo.home, {
    '.claude.json': JSON.stringify({
      hasCompletedOnboarding: true,
      customApiKeyResponses: { approved: [api.env.ANTHROPIC_API_KEY] },
      projects: { [repo.root]: trusted, [slot]: trusted },
    }),
    '.claude/settings.json': '{ "permissions": { "disableAutoMode": "disable", "allow": ["Bash", "Write", "Edit"] } }',
  });
  editor = await openEditor(repo.root, { env: { ...repo.env, ...api.env }, trusted: false });
});

afterAll(async () => {
  await editor?.close();
  api?.close();
});

step('an untrusted folder runs nothing, and a trusted one gets the welcome', async () => {
  await editor.showSideBar();
  await editor.page.getByRole('button', { name: 'Manage Workspace Trust' }).first().click();
  expect(editor.started()).toEqual([]);
  await editor.page
    .locator('.workspace-trust-editor')
    .getByRole('button', { name: /^Trust/ })
    .click();
  await editor.page.getByText('This project is not set up yet').waitFor();
  await editor.command('View: Close All Editors');
  await editor.pictures('welcome');
});

step('a task cannot be added before the project is set up', async () => {
  await editor.command('Mault Runtime: Add a Task');
  await editor.notification('shop is not set up yet');
  expect(editor.started()).toEqual([]);
  await editor.clearNotifications();
});

step('initialise', async () => {
  await editor.page.getByRole('button', { name: 'Initialise' }).click();
  await editor.notification('shop is set up');
  await editor.row('Roles', /planner.*next/).waitFor();
  expect(read(repo.root, '.claude/settings.local.json')).toContain('mault@mault-runtime');
  repo.git('add', '-A');
  repo.git('commit', '-qm', 'Set up mault');
  await editor.pictures('initialised');
  await editor.clearNotifications();
});

step('a finding shows as it is typed, and its quick fix mends it', async () => {
  await editor.open(repo.root, '.claude/skills/release/SKILL.md');
  await editor.line('description').click();
  await editor.page.keyboard.press('End');
  await editor.page.keyboard.type('\nallowed_tools: Bash');
  await editor.page.locator('.squiggly-warning, .squiggly-error').first().waitFor();
  await editor.quickFix('allowed_tools', /Fix: /, 'allowed_tools');
  await editor.line('allowed-tools: Bash').waitFor();
  await editor.page.locator('.squiggly-warning, .squiggly-error').waitFor({ state: 'detached' });
  await editor.command('View: Revert and Close Editor');
});

step('add a task', async () => {
  await editor.showSideBar();
  await editor.view('Queue').getByRole('button', { name: 'Add a Task', exact: true }).click();
  await editor.answer('What is to be done', 'Cart totals include tax');
  await editor.answer('Its zone', 'src/cart, test');
  await editor.answer('More for the worker', '');
  await editor.answer('The most files', '3');
  await editor.answer('The most lines', '40');
  await editor.row('Queue', /#1 Cart totals include tax.*waits for a worker/).waitFor();
});

step('start a worker, and see its budget move', async () => {
  await editor.row('Roles', /worker.*next/).click();
  await editor.row('Agents', '0/3 files · 0/40 lines').waitFor();
  expect(JSON.stringify(api.requests[0].messages)).toContain('Your role is worker.');
  await editor.row('Agents', 'src/cart, test').waitFor();
  mayWrite.open();
  await editor.row('Agents', '1/3 files · 3/40 lines').waitFor();
  await editor.row('Roles', /worker.*1 at work/).waitFor();
  await editor.terminal('tax.js').waitFor();
  await editor.pictures('working');
});

const marked = () =>
  editor.page.locator('.explorer-folders-view .monaco-icon-label[aria-label*="In the zone of worker"]').allInnerTexts();

step('its zone is marked in the Explorer', async () => {
  await editor.showSideBar('Explorer');
  await editor.open(repo.root, 'src/pay/charge.js');
  await editor.page.getByRole('treeitem', { name: /^charge.js/ }).waitFor();
  await editor.open(repo.root, 'src/cart/total.js');
  await until(async () => expect(await marked()).toEqual(['cart', 'total.js', 'test']));
  await editor.pictures('zone');
});

step('its end is notified, with the summary and the next step', async () => {
  mayFinish.open();
  const notice = await editor.notification('The worker has finished task 1: Totals can include tax');
  await notice.getByRole('button', { name: 'Start review' }).waitFor();
  await until(async () => expect(await marked()).toEqual([]));
  await editor.showSideBar();
  await editor.row('Roles', /review.*next/).waitFor();
  await editor.pictures('finished');
  await notice.getByRole('button', { name: 'Show the diff' }).click();
  await editor.page.locator('.multiDiffEditor .view-line', { hasText: 'withTax' }).waitFor();
  await editor.clearNotifications();
  await editor.pictures('diff');
});

step('merge', async () => {
  await editor.press(editor.row('Queue', '#1'), 'Merge the Task');
  const notice = await editor.notification('Merged task 1 into main');
  expect(repo.git('show', 'main:src/cart/tax.js')).toContain('withTax');
  await notice.getByRole('button', { name: 'Start tester' }).waitFor();
  await editor.row('Queue', /Done.*1/).waitFor();
});

step('closing its tab ends the client', async () => {
  const { agents } = JSON.parse((await repo.mault(['status', '--json'])).stdout);
  await editor.command('Terminal: Kill All Terminals');
  await editor.view('Agents').getByText('No agent is at work').waitFor();
  expect(existsSync(`/proc/${agents[0].pid}/fd/0`)).toBe(false);
});
