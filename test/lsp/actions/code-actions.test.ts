import { chmodSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver/node';
import { put, read, scratchRepo } from '../../support/scratch';
import { edited, startEditor, until, uriOf } from '../client';
import { ANY, LOGIC, skill } from '../samples';

const SKILL = '.claude/skills/forms/SKILL.md';
const FAULTY = skill('Forms', 'allowed_tools: Read\n').replaceAll('\n', '\r\n');
const FILES = {
  'docs/mault.yaml':
    'testPyramid: { sourcePatterns: "src/**", layers: [{ name: unit, source: "src/**", test: "test/{name}.test.ts" }] }\n',
  'package.json': '{ "devDependencies": { "vitest": "4" } }',
  'src/total.ts': LOGIC,
  'src/other.ts': LOGIC,
  'any.ts': ANY,
  [SKILL]: FAULTY,
};

const titled = (actions, start) => actions.find(({ title }) => title.startsWith(start));

/** With git and the given scripts as its only programs, so that no test reaches a real clipboard. */
function withPrograms(repo, scripts) {
  const bin = join(repo.base, 'bin');
  mkdirSync(bin);
  symlinkSync(join(repo.git('--exec-path'), 'git'), join(bin, 'git'));
  put(bin, scripts);
  for (const name of Object.keys(scripts)) chmodSync(join(bin, name), 0o755);
  return { ...repo.env, PATH: bin, TMPDIR: repo.base };
}

describe('in an editor that can do everything', () => {
  const repo = scratchRepo(FILES);
  const uri = (file) => uriOf(repo.root, file);
  let editor;
  beforeAll(async () => {
    const env = withPrograms(repo, {
      'wl-copy': '#!/bin/sh\nexit 1\n',
      xclip: '#!/bin/sh\n/bin/cat > "$HOME/clipboard"\n',
    });
    editor = await startEditor({ env, folders: [repo.root], initializationOptions: { ownCommands: true } });
  });
  afterAll(() => editor.stop());

  test('its own commands are not offered again, and it is asked to watch the files', async () => {
    expect(editor.offered.executeCommandProvider).toBeUndefined();
    await until(() => editor.heard('client/registerCapability')).toMatchObject([
      { registrations: [{ method: 'workspace/didChangeWatchedFiles' }] },
    ]);
  });

  test('a lint fix mends its finding alone, and all of them give what --fix writes', async () => {
    await editor.open(uri(SKILL));
    const { edit, isPreferred, diagnostics } = titled(await editor.actions(uri(SKILL), 1), 'Fix: ');
    expect([isPreferred, diagnostics[0].range.start.line]).toEqual([true, 1]);
    expect(edit.documentChanges).toMatchObject([
      { textDocument: { version: 1 }, edits: [{ newText: 'name: forms\r\n' }] },
    ]);
    expect(edited(FAULTY, edit)).toBe(FAULTY.replace('Forms', 'forms'));

    const all = await editor.actions(uri(SKILL), 6, ['source.fixAll']);
    await repo.mault(['lint', '--fix']);
    expect(all.map((action) => edited(FAULTY, action.edit))).toEqual([read(repo.root, SKILL)]);
    expect(await editor.change(uri(SKILL), read(repo.root, SKILL))).toEqual([]);
    expect(await editor.actions(uri(SKILL), 1)).toEqual([]);
  });

  test('the missing test is written and opened, and its finding goes', async () => {
    await editor.open(uri('src/total.ts'));
    const { command } = titled(await editor.actions(uri('src/total.ts'), 0), 'Create the missing test');
    expect(await editor.run(command)).toEqual({ uri: uri('test/total.test.ts') });
    expect(read(repo.root, 'test/total.test.ts')).toContain('vitest');
    expect(editor.heard('window/showDocument').at(-1).uri).toBe(uri('test/total.test.ts'));
    await until(() => editor.rules(uri('src/total.ts'))).toEqual([]);

    expect(await editor.run(command)).toBeNull();
    expect(editor.heard('window/showMessage').at(-1)).toMatchObject({
      type: 1,
      message: expect.stringMatching(/has a test already/),
    });
  });

  test('the prompt is that of --prompt, and the guide that of mault guide', async () => {
    const [{ codeDescription }] = await editor.open(uri('any.ts'));
    const actions = await editor.actions(uri('any.ts'), 0, ['quickfix']);
    expect(actions.map(({ command }) => command.command)).toEqual(['mault.copyPrompt', 'mault.openGuide']);
    for (const { command } of actions) await editor.run(command);
    expect(`${read(repo.home, 'clipboard')}\n`).toBe((await repo.mault(['check', 'any.ts', '--prompt'])).stdout);
    const opened = editor.heard('window/showDocument').at(-1).uri;
    expect(opened).toBe(codeDescription.href);
    expect(fileURLToPath(opened)).toMatch(/skills\/guides\/references\/type-safety\.md$/);
    expect(await editor.actions(uri('any.ts'), 1)).toEqual([]);
  });

  test('actions are for the text as it is now, even before its diagnostics are out', async () => {
    editor.type(uri('any.ts'), { text: `\n${ANY}` });
    expect(await editor.actions(uri('any.ts'), 0)).toEqual([]);
    expect(await editor.actions(uri('any.ts'), 1)).toHaveLength(2);
  });

  test('a check of the whole project can be cancelled, and shows its progress', async () => {
    const source = new CancellationTokenSource();
    source.cancel();
    const ask = (more, token) =>
      editor.connection.sendRequest('workspace/executeCommand', { command: 'mault.checkProject', ...more }, token);
    expect(await ask({}, source.token)).toBeNull();
    expect(editor.rules(uri('src/other.ts'))).toEqual([]);

    const [{ command }] = await editor.actions(uri('any.ts'), 0, ['source']);
    expect(await ask({ ...command, workDoneToken: 'mine' }, new CancellationTokenSource().token)).toEqual({
      errors: 0,
      warnings: 2,
      files: 2,
    });
    expect(editor.rules(uri('src/other.ts'))).toEqual(['missing-test']);
    const [{ token }] = editor.heard('window/workDoneProgress/create');
    const steps = (wanted) => editor.heard('$/progress').flatMap((one) => (one.token === wanted ? one.value : []));
    expect([steps(token).at(0).kind, steps(token).at(-1).kind]).toEqual(['begin', 'end']);
    expect(steps('mine').slice(-2)).toMatchObject([
      { percentage: 100, message: expect.stringMatching(/^shop: (\d+)\/\1 files$/) },
      { kind: 'end' },
    ]);
  });

  test("a file's name cannot put a link into a message", async () => {
    await editor.run({ command: 'mault.createTest', arguments: [{ uri: uri('[go](command:x).txt') }] });
    expect(editor.heard('window/showMessage').at(-1).message).toContain(
      '[go]\u200b(command:x).txt is not program code',
    );
  });

  test('a wrong command is an error of the protocol', async () => {
    await expect(editor.run({ command: 'mault.nothing' })).rejects.toMatchObject({ code: -32602 });
    await expect(editor.run({ command: 'mault.createTest', arguments: [3] })).rejects.toMatchObject({ code: -32602 });
  });
});

test('an editor that can do nothing special gets commands, and is told where things are', async () => {
  const repo = scratchRepo(FILES);
  const uri = (file) => uriOf(repo.root, file);
  const editor = await startEditor({ env: withPrograms(repo, {}), capabilities: {}, rootUri: uri('') });
  const told = () => editor.heard('window/showMessage').at(-1).message;

  const [first] = await editor.open(uri(SKILL));
  expect(first).not.toHaveProperty('codeDescription');
  const commands = await editor.actions(uri(SKILL), 1);
  expect(editor.offered.executeCommandProvider.commands).toEqual(
    expect.arrayContaining(commands.map(({ command }) => command)),
  );
  await editor.run(titled(commands, 'Fix: '));
  expect(edited(FAULTY, editor.heard('workspace/applyEdit')[0].edit)).toContain('name: forms\r\n');
  await editor.run(titled(commands, 'Copy a prompt'));
  expect(read(/^The prompt is in (.*)/.exec(told())[1])).toContain(`run \`mault lint ${SKILL}\``);
  await editor.run(titled(commands, 'Open the guide'));
  expect(read(/^The guide is in (.*)/.exec(told())[1])).toContain('name-format');

  // It tells of no change on the disk, so a pause in typing looks for them.
  await editor.open(uri('src/total.ts'));
  put(repo.root, { 'test/total.test.ts': '' });
  await editor.change(uri('src/total.ts'), `${LOGIC}\n`);
  await until(() => editor.rules(uri('src/total.ts'))).toEqual([]);

  await editor.run({ command: 'mault.checkProject' });
  expect(told()).toMatch(/^mault: \d errors?, \d warnings in 3 files$/);
  for (const method of [
    'client/registerCapability',
    'window/showDocument',
    'window/workDoneProgress/create',
    '$/progress',
  ])
    expect(editor.heard(method)).toEqual([]);
  editor.child.stdin.end();
  expect(await editor.exited).toEqual([1, null]);
});
