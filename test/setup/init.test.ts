import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { put, ROOT, read, run, scratchFolder, scratchRepo } from '../support/scratch';
import { makeShop } from '../support/shop';

describe('init', () => {
  test.each([
    ['none', undefined],
    ['one with CRLF and no last line break', 'dist\r\n# größe'],
    ['one that ignores .mault whole', '.mault/\n'],
  ])('keeps the .gitignore, is safe to repeat, and uninstall takes it back: %s', async (_, gitignore) => {
    const repo = scratchRepo({ 'a.txt': 'x', ...(gitignore && { '.gitignore': gitignore }) });
    expect((await repo.mault(['init', '--no-plugin'])).code).toBe(0);
    expect(read(repo.root, '.gitignore').startsWith(gitignore ?? '')).toBe(true);
    put(repo.root, { '.mault/cache/x': '' });
    expect(repo.git('status', '--porcelain', '-uall').replace(/^.../gm, '').split('\n').sort()).toEqual([
      '.gitignore',
      '.mault/policy.yaml',
      'docs/mault.yaml',
    ]);
    const { changes } = JSON.parse((await repo.mault(['init', '--no-plugin', '--json'])).stdout);
    expect(changes.map(({ outcome }) => outcome)).toEqual(['kept', 'kept', 'kept']);
    expect((await repo.mault(['uninstall'])).code).toBe(0);
    expect(repo.git('status', '--porcelain', '--ignored')).toBe('');
  });

  test("fills in the project's own test command and branch", async () => {
    const repo = scratchRepo({
      'package.json': '{"scripts":{"test":"vitest"},"devDependencies":{"vitest":"4"}}',
      'package-lock.json': '{}',
    });
    repo.git('branch', '-m', 'trunk');
    await repo.mault(['init', '--no-plugin']);
    expect(read(repo.root, '.mault/policy.yaml')).toMatch(
      /^protectedBranches: \[trunk, main, master\]$[\s\S]*^checks: \[npm test\]$[\s\S]*^ {2}setup: npm ci$/m,
    );
    expect(repo.git('check-ignore', 'node_modules/vitest')).toBe('node_modules/vitest');
    expect(existsSync(join(repo.root, '.mault/schemas/policy.schema.json'))).toBe(true);
  });

  test.each([
    ['', 'node_modules/ and __pycache__/'],
    ['*.py[cod]\n', 'node_modules/'],
    ['node_modules\n', '__pycache__/'],
  ])('beside a .gitignore of %j it ignores %s, until uninstall', async (before, added) => {
    const repo = scratchRepo({ 'package.json': '{}', 'src/shop/cart.py': '', '.gitignore': `dist\n${before}` });
    expect((await repo.mault(['init', '--no-plugin'])).stdout).toContain(`it now ignores ${added} too`);
    const made = ['node_modules/a/index.js', 'src/shop/__pycache__/cart.cpython-311.pyc'];
    expect(repo.git('check-ignore', ...made).split('\n')).toEqual(made);
    await repo.mault(['uninstall']);
    expect(repo.git('status', '--porcelain')).toBe('');
  });

  test('never writes over settings that it cannot read', async () => {
    const repo = scratchRepo({ '.claude/settings.local.json': '{\n"a": 1,\n}' });
    expect(await repo.mault(['init'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('settings.local.json:3'),
    });
  });

  test('outside a repository says what to do', async () => {
    expect(await scratchRepo().mault(['init'], { cwd: scratchFolder() })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('git init'),
    });
  });

  test('--ci writes the workflow, the commit hook and the editor task', async () => {
    const repo = scratchRepo();
    const { changes } = JSON.parse((await repo.mault(['init', '--no-plugin', '--ci', '--json'])).stdout);
    expect(changes.map(({ path }) => path).join(' ')).toMatch(/\.github\/workflows\/.*pre-commit.*tasks\.json/);
  });
});

test("uninstall keeps a person's policy and records unless told to purge", async () => {
  const shop = makeShop('planner');
  await shop.session().askWrite('src/a.ts');
  await shop.mault(['uninstall']);
  expect(await shop.log()).toHaveLength(1);
  expect(existsSync(join(shop.main, '.mault/policy.yaml'))).toBe(true);
  await shop.mault(['uninstall', '--purge']);
  expect([existsSync(join(shop.main, '.mault')), existsSync(join(shop.main, '.git/mault'))]).toEqual([false, false]);
});

