import { chmodSync, existsSync, readdirSync, readlinkSync, renameSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { installCi, removeCi } from '../../../src/setup/ci/ci';
import { put, read, run, scratchRepo } from '../../support/scratch';

const HOOK = '.git/hooks/pre-commit';
const RULEBOOK = `version: 1
rules:
  - { id: no-debugger, severity: error, files: "**/*.js", assertions: [{ type: forbidden_pattern, pattern: debugger }] }
`;
const SHELL_BODY = 'echo ran >> ran.log\n[ ! -e veto ] || exit 3\n';
const NODE_BODY =
  "const fs = require('fs');\nfs.appendFileSync('ran.log', 'ran\\n');\nprocess.exit(+fs.existsSync('veto'));\n";

afterEach(() => vi.unstubAllEnvs());

/** A repository whose path holds a space, and whose PATH holds git but no mault. */
function project(executables = {}) {
  const repo = scratchRepo({ 'docs/mault.yaml': RULEBOOK });
  const root = join(repo.base, "my shop's code");
  renameSync(repo.root, root);
  put(root, executables);
  for (const name of Object.keys(executables)) chmodSync(join(root, name), 0o755);
  vi.stubEnv('HOME', repo.home);
  const env = { ...repo.env, PATH: `${join(process.execPath, '..')}:/usr/bin:/bin` };
  const git = (...args) => repo.gitIn(root, ...args);
  let count = 0;
  const commit = (text, cwd = root) => {
    put(cwd, { 'cart.js': `${text} // ${count++}\n` });
    repo.gitIn(cwd, 'add', 'cart.js');
    return run(['git', 'commit', '-qm', 'Change'], { cwd, env });
  };
  return { base: repo.base, root, env, git, commit };
}

async function expectGuarded({ commit }, cwd?) {
  expect(await commit('debugger;', cwd)).toMatchObject({ code: 1, stderr: expect.stringContaining('no-debugger') });
  expect(await commit('run();', cwd)).toMatchObject({ code: 0 });
}

async function expectBothRun(repo) {
  await expectGuarded(repo);
  expect(read(repo.root, 'ran.log')).toBe('ran\n');
  put(repo.root, { veto: '' });
  expect((await repo.commit('run();')).code).toBe(1);
}

it('guards commits with mault off the PATH, and leaves nothing behind', async () => {
  const repo = project();
  const config = read(repo.root, '.git/config');
  expect(installCi(repo.root).map(({ outcome }) => outcome)).toEqual(['written', 'written', 'written']);
  expect(installCi(repo.root).map(({ outcome }) => outcome)).toEqual(['kept', 'kept', 'kept']);
  await expectGuarded(repo);
  expect(removeCi(repo.root).map(({ outcome }) => outcome)).toEqual(['removed', 'removed', 'removed']);
  expect(removeCi(repo.root)).toEqual([]);
  expect(readdirSync(repo.root).sort()).toEqual(['.git', 'cart.js', 'docs']);
  expect([existsSync(join(repo.root, HOOK)), read(repo.root, '.git/config')]).toEqual([false, config]);
});

it.each([
  ['sh that ends in exit', `#!/bin/sh\n${SHELL_BODY}exit 0\n`],
  ['strict bash that ends in exec', `#!/usr/bin/env -S bash -eu\n${SHELL_BODY}exec true`],
  ['no #! line', SHELL_BODY],
  ['Node', `#!/usr/bin/env node\n${NODE_BODY}`],
])('keeps a hook in %s working, and restores it', async (_, script) => {
  const repo = project({ [HOOK]: script });
  expect(installCi(repo.root)[1]).toMatchObject({ path: HOOK, outcome: 'updated' });
  expect(installCi(repo.root)[1].outcome).toBe('kept');
  await expectBothRun(repo);
  removeCi(repo.root);
  expect([read(repo.root, HOOK), statSync(join(repo.root, HOOK)).mode & 0o777]).toEqual([script, 0o755]);
  expect(readdirSync(join(repo.root, '.git'))).not.toContain('hooks-before-mault');
});

it('keeps a linked hook that finds its parts by its own name and folder', async () => {
  const dispatcher = '#!/bin/sh\nexec "$(dirname "$0")/$(basename "$0").d/one"\n';
  const repo = project({ 'tools/dispatch': dispatcher, [`${HOOK}.d/one`]: `#!/bin/sh\n${SHELL_BODY}` });
  symlinkSync('../../tools/dispatch', join(repo.root, HOOK));
  installCi(repo.root);
  await expectBothRun(repo);
  expect(read(repo.root, 'tools/dispatch')).toBe(dispatcher);
  removeCi(repo.root);
  expect(readlinkSync(join(repo.root, HOOK))).toBe('../../tools/dispatch');
  expect(existsSync(join(repo.root, `${HOOK}.d/one`))).toBe(true);
});

it('does not switch on a hook that was switched off', async () => {
  const repo = project();
  put(repo.root, { [HOOK]: '#!/bin/sh\nexit 1\n' });
  installCi(repo.root);
  await expectGuarded(repo);
});

it('follows core.hooksPath, and names no path of this machine there', async () => {
  const repo = project({ 'git hooks/pre-commit': `#!/bin/sh\n${SHELL_BODY}` });
  repo.git('config', 'core.hooksPath', 'git hooks');
  expect(installCi(repo.root)[1].path).toBe('git hooks/pre-commit');
  await expectBothRun(repo);
  expect(read(repo.root, 'git hooks/pre-commit')).not.toContain(repo.git('config', 'mault.bin'));
});

it("writes to husky's own file, not the one that husky generates", async () => {
  const stub = '#!/bin/sh\nexec sh -e "$(dirname "$0")/../pre-commit"\n';
  const repo = project({ '.husky/_/pre-commit': stub });
  put(repo.root, { '.husky/pre-commit': SHELL_BODY });
  repo.git('config', 'core.hooksPath', '.husky/_');
  expect(installCi(repo.root)[1].path).toBe('.husky/pre-commit');
  await expectBothRun(repo);
  removeCi(repo.root);
  expect([read(repo.root, '.husky/pre-commit'), read(repo.root, '.husky/_/pre-commit')]).toEqual([SHELL_BODY, stub]);
});

it('guards every worktree, from whichever it is installed', async () => {
  const repo = project();
  const linked = join(repo.base, 'linked');
  repo.git('worktree', 'add', '-q', linked);
  installCi(linked);
  await expectGuarded(repo, linked);
  await expectGuarded(repo);
});

it.each([
  ['--global', 'shared-hooks', 'other repositories share'],
  ['--local', '/dev/null', 'git runs no hooks'],
])('leaves a %s core.hooksPath of %s alone', (scope, folder, reason) => {
  const repo = project();
  repo.git('config', scope, 'core.hooksPath', folder.startsWith('/') ? folder : join(repo.base, folder));
  expect(installCi(repo.root)[1]).toMatchObject({ outcome: 'kept', note: expect.stringContaining(reason) });
  expect(existsSync(join(repo.base, 'shared-hooks'))).toBe(false);
});

it('says so, and lets the commit through, when mault is gone', async () => {
  const repo = project();
  installCi(repo.root);
  repo.git('config', 'mault.bin', join(repo.base, 'gone'));
  expect(await repo.commit('debugger;')).toMatchObject({ code: 0, stderr: expect.stringContaining('not checked') });
});

it('keeps lines that were added to its own hook', () => {
  const { root } = project();
  installCi(root);
  put(root, { [HOOK]: `${read(root, HOOK)}npm test\n` });
  removeCi(root);
  expect(read(root, HOOK)).toMatch(/^#!\/bin\/sh\n#.*\nnpm test\n$/);
});
