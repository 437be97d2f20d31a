// The package as users get it: outside the checkout, under a path with a space. npm needs its registry or its cache.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLIENT_BIN, driveClient } from '../support/client';
import { freshCopy } from '../support/copy';
import { put, ROOT, read, run, scratchFolder, scratchRepo } from '../support/scratch';

const npm = (cwd, ...args) =>
  execFileSync('npm', [...args, '--prefer-offline', '--no-audit', '--no-fund'], { cwd, stdio: 'pipe' });

function packed(folder) {
  npm(ROOT, 'pack', '--ignore-scripts', '--pack-destination', folder);
  return join(folder, readdirSync(folder)[0]);
}

const gitUrl = () => `git+file://${freshCopy()}`;

test.each([
  ['npm pack', packed, []],
  ['a git URL', gitUrl, []],
  ['a git URL, globally', gitUrl, ['--global']],
])(
  'installed from %s, init registers it and the real client is refused',
  { timeout: 600_000 },
  async (_, source, flags) => {
    const prefix = join(scratchFolder(), 'my tools');
    put(prefix, { 'package.json': '{}' });
    npm(prefix, 'install', '--prefix', prefix, ...flags, source(scratchFolder()));
    const repo = scratchRepo({ 'docs/a.md': '' });
    const settings = { permissions: { allow: ['Bash(ls)'] } };
    put(repo.root, { '.claude/settings.local.json': JSON.stringify(settings) });
    const env = {
      ...repo.env,
      PATH: `${prefix}/bin:${prefix}/node_modules/.bin:${CLIENT_BIN}:${repo.env.PATH}`,
      CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
    };
    const mault = (...args) => run(['mault', ...args], { cwd: repo.root, env });

    expect(await mault('init')).toMatchObject({ code: 0, stdout: expect.stringContaining('registered the plugin') });
    expect((await mault('init')).stdout).toContain('the plugin is registered');
    expect(await mault('doctor')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^ok +guard .*mault-runtime refused/m),
    });

    const worktree = join(repo.base, 'by hand');
    repo.git('worktree', 'add', '-qb', 'feat/1-a', worktree);
    put(worktree, { '.mault/current-task.json': '{ "role": "worker", "zone": "src" }' });
    const { results } = await driveClient({
      cwd: worktree,
      env,
      args: [],
      scripts: { MAIN: [{ tool: 'Bash', input: { command: 'touch docs/b.md' } }] },
    });
    expect(results.MAIN_0.text).toContain('BLOCKED [zone]');

    expect((await mault('uninstall')).code).toBe(0);
    expect(JSON.parse(read(repo.root, '.claude/settings.local.json'))).toEqual(settings);
  },
);
