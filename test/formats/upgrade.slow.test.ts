// The first release is built from this repository's history and does half of some work. Today's does the rest.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { project } from '../support/project';
import { put, ROOT, read, run, scratchFolder } from '../support/scratch';
import { makeSession, undoOf } from '../support/shop';
import { DILIGENT, gate, stagedRepo, until } from '../support/stage';
import { finish } from '../support/work';

const FIRST_RELEASE = '09f4337';
const isInHistory = spawnSync('git', ['-C', ROOT, 'cat-file', '-e', FIRST_RELEASE]).status === 0;
if (!isInHistory) console.warn(`This clone lacks ${FIRST_RELEASE}, so no upgrade is tested: git fetch --unshallow`);

const old = scratchFolder();
const OLD_MAULT = join(old, 'bin/mault');

function buildFirstRelease() {
  const inOld = (program, ...args) => execFileSync(program, args, { cwd: old, stdio: 'pipe' });
  inOld('git', '-C', ROOT, 'archive', '-o', join(old, 'source.tar'), FIRST_RELEASE);
  inOld('tar', '-xf', 'source.tar');
  inOld('npm', 'ci', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund');
  inOld(process.execPath, 'scripts/build.mjs');
  // It registered a program and its arguments, where the tests' client expects a command line.
  const manifest = JSON.parse(read(old, '.claude-plugin/plugin.json'));
  for (const [{ hooks }] of Object.values(manifest.hooks)) hooks[0].command = `exec node "${hooks[0].args[0]}"`;
  put(old, { '.claude-plugin/plugin.json': JSON.stringify(manifest) });
}

describe.skipIf(!isInHistory)('work that the first release left half done', () => {
  beforeAll(buildFirstRelease);

  test.each(['local', 'github'])('in a %s queue is all merged, and the audit finds nothing', async (backend) => {
    const shop = await project(backend, { policy: 'checks: [test -f README.md]', files: { 'docs/guide.md': 'a\n' } });
    const today = shop.mault;
    shop.mault = (args, { cwd = shop.root, env } = {}) => {
      // It did not cope with a list of issues that lags.
      shop.hub?.unlisted.clear();
      return run([process.execPath, OLD_MAULT, ...args], { cwd, env: { ...shop.env, ...env } });
    };
    const begin = async (zone) => {
      const [id, worktree] = [await shop.add(zone, zone, '--loc', '20'), shop.worktree()];
      await shop.ok(['claim', id], worktree);
      return { id, worktree };
    };
    const [merged, ready, rejected, held] = [await begin('a'), await begin('b'), await begin('c'), await begin('d')];
    const waiting = await shop.add('e', 'e', '--after', held.id);
    await finish(shop, merged.worktree, { 'a/one': 'merged\n' });
    await finish(shop, ready.worktree, { 'b/one': 'ready\n' });
    await finish(shop, rejected.worktree, { 'c/one': 'first try\n' });
    await shop.ok(['merge', merged.id]);
    await shop.ok(['reject', rejected.id, '--reason', 'Say more']);
    const before = makeSession(shop, { cwd: held.worktree, root: old });
    await before.start();
    await before.write('d/one', 'not committed\n');
    const stray = await before.script('echo stray >> docs/guide.md');
    expect(stray.rule).toBe('hold.stray');
    const [tasks, log] = [await shop.ok(['list']), read(shop.root, '.mault/log.jsonl')];
    expect(tasks.map(({ state }) => state)).toEqual(['done', 'ready', 'needs-fix', 'claimed', 'open']);

    shop.mault = today;
    expect(await shop.ok(['list'])).toMatchObject(tasks);
    const after = makeSession(shop, { cwd: held.worktree, id: before.id });
    expect((await after.askWrite('d/two')).rule).toBe('hold.stray');
    expect((await after.bash(undoOf(stray.stderr))).code).toBe(0);
    expect((await after.askWrite('a/two')).rule).toBe('zone');
    await finish(shop, held.worktree);
    expect((await shop.task(['claim'], rejected.worktree)).stdout).toContain('Say more');
    await finish(shop, rejected.worktree, { 'c/two': 'second try\n' });
    for (const { id } of [ready, rejected, held]) await shop.ok(['merge', id]);
    await shop.ok(['claim', waiting], merged.worktree);
    await finish(shop, merged.worktree, { 'e/one': 'waited\n' });
    await shop.ok(['merge', waiting]);
    expect(shop.onBase('grep', '-h', '', 'main', '--', '[a-e]/*', 'docs').split('\n')).toEqual([
      ...['merged', 'ready', 'first try', 'second try', 'not committed', 'a', 'waited'],
    ]);
    expect((await shop.mault(['audit'])).stdout).toContain('5 merged tasks, no findings');
    expect(read(shop.root, '.mault/log.jsonl').slice(0, log.length)).toBe(log);
  });

  test('in a run goes on in the same slot, with no second plan', async () => {
    const repo = stagedRepo({ '.mault/policy.yaml': 'worktrees: { setup: touch installed }' });
    put(repo.root, { '.mault/plan.md': 'Write a.txt\n' });
    const orchestrator = 'mault task add --title a.txt --zone a.txt && mault receipt --summary Queued';
    const worker = `mault task claim && echo begun > a.txt && touch $STAGE/begun; ${gate()}`;
    repo.script({ orchestrator, worker }, { fresh: true });
    const first = spawn(process.execPath, [OLD_MAULT, 'run'], { cwd: repo.root, env: repo.env, stdio: 'ignore' });
    await until(() => existsSync(join(repo.stage, 'begun')));
    first.kill('SIGINT');
    await once(first, 'exit');
    expect(repo.openings()[1].env.PATH).toContain(join(old, 'bin'));

    repo.script({ ...DILIGENT, worker: DILIGENT.worker.replace('git add -A', 'git add a.txt') });
    const { code, stdout, stderr } = await repo.mault(['run']);
    expect(code, stdout + stderr).toBe(0);
    const openings = repo.openings();
    expect(openings.map(({ record }) => record.role).join(' ')).toBe(
      'orchestrator worker worker review tester compliance',
    );
    expect(openings[2].cwd).toBe(openings[1].cwd);
    expect(repo.git('show', 'main:a.txt')).toMatch(/^begun\nworker-/);
    expect(repo.git('ls-tree', '--name-only', 'main')).not.toContain('installed');
    // Limits start afresh after a run that was stopped, so only these four clients count.
    expect((await repo.json(['status'])).run.spentUsd).toBe(1);
  });
});
