import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { pathOf } from '../../../src/lsp/uris';
import { put, scratchFolder, scratchRepo } from '../../support/scratch';
import { startEditor, until, uriOf } from '../client';
import { ANY, skill } from '../samples';

const [WINDOWS, POSIX] = [true, false].map((windows) => ({ windows, ignoreCase: windows }));

test.each([
  ['file:///c%3A/Users/a%20b/x.ts', WINDOWS, 'C:/Users/a b/x.ts'],
  ['file:///C:/Users/x.ts', WINDOWS, 'C:/Users/x.ts'],
  ['file:///C:%5CUsers%5Cx.ts', WINDOWS, 'C:/Users/x.ts'],
  ['file:///d:/', WINDOWS, 'D:/'],
  ['file://server/share/x.ts', WINDOWS, '//server/share/x.ts'],
  ['untitled:c%3A/shop/new.ts', WINDOWS, 'C:/shop/new.ts'],
  ['file:///home/a/c%3A/100%25.ts', POSIX, '/home/a/c:/100%.ts'],
  ['file:/home/a/shop/', POSIX, '/home/a/shop'],
  ['file://server/share/x.ts', POSIX, undefined],
  ['untitled:Untitled-1', POSIX, undefined],
  ['vscode-notebook-cell:/home/a/x.ipynb#1', POSIX, undefined],
])('%s, in %j, is %s', (uri, style, path) => {
  expect(pathOf(uri, style)).toBe(path);
});

const SKILL = '.claude/skills/forms/SKILL.md';
const codes = (diagnostics) => diagnostics.map(({ code }) => code);
const repo = scratchRepo({ 'src/a.ts': ANY, [SKILL]: skill('wrong') });
let editor;
beforeAll(async () => {
  editor = await startEditor({ env: repo.env, folders: [join(repo.root, 'src')] });
});
afterAll(() => editor.stop());

test("a linked worktree has its own rulebook and the main checkout's policy", async () => {
  const linked = join(repo.base, 'shop-worker-1');
  repo.git('worktree', 'add', '-q', linked);
  put(linked, { 'docs/mault.yaml': 'typeSafety: { severity: error }\n' });
  const severities = [];
  for (const root of [repo.root, linked]) severities.push((await editor.open(uriOf(root, 'src/a.ts')))[0].severity);
  expect(severities).toEqual([2, 1]);

  expect(codes(await editor.open(uriOf(linked, SKILL)))).toEqual(['name-folder']);
  put(repo.root, { '.mault/policy.yaml': 'lint: { disable: [name-folder] }\nroles: { docs: { extends: worker } }\n' });
  await until(() => editor.rules(uriOf(linked, SKILL))).toEqual([]);
  expect(await editor.open(uriOf(linked, '.mault/current-task.json'), '{ "role": "docs" }')).toEqual([]);
});

test('a folder that is opened through a link keeps that spelling, and takes its findings along when it goes', async () => {
  const other = scratchRepo({ 'a.ts': ANY, 'b.ts': ANY, '.mault/policy.yaml': 'chim: true\n' });
  const link = join(other.base, 'link');
  symlinkSync(other.root, link);
  const first = editor.open(uriOf(link, 'a.ts'));
  editor.folders([link]);
  expect(codes(await first)).toEqual(['type-safety']);
  await editor.run({ command: 'mault.checkProject' });
  expect(editor.findingsIn(link).map((line) => line.split(':')[0])).toEqual(['.mault/policy.yaml', 'a.ts', 'b.ts']);
  editor.folders([], [link]);
  await until(() => editor.findingsIn(link)).toEqual([]);
  expect(editor.rules(uriOf(repo.root, 'src/a.ts'))).toEqual(['type-safety']);
});

test('a folder that is no repository is linted, and checked once it is one', async () => {
  const folder = scratchFolder();
  put(folder, { 'a.ts': ANY, [SKILL]: skill('wrong') });
  editor.folders([folder]);
  expect(await editor.open(uriOf(folder, 'a.ts'))).toEqual([]);
  expect(codes(await editor.open(uriOf(folder, SKILL)))).toEqual(['name-folder']);
  repo.gitIn(folder, 'init', '-q');
  await until(() => editor.rules(uriOf(folder, 'a.ts'))).toEqual(['type-safety']);
});

test('a folder of repositories stands for them, and their broken settings show with nothing open', async () => {
  const inner = scratchRepo({ 'a.ts': ANY, '.mault/current-task.json': '{' });
  editor.folders([inner.base]);
  await until(() => editor.rules(uriOf(inner.root, '.mault/current-task.json'))).toEqual(['task-file']);
  const tally = await editor.run({ command: 'mault.checkProject', arguments: [{ uri: uriOf(inner.base) }] });
  expect(tally).toEqual({ errors: 1, warnings: 1, files: 2 });
});

test('an editor that names no folder has each file judged where it lies', async () => {
  const alone = await startEditor({ env: repo.env });
  put(repo.home, { [SKILL]: skill('wrong') });
  expect(codes(await alone.open(uriOf(repo.home, SKILL)))).toEqual(['name-folder']);
  expect(codes(await alone.open(uriOf(repo.root, 'src/a.ts')))).toEqual(['type-safety']);
  await alone.stop();
});
