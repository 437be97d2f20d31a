import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'js-yaml';
import { parse } from 'jsonc-parser';
import { expect, it } from 'vitest';
import { installCi, removeCi } from '../../../src/setup/ci/ci';
import { decodeText } from '../../../src/support/text';
import { folderWith } from '../../ready/projects';
import { put, read, run, scratchRepo } from '../../support/scratch';

const WORKFLOW = '.github/workflows/mault.yml';
const TASKS = '.vscode/tasks.json';
const DEPENDENT = { 'package.json': '{"devDependencies":{"mault-runtime":"*"}}' };
const BUILD = '{ "label": "bâtir", "command": "make" }';

function installedIn(files) {
  const root = folderWith(files);
  return { root, changes: installCi(root) };
}

it.each([
  [{ ...DEPENDENT, 'package-lock.json': '' }, 'npm ci', 'npx --no-install mault'],
  [{ ...DEPENDENT, 'pnpm-lock.yaml': '' }, 'pnpm install --frozen-lockfile', 'pnpm exec mault'],
  [{ ...DEPENDENT, 'yarn.lock': '', '.yarnrc.yml': '' }, 'yarn install --immutable', 'yarn run mault'],
])('with %j the workflow runs %s', (files, install, command) => {
  const { permissions, jobs } = load(read(installedIn(files).root, WORKFLOW));
  const { steps } = jobs.check;
  expect(permissions).toMatchObject({ contents: 'read', issues: 'read' });
  expect(Object.values(permissions)).not.toContain('write');
  expect(steps[0].with['fetch-depth']).toBe(0);
  expect(steps.at(-2).run).toBe(install);
  expect(steps.at(-1).run).toContain(`\n${command} check --since `);
  expect(steps.at(-1).run).not.toContain('${{');
});

it.each([
  ['', 1, '::error::To install mault, set the repository variable MAULT_PACKAGE'],
  ['./tools/my copy.tgz', 0, 'install,--global,--ignore-scripts,./tools/my copy.tgz,'],
])('without a dependency, the workflow installs only what MAULT_PACKAGE names: %j', async (source, code, said) => {
  const { root, changes } = installedIn({ 'bin/npm': '#!/bin/sh\nprintf %s, "$@"\n' });
  chmodSync(join(root, 'bin/npm'), 0o755);
  expect(changes[0].note).toContain('MAULT_PACKAGE');
  expect(read(root, WORKFLOW)).not.toContain('mault-runtime');
  const step = load(read(root, WORKFLOW)).jobs.check.steps.at(-2);
  expect(step.env).toMatchObject({ MAULT_PACKAGE: '${{ vars.MAULT_PACKAGE }}' });
  const env = { PATH: `${root}/bin`, MAULT_PACKAGE: source };
  const result = await run(['/bin/sh', '-ec', step.run], { cwd: root, env });
  expect(result).toMatchObject({ code, stdout: expect.stringContaining(said) });
});

it("annotates a pull request's new findings when its step is run", async () => {
  const { root, base, env, git } = scratchRepo({ 'docs/mault.yaml': 'version: 1\n' });
  installCi(root);
  git('update-ref', 'refs/remotes/origin/release$(x)', 'HEAD');
  put(root, { 'src/long.js': 'step();\n'.repeat(700) });
  put(base, { 'bin/mault': `#!/bin/sh\nexec "${git('config', 'mault.bin')}" "$@"\n` });
  chmodSync(join(base, 'bin/mault'), 0o755);
  const script = load(read(root, WORKFLOW)).jobs.check.steps.at(-1).run;
  const runner = { ...env, PATH: `${base}/bin:${env.PATH}`, BASE_REF: 'release$(x)' };
  const result = await run(['bash', '-ec', script], { cwd: root, env: runner });
  expect(result).toMatchObject({ code: 1, stdout: expect.stringContaining('::error file=src/long.js') });
});

