import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isRunning } from '../../../src/support/processes';
import { put, ROOT, scratchFolder } from '../../support/scratch';
import { gate, stagedRepo, until } from '../../support/stage';

const flagValue = ({ args }, flag) => (args.includes(flag) ? args[args.indexOf(flag) + 1] : undefined);

describe('mault start', () => {
  test('opens the client as the agent, in the main checkout, with its record already written', async () => {
    const repo = stagedRepo({ 'src/a.ts': '' });
    repo.script({ planner: 'exit 7' });
    const { code } = await repo.mault(['start', 'PLANNER'], {
      cwd: join(repo.root, 'src'),
      env: { CLAUDE_CODE_SIMPLE: '1' },
    });
    const [opening] = repo.openings();
    expect(code).toBe(7);
    expect(opening.record).toMatchObject({ role: 'planner', source: 'start', worktree: repo.root, pid: opening.pid });
    expect(opening.cwd).toBe(repo.root);
    expect(opening.env).toMatchObject({ MAULT_SESSION: opening.record.id, MAULT_ROOT: repo.root });
    expect(opening.env.PATH.split(':')[0]).toBe(join(ROOT, 'bin'));
    expect(opening.env).not.toHaveProperty('CLAUDE_CODE_SIMPLE');
    expect(opening.args[0]).toMatch(/^Your role is planner\./);
    expect([flagValue(opening, '--agent'), flagValue(opening, '--plugin-dir')]).toEqual([
      'mault:planner',
      `${ROOT}/dist/resident`,
    ]);
    expect(repo.git('status', '--porcelain')).toBe('');
  });

  test("a team's role gets the first agent that it names, if that exists", async () => {
    const repo = stagedRepo({
      '.mault/policy.yaml':
        'roles:\n  qa: { extends: tester, agents: ["qa-*", prober] }\n  scribe: { agents: [gone] }\n',
      '.claude/agents/prober.md': '---\nname: prober\ndescription: Probes\n---\nProbe.\n',
    });
    await repo.mault(['start', 'QA']);
    await repo.mault(['start', 'scribe']);
    expect(repo.openings().map((opening) => flagValue(opening, '--agent'))).toEqual(['prober', undefined]);
    expect(repo.openings()[0].args[0]).toContain('Test the merged work');
  });

  test('ten starts at once get ten identities and ten slots', async () => {
    const repo = stagedRepo();
    repo.script({ worker: gate() });
    const starts = Array.from({ length: 10 }, () => repo.mault(['start', 'worker']));
    const failure = Promise.race(starts).then(({ stderr }) => stderr);
    expect(await Promise.race([failure, until(() => repo.openings().length === 10)])).toBe(true);
    repo.open();
    expect((await Promise.all(starts)).map(({ code }) => code)).toEqual(Array(10).fill(0));
    const openings = repo.openings();
    expect(new Set(openings.map(({ record }) => record.id)).size).toBe(10);
    expect(openings.map(({ cwd }) => cwd).sort()).toEqual([...'abcdefghij'].map(repo.slot));
    expect(openings.every(({ cwd, record }) => cwd === record.worktree && existsSync(`${cwd}/README.md`))).toBe(true);
  });

  test('the slot stays taken while the client outlives a killed mault start', async () => {
    const repo = stagedRepo();
    repo.script({ worker: gate() });
    const first = repo.background(['start', 'worker']);
    await until(() => repo.openings().length === 1);
    first.child.kill('SIGKILL');
    await first.ended;
    const second = repo.mault(['start', 'worker']);
    await until(() => repo.openings().length === 2);
    repo.open();
    await second;
    expect(repo.openings().map(({ cwd }) => cwd)).toEqual([repo.slot('a'), repo.slot('b')]);
  });

  test('SIGTERM reaches the client', async () => {
    const repo = stagedRepo();
    repo.script({ tester: gate() });
    const start = repo.background(['start', 'tester']);
    await until(() => repo.openings().length === 1);
    start.child.kill('SIGTERM');
    expect(await start.ended).toBe(143);
    expect(isRunning(repo.openings()[0].pid)).toBe(false);
  });
});

describe('a start that fails leaves nothing half made', () => {
  function onlyGit() {
    const folder = scratchFolder();
    symlinkSync(execFileSync('which', ['git'], { encoding: 'utf8' }).trim(), join(folder, 'git'));
    return { PATH: folder };
  }
  const policy = (text) => ({ '.mault/policy.yaml': text });

  test.each([
    ['an unknown role', { role: 'wroker' }, 'Did you mean worker?'],
    ['no client', { env: onlyGit }, 'claude is not on the PATH'],
    ['no commit', { commit: false }, 'has no commit'],
    ['no such base', { files: policy('base: trunk') }, 'there is no base branch trunk'],
    ['a failing set-up', { files: policy('worktrees: { setup: "touch x; echo oops; exit 4" }') }, 'exit code 4\noops'],
    ['a path that is taken', { beside: { 'shop-worker-a/mine.txt': '' } }, "is not a worker's worktree"],
    ['the main checkout as the path', { files: policy('worktrees: { path: . }') }, "is not a worker's worktree"],
  ])('%s', async (_, { role = 'worker', files, commit, env, beside = {} }, message) => {
    const repo = stagedRepo(files, { commit });
    put(repo.base, beside);
    const before = readdirSync(repo.base);
    const { code, stderr } = await repo.mault(['start', role], { env: env?.() });
    const sessions = join(repo.root, '.mault/sessions');
    expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect(readdirSync(repo.base)).toEqual(before);
    expect(repo.git('worktree', 'list').split('\n')).toHaveLength(1);
    expect(existsSync(sessions) ? readdirSync(sessions) : []).toEqual([]);
    expect(repo.openings()).toEqual([]);
  });
});

test('says when a worker has left its task unfinished', async () => {
  const repo = stagedRepo();
  await repo.addTask('a.txt', 'a.txt');
  repo.script({ worker: 'mault task claim' });
  expect((await repo.mault(['start', 'worker'])).stderr).toContain(
    'Task 1 is not submitted. The next mault start worker',
  );
  repo.script({
    worker: 'echo a > a.txt && git add a.txt && git commit -qm a && mault receipt --summary a && mault task submit',
  });
  const { stderr } = await repo.mault(['start', 'worker']);
  expect(stderr).toContain('Task 1 is ready for review');
  expect(stderr).not.toContain('not submitted');
});
