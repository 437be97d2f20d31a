import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { MAULT, put, run } from '../../support/scratch';
import { lines, project } from '../support';

const ANY = 'let a: any;\n';

describe.concurrent('mault check', () => {
  test('works with no rulebook and no commit, from a subfolder, and fails only on errors', async () => {
    const { root, check } = project({ 'src/a.ts': ANY, 'lib/big.py': 'a = 1\n'.repeat(601) }, { commit: false });
    const cwd = join(root, 'src');
    expect(await check([], { cwd })).toMatchObject({
      code: 1,
      found: ['file-length lib/big.py', 'type-safety src/a.ts'],
    });
    const { code, findings } = await check(['.'], { cwd });
    expect([code, findings.map(Object.keys)]).toEqual([
      0,
      [['rule', 'severity', 'file', 'line', 'column', 'message', 'fix', 'guide']],
    ]);
    expect((await check(['--level', 'gentle', 'src'])).found).toEqual([]);
  });

  test('skips what is ignored, marked as generated, excluded or a link', async () => {
    const files = {
      '.gitignore': 'a.ts',
      '.gitattributes': 'b.ts linguist-generated',
      'docs/mault.yaml': 'exclude: c.ts',
    };
    const { root, check } = project({ ...files, 'a.ts': ANY, 'b.ts': ANY, 'c.ts': ANY, 'd é.ts': ANY });
    symlinkSync('d é.ts', join(root, 'e.ts'));
    expect((await check()).found).toEqual(['type-safety d é.ts']);
  });

  test('prints each format on stdout, and notices on stderr', async () => {
    const { mault } = project({ 'a.ts': ANY, 'docs/mault.yaml': 'flows: []' });
    const output = async (...flags) => (await mault(['check', ...flags])).stdout;
    expect(await mault(['check'])).toMatchObject({
      stdout: expect.stringMatching(/^a\.ts:1:8: warning \[type-safety\] /),
      stderr: 'docs/mault.yaml:1: flows is not used: nothing reads this key\n',
    });
    expect(await output('--format', 'github')).toMatch(/^::warning file=a.ts,line=1,col=8/);
    expect(JSON.parse(await output('--format', 'sarif')).runs[0].results).toHaveLength(1);
    expect(await output('--prompt')).toMatch(/- a\.ts:1 \(warning, type-safety\).*\n {2}Fix: Write the real type/);
  });

  test.each([
    [['nowhere'], 'nowhere does not exist'],
    [['..'], 'is outside'],
    [['--since', 'nope'], 'git knows no commit called nope'],
    [['--level', 'loud'], 'gentle, balanced, full'],
    [['--baseline', '--staged'], 'cannot be used with'],
    [['--deps'], 'no package.json'],
  ])('%j fails and says why', async (args, message) => {
    expect(await project({}).mault(['check', ...args])).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  test('--since sees commits, edits and new files of this branch, and not what landed on the other', async () => {
    const { root, git, check, commit } = project({ 'old.ts': ANY, 'edited.ts': ANY, 'fixed.ts': ANY });
    git('branch', 'work');
    put(root, { 'fixed.ts': '' });
    commit();
    git('checkout', '-q', 'work');
    put(root, { 'committed.ts': ANY });
    commit();
    put(root, { 'edited.ts': `let b: any;\n${ANY}`, 'new.ts': ANY });
    const { findings } = await check(['--since', 'main']);
    expect(findings.map(({ file, line }) => `${file}:${line}`)).toEqual(['committed.ts:1', 'edited.ts:1', 'new.ts:1']);
  });

  test('--since sees a source lose its test', async () => {
    const { git, check } = project({
      'docs/mault.yaml': 'testPyramid: true',
      'src/a.ts': 'f();',
      'test/a.test.ts': 'g();',
    });
    git('rm', '-q', 'test/a.test.ts');
    expect((await check(['--since', 'HEAD'])).found).toEqual(['missing-test src/a.ts']);
  });

  test('--staged judges the files as they are staged', async () => {
    const { root, git, check } = project({ 'b.ts': '' });
    put(root, { 'a.ts': lines(601) });
    git('add', 'a.ts');
    put(root, { 'a.ts': '', 'b.ts': ANY, 'c.ts': ANY });
    expect(await check(['--staged'])).toMatchObject({ code: 1, found: ['file-length a.ts'] });
  });
});

test('a slow expression and a slow glob are each named once, and the other rules apply', async () => {
  const glob = `${'*a'.repeat(14)}*b`;
  const yaml = `deprecatedPatterns:\n- { pattern: "(a+)+$" }\n- { id: ok, pattern: ";" }\nexclude: "${glob}"`;
  const { check } = project({
    'docs/mault.yaml': yaml,
    [`${'a'.repeat(90)}.js`]: `${'a'.repeat(50)};`,
    'b.js': `${'a'.repeat(50)};`,
  });
  const { code, findings } = await check();
  expect([code, findings.map(({ rule }) => rule)]).toEqual([1, ['ok', 'ok', 'rulebook-pattern', 'rulebook-pattern']]);
  expect(findings.slice(2).map(({ message }) => message.split(' ')[2])).toEqual(['(a+)+$', glob]);
});

test('a project large enough for threads gives every finding once', async () => {
  const files = Array.from({ length: 1020 }, (_, n) => [`f${n % 40}/a${n}.ts`, ANY]);
  const { found } = await project(Object.fromEntries(files), { commit: false }).check();
  expect(found).toEqual(files.map(([file]) => `type-safety ${file}`).sort());
});

test('on a terminal, a progress line is drawn and then cleared', async () => {
  const { root, env } = project({ 'a.ts': '' });
  const script = `process.stderr.isTTY = true; process.argv = ['node', 'mault', 'check']; require(${JSON.stringify(MAULT)})`;
  put(root, { '.git/terminal.cjs': script });
  const { stderr } = await run([process.execPath, '.git/terminal.cjs'], { cwd: root, env });
  expect(stderr).toBe('\r\u001b[KChecking 1/1 files\r\u001b[K');
});
