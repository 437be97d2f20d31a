import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkoutAt } from '../../../src/git/layout';
import { updateSession } from '../../../src/state/sessions';
import { put, read } from '../../support/scratch';
import { DILIGENT, stagedRepo } from '../../support/stage';

/** Starts a worker whose client runs `script`, and gives how it was opened. */
async function worker(repo, script = 'true') {
  repo.script({ worker: script });
  const { code, stderr } = await repo.mault(['start', 'worker']);
  expect(code, stderr).toBe(0);
  return { ...repo.openings().at(-1), stderr };
}

function commit(repo, files) {
  put(repo.root, files);
  repo.git('add', '-A');
  repo.git('commit', '-qm', 'More');
}

describe('a free slot', () => {
  test('is reused, detached at the base as it is now', async () => {
    const repo = stagedRepo({ '.gitignore': 'build\n' });
    await worker(repo, 'touch build');
    commit(repo, { 'new.txt': '' });
    const base = repo.git('rev-parse', 'main');
    repo.git('switch', '-qc', 'side');
    commit(repo, { 'side.txt': '' });
    const { cwd } = await worker(repo);
    expect(cwd).toBe(repo.slot('a'));
    expect(repo.gitIn(cwd, 'rev-parse', 'HEAD', '--abbrev-ref', 'HEAD')).toBe(`${base}\nHEAD`);
    expect(existsSync(join(cwd, 'build'))).toBe(true);
  });

  test('is made again after a person deleted it', async () => {
    const repo = stagedRepo();
    rmSync((await worker(repo)).cwd, { recursive: true });
    expect(read((await worker(repo)).cwd, 'README.md')).toBe('shop\n');
    expect(repo.git('worktree', 'list').split('\n')).toHaveLength(2);
  });

  test('is filled if its making was cut short', async () => {
    const repo = stagedRepo();
    repo.git('worktree', 'add', '--detach', '--no-checkout', repo.slot('a'));
    expect((await worker(repo)).cwd).toBe(repo.slot('a'));
    expect(read(repo.slot('a'), 'README.md')).toBe('shop\n');
  });

  test('is reused once its task is submitted, sent back or merged', async () => {
    const repo = stagedRepo();
    await repo.addTask('a.txt', 'a.txt');
    await worker(repo, DILIGENT.worker);
    await repo.mault(['task', 'reject', '1']);
    await worker(repo, DILIGENT.worker);
    await repo.mault(['task', 'merge', '1']);
    await worker(repo);
    expect(repo.openings().map(({ cwd }) => cwd)).toEqual(Array(3).fill(repo.slot('a')));
    expect(read(repo.root, 'a.txt').trim().split('\n')).toHaveLength(2);
  });

  test('is reused after its worker was blocked, whose commits the next one gets', async () => {
    const repo = stagedRepo();
    await repo.addTask('a.txt', 'a.txt');
    const work = 'echo half > a.txt && git add -A && git commit -qm Half';
    await worker(repo, `mault task claim && ${work} && mault receipt --status blocked --summary Stuck`);
    await repo.mault(['task', 'edit', '1', '--reopen']);
    const { cwd } = await worker(repo, 'mault task claim');
    expect([cwd, read(cwd, 'a.txt')]).toEqual([repo.slot('a'), 'half\n']);
  });

  test('is set up again only when a lockfile has changed', async () => {
    const policy = 'worktrees: { path: "../my slots/{slot} of {repo}", setup: "pwd >> $STAGE/setups; touch made" }';
    const repo = stagedRepo({ '.mault/policy.yaml': policy, 'package-lock.json': '1' });
    const line = `${repo.base}/my slots/a of shop\n`;
    await worker(repo);
    commit(repo, { 'other.txt': '' });
    await worker(repo);
    expect(read(repo.stage, 'setups')).toBe(line);
    commit(repo, { 'package-lock.json': '2' });
    await worker(repo);
    expect(read(repo.stage, 'setups')).toBe(line + line);
  });
});

describe('unmerged work', () => {
  const COMMIT = 'git add -A && git commit -qm Work';

  test.each([
    ['an untracked file', 'true', 'uncommitted changes'],
    ['a commit on no branch', COMMIT, 'unmerged commits'],
    ['a commit on a branch', `git switch -qc mine && ${COMMIT}`, 'unmerged commits'],
    ['a damaged task file', 'mkdir -p .mault && echo "{" > .mault/current-task.json', 'current-task.json'],
  ])('with %s is passed over', async (_, script, why) => {
    const repo = stagedRepo();
    await worker(repo, `echo precious > work.txt && ${script}`);
    const { cwd, stderr } = await worker(repo);
    expect([cwd, stderr]).toEqual([repo.slot('b'), expect.stringContaining(why)]);
    expect(read(repo.slot('a'), 'work.txt')).toBe('precious\n');
  });

  test("a dead worker's task goes to the next, before any free slot, and its hold with it", async () => {
    const repo = stagedRepo();
    await repo.addTask('Cart', 'cart');
    await worker(repo, 'touch passing');
    const { record } = await worker(repo, 'mault task claim && echo half > cart');
    rmSync(join(repo.slot('a'), 'passing'));
    const strays = { 'README.md': repo.git('rev-parse', 'HEAD^{tree}') };
    updateSession(checkoutAt(repo.root), record.id, (session) => Object.assign(session, { strays }));
    const next = await worker(repo, 'true');
    expect([next.cwd, next.args[0]]).toEqual([repo.slot('b'), expect.stringContaining('already has task 1')]);
    expect(next.record.strays).toEqual(strays);
    expect(read(next.cwd, 'cart')).toBe('half\n');
  });

  test('a slot that is held for tampering is given to nobody', async () => {
    const repo = stagedRepo();
    await repo.addTask('Cart', 'cart');
    const { record } = await worker(repo, 'mault task claim');
    updateSession(checkoutAt(repo.root), record.id, (session) => Object.assign(session, { tampered: ['the task'] }));
    expect((await worker(repo)).cwd).toBe(repo.slot('b'));
  });
});