it('updates its own files, and leaves a workflow that someone has edited', () => {
  const { root } = installedIn({});
  put(root, DEPENDENT);
  expect(installCi(root).map(({ outcome }) => outcome)).toEqual(['updated', 'kept', 'updated']);
  expect(parse(read(root, TASKS)).tasks.map(({ command }) => command)).toEqual(['npx --no-install mault check']);
  const edited = read(root, WORKFLOW).replace('ubuntu-latest', 'self-hosted');
  put(root, { [WORKFLOW]: edited });
  expect([installCi(root)[0].outcome, removeCi(root)[0].outcome]).toEqual(['kept', 'kept']);
  expect(read(root, WORKFLOW)).toBe(edited);
});

it.each([
  ['comments', `// mine\n{\n\t"tasks": [\n\t\t/* first */ ${BUILD} // last, really\n\t]\n}\n`],
  ['a trailing comma and CRLF', `{\r\n    "tasks": [\r\n        ${BUILD},\r\n    ],\r\n}`],
  ['one line', `{"tasks":[${BUILD}]}`],
  ['a byte-order mark', `\uFEFF{"tasks":[${BUILD}]}`],
  ['UTF-16', Buffer.from(`\uFEFF{"tasks":[${BUILD}]}`, 'utf16le')],
])('adds its task to a file with %s, and gives the same bytes back', (_, content) => {
  const { root } = installedIn({ [TASKS]: content });
  const errors = [];
  const { tasks } = parse(decodeText(readFileSync(join(root, TASKS))), errors, { allowTrailingComma: true });
  expect([errors, tasks.map(({ label }) => label)]).toEqual([[], ['bâtir', 'mault check']]);
  expect(installCi(root)[2].outcome).toBe('kept');
  removeCi(root);
  expect(readFileSync(join(root, TASKS))).toEqual(Buffer.from(content));
});

it.each(['', '// later', '{}', '{ "version": "2.0.0" // none\n}', '{"tasks": []}'])('starts the list in %j', (text) => {
  const errors = [];
  const { tasks } = parse(read(installedIn({ [TASKS]: text }).root, TASKS), errors);
  expect([errors, tasks.length]).toEqual([[], 1]);
});

it.each(['{"tasks": [', '{"tasks": {}}', '[]', '{"tasks": [{"label": "mault check"}]}'])('leaves %j alone', (text) => {
  const { root, changes } = installedIn({ [TASKS]: text });
  expect(changes[2]).toMatchObject({ outcome: 'kept', note: expect.any(String) });
  removeCi(root);
  expect(read(root, TASKS)).toBe(text);
});

it('keeps a task that was added after its own', () => {
  const { root } = installedIn({});
  put(root, { [TASKS]: read(root, TASKS).replace(/\n {2}\]\n\}/, `,\n    ${BUILD}\n  ]\n}`) });
  removeCi(root);
  expect(JSON.parse(read(root, TASKS)).tasks).toEqual([JSON.parse(BUILD)]);
});

it('reports a file that it cannot write, and goes on', () => {
  const { changes } = installedIn({ '.github': 'a file' });
  expect(changes.map(({ outcome }) => outcome)).toEqual(['kept', 'kept', 'written']);
});

it('has a problem matcher that reads every finding of mault check, and nothing else', async () => {
  const files = { 'src/my cart.js': 'step();\n'.repeat(700), 'src/b.js': 'step();\n'.repeat(400) };
  const { root, mault } = scratchRepo({ 'docs/mault.yaml': 'version: 1\n', ...files });
  installCi(root);
  const { pattern } = parse(read(root, TASKS)).tasks[0].problemMatcher;
  const lines = (await mault(['check'])).stdout.split('\n');
  const matches = lines.map((line) => new RegExp(pattern.regexp).exec(line)).filter(Boolean);
  const problems = matches.map((match) => ({
    file: match[pattern.file],
    line: Number(match[pattern.line]),
    severity: match[pattern.severity],
    rule: match[pattern.code],
    message: match[pattern.message],
  }));
  expect(new Set(problems.map(({ severity }) => severity))).toEqual(new Set(['error', 'warning']));
  expect(JSON.parse((await mault(['check', '--json'])).stdout).findings).toMatchObject(problems);
});
