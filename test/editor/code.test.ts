// Findings, completion, and the commands that are about the code.
import { chmodSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { CLIENT_BIN } from '../support/client';
import { put, read, scratchRepo } from '../support/scratch';
import { openEditor } from './support/editor';
import { stepsIn } from './support/steps';
import { until } from './support/workbench';

const ODD = '<img src=x>';
const repo = scratchRepo({
  '.mault/policy.yaml': 'version: 1\n',
  'docs/mault.yaml': 'version: 1\nlevel: balanced # ours\ntestPyramid: { severity: warning }\n',
  'package.json': '{\n  "name": "shop",\n  "dependencies": {\n    "leaky": "1.0.0"\n  }\n}\n',
  'src/cart/total.ts':
    "import { rate } from '../tax/rate';\n\nexport function total(net: any) {\n  return net * rate();\n}\n",
  'src/tax/rate.ts':
    "import { total } from '../cart/total';\n\nexport function rate(): number {\n  return total ? 1.2 : 1;\n}\n",
  [`src/${ODD}/odd.ts`]: "export { rate } from '../tax/rate';\n",
});
const OUTDATED = '{ "leaky": { "current": "1.0.0", "wanted": "1.0.0", "latest": "2.0.0" } }';

let editor;
const step = stepsIn(() => editor);
const problem = (text) => editor.page.locator('.markers-panel').getByRole('treeitem').filter({ hasText: text });

beforeAll(async () => {
  put(repo.base, {
    'bin/npm': `#!/bin/sh\n[ "$1" = audit ] && echo '{ "vulnerabilities": {} }' || echo '${OUTDATED}'\n`,
  });
  chmodSync(join(repo.base, 'bin/npm'), 0o755);
  editor = await openEditor(repo.root, {
    env: {
      ...repo.env,
      CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
      PATH: `${repo.base}/bin:${CLIENT_BIN}:${repo.env.PATH}`,
    },
  });
});

afterAll(() => editor?.close());

step("a finding's prompt is copied, and its guide opens", async () => {
  await editor.open(repo.root, 'src/cart/total.ts');
  await editor.page.locator('.squiggly-warning').first().waitFor();
  await editor.quickFix('net: any', /Copy a prompt that fixes (?!missing-test)/, 'any');
  await until(async () => expect(await editor.clipboard()).toContain('src/cart/total.ts:3'));
  await editor.quickFix('net: any', /Open the guide/, 'any');
  await editor.page.locator('.tab', { hasText: 'Preview' }).waitFor();
  await editor.command('View: Close All Editors');
});

step('a test is created by the quick fix, and by the command', async () => {
  await editor.open(repo.root, 'src/cart/total.ts');
  await editor.quickFix('import { rate }', 'Create the missing test', 'import');
  await editor.page.locator('.tab.active', { hasText: 'total.test.ts' }).waitFor();
  await editor.open(repo.root, 'src/tax/rate.ts');
  await editor.command('Mault Runtime: Create a Test');
  await editor.page.locator('.tab.active', { hasText: 'rate.test.ts' }).waitFor();
  expect(repo.git('status', '--porcelain', '-uall').match(/\w+\.test\.ts/g)).toEqual(['total.test.ts', 'rate.test.ts']);
});

step('the policy, the rulebook and the task file have completion', async () => {
  put(repo.root, { '.mault/current-task.json': '{ "role": "worker",\n' });
  for (const [file, typed, offered] of [
    ['.mault/policy.yaml', 'protec', 'protectedBranches'],
    ['docs/mault.yaml', 'monol', 'monolithDetection'],
    ['.mault/current-task.json', '"bud', 'budget'],
  ]) {
    await editor.open(repo.root, file);
    await editor.line(/version|role/).click();
    await editor.page.keyboard.press('Control+End');
    await editor.page.keyboard.type(typed);
    const suggestion = editor.page.locator('.suggest-widget .monaco-list-row', { hasText: offered });
    await editor.insist(() => editor.page.keyboard.press('Control+Space'), suggestion);
    await editor.page.keyboard.press('Escape');
    await editor.command('View: Revert and Close Editor');
  }
  rmSync(join(repo.root, '.mault/current-task.json'));
  await editor.command('View: Close All Editors');
});

step('the whole project is checked, and follows the detection level', async () => {
  await editor.command('Mault Runtime: Check the Whole Project');
  await (await editor.notification(/shop has \d+ errors? and \d+ warning/))
    .getByRole('button', { name: 'Show them' })
    .click();
  await problem(/any.*mault/).waitFor();
  await editor.command('Mault Runtime: Set the Detection Level');
  await editor.choose('gentle');
  await problem(/any.*mault/).waitFor({ state: 'detached' });
  expect(read(repo.root, 'docs/mault.yaml')).toContain('level: gentle # ours');
});

step('dependencies are checked', async () => {
  await editor.command('Mault Runtime: Check Dependencies');
  await problem(/leaky is outdated.*Ln 4/).waitFor();
  await editor.clearNotifications();
});

step('the readiness steps have their state and their prompt', async () => {
  await editor.showSideBar();
  await editor.view('Readiness').locator('.pane-header').click();
  await editor.view('Roles').locator('.pane-header .title').click();
  await editor.row('Readiness', /^9\./).waitFor();
  await editor.press(editor.row('Readiness', /^3\..*missing/), 'Copy the Prompt');
  await until(async () =>
    expect(await editor.clipboard()).toBe(JSON.parse((await repo.mault(['ready', '3', '--json'])).stdout).prompt),
  );
  await editor.clearNotifications();
});

step('the architecture is a picture, with its cycle marked', async () => {
  await editor.command('Mault Runtime: Show the Architecture Diagram');
  const picture = editor.page.frameLocator('iframe.webview').frameLocator('#active-frame').locator('svg');
  await picture.waitFor();
  expect(await picture.locator('g.cycle:has(rect) text').allTextContents()).toEqual(['src/cart', 'src/tax']);
  expect(await picture.locator('g:has(rect) text').allTextContents()).toContain(`src/${ODD}`);
  await editor.pictures('diagram');
});

step('doctor says what is wrong', async () => {
  await editor.command('Mault Runtime: Run Doctor');
  await editor.notification(/Doctor found \d+ problems?/);
  await editor.pictures('doctor');
});