describe('Kiro', () => {
  const FILE = '.kiro/agents/mault.json';

  test("init writes its hooks with caching off and keeps the person's own; they hold a stray at the next call", async () => {
    const theirs = { name: 'mault', model: 'auto', hooks: { stop: [{ command: 'say done' }] } };
    const shop = makeShop('worker', { files: { [FILE]: JSON.stringify(theirs) } });
    for (const _ of [1, 2]) await shop.mault(['init', '--host', 'kiro']);
    const { hooks } = JSON.parse(read(shop.main, FILE));
    expect(Object.keys(hooks).sort()).toEqual(['agentSpawn', 'postToolUse', 'preToolUse', 'stop', 'userPromptSubmit']);
    expect(hooks.preToolUse).toEqual([
      { matcher: '*', command: expect.any(String), timeout_ms: 30_000, cache_ttl_seconds: 0 },
    ]);
    const send = (event, fields = {}) =>
      run(['sh', '-c', hooks[event][0].command], {
        cwd: shop.own,
        env: shop.env,
        input: JSON.stringify({ hook_event_name: event, cwd: shop.own, ...fields }),
      });
    const call = { tool_name: 'shell', tool_input: { command: 'node tool.js' } };

    expect((await send('agentSpawn')).stdout).toContain('you are the worker');
    expect((await send('userPromptSubmit', { prompt: 'go' })).code).toBe(0);
    expect(
      (await send('preToolUse', { tool_name: 'shell', tool_input: { command: 'touch a.md', working_dir: 'docs' } }))
        .stderr,
    ).toContain('docs/a.md');
    expect((await send('preToolUse', call)).code).toBe(0);
    put(shop.own, { 'docs/guide.md': 'stray' });
    await send('postToolUse', call);
    expect((await send('preToolUse', call)).stderr).toContain('git restore');
    expect(JSON.parse((await send('stop')).stdout).decision).toBe('block');

    expect((await shop.mault(['doctor'])).stdout).toMatch(/ok +guard .*kiro\.cjs.* refused/);
    await shop.mault(['uninstall']);
    expect(JSON.parse(read(shop.main, FILE))).toEqual(theirs);
  });
});

describe('doctor', () => {
  test('fails on a client that is too old, and on settings that switch the hooks off', async () => {
    const repo = scratchRepo({ '.claude/settings.json': '{"disableAllHooks":true}' });
    const bin = scratchFolder();
    put(bin, { claude: '#!/bin/sh\necho "2.0.99 (Claude Code)"\n' });
    chmodSync(join(bin, 'claude'), 0o755);
    const { code, stdout } = await repo.mault(['doctor'], { env: { PATH: `${bin}:${repo.env.PATH}` } });
    expect(code).toBe(1);
    expect(stdout).toMatch(/failed +client +Claude Code 2\.0\.99/);
    expect(stdout).toMatch(/failed +client .*settings\.json switches the hooks off/);
  });

  test('names the line of a broken policy', async () => {
    const { code, stdout } = await makeShop('none', { policy: 'chekcs: []' }).mault(['doctor']);
    expect([code, stdout]).toEqual([1, expect.stringContaining('policy.yaml:2: unknown key "chekcs"')]);
  });
});

describe('explain', () => {
  test('shows effects and verdict, exits 2 on a refusal, and changes nothing', async () => {
    const repo = scratchRepo({ 'docs/a.md': '' });
    const explain = (...args) => repo.mault(['explain', '--zone', 'src/**', '--zone', 'test', ...args]);
    expect((await explain('--write', 'test/a.ts')).code).toBe(0);
    const { code, stdout } = await explain('--json', '--bash', 'cd docs && rm a.md');
    expect(code).toBe(2);
    expect(JSON.parse(stdout)).toMatchObject({ verdict: 'deny', role: 'worker', rule: 'zone' });
    expect(JSON.parse(stdout).effects).toContainEqual({
      kind: 'delete',
      wipes: true,
      path: join(repo.root, 'docs/a.md'),
      extent: 'file',
      rule: 'zone',
    });
    expect((await explain('--role', 'wroker', '--bash', 'ls')).code).toBe(1);
    expect(repo.git('status', '--porcelain', '--ignored')).toBe('');
  });

  test('takes an event as the hook would', async () => {
    const shop = makeShop();
    const explain = (cwd) =>
      shop.mault(['explain', '--event', '-'], {
        input: JSON.stringify({ cwd, tool_name: 'Bash', tool_input: { command: 'git push origin main' } }),
      });
    expect([(await explain(shop.own)).code, (await explain(shop.main)).stdout]).toEqual([
      2,
      expect.stringContaining('unmanaged'),
    ]);
    expect(existsSync(join(shop.main, '.mault/sessions'))).toBe(false);
  });

  test('is what the dry run is with arguments', async () => {
    const { root, env } = scratchRepo();
    expect(
      (
        await run(['node', join(ROOT, 'scripts/dry-run.mjs'), '--role', 'tester', '--bash', 'npm install'], {
          cwd: root,
          env,
        })
      ).code,
    ).toBe(2);
  });
});
