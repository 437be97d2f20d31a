// Real bubblewrap, under a stand-in for the client that sends its commands through the prefix.

import { chmodSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project } from '../support/project';
import { MAULT, put, ROOT, read, run } from '../support/scratch';
import { gate, stagedRepo, until } from '../support/stage';

const POLICY = '.mault/policy.yaml';
const inside = (line) => `SHELL=/bin/sh '${ROOT}/hooks/claude-prefix.sh' '${line}'`;
const WORK = 'mault task claim >/dev/null && mkdir -p src && echo x > src/a && git add src && git commit -qm Work';

async function walled(policy = '', script = '') {
  const repo = stagedRepo({ [POLICY]: `version: 1\nsandbox: true\n${policy}\n` });
  await repo.addTask('Work', 'src/**');
  repo.script({ worker: script }, { fresh: true });
  return repo;
}

test('init turns them on, doctor proves them, and finds a policy that opens too much', async () => {
  const repo = stagedRepo();
  await repo.mault(['init', '--no-plugin']);
  expect(read(repo.root, POLICY)).toMatch(/^sandbox: true$/m);
  const verdict = async () => (await repo.json(['doctor'])).checks.find(({ check }) => check === 'sandbox');
  expect((await verdict()).status).toBe('ok');
  put(repo.root, { [POLICY]: 'sandbox: { write: ["~", .git/hooks, .mault] }\n' });
  expect(await verdict()).toMatchObject({ status: 'failed', message: `a command inside the walls wrote ${repo.home}` });
  expect(readdirSync(repo.home).filter((name) => name.includes('doctor'))).toEqual([]);
});

test('set-up runs inside, and its failure names the wall', async () => {
  const repo = await walled('worktrees: { setup: "touch ~/x" }');
  const { code, stderr } = await repo.mault(['start', 'worker']);
  expect([code, stderr]).toEqual([1, expect.stringContaining(`${repo.home}/x lies behind the sandbox's walls`)]);
});

test('a hung check is ended with all that it started', async () => {
  const repo = await walled(
    'checkTimeout: 5\nchecks: ["sleep 600 & echo $! > $STAGE/pid; wait"]',
    inside(`${WORK} && mault receipt --summary x`),
  );
  expect((await repo.mault(['start', 'worker'])).stderr).toContain('hung');
  await until(
    () =>
      !/\) [RS] /.test(
        existsSync(`/proc/${read(repo.stage, 'pid').trim()}`)
          ? read(`/proc/${read(repo.stage, 'pid').trim()}/stat`)
          : '',
      ),
  );
});

test("the team's own rules bind a mault command that a script runs", async () => {
  const rule = 'rules: [{ id: no-claim, command: mault task claim, instead: Wait. }]';
  const repo = await walled(rule, inside('mault task claim'));
  expect((await repo.mault(['start', 'worker'])).stderr).toContain('BLOCKED [no-claim]');
});

test('the door answers nonsense, and goes on', async () => {
  const send = (text) =>
    `node -e "net.connect(process.argv[1]).end(process.argv[2] + os.EOL).resume()" "$MAULT_WALLS/door/launcher" '${text}'`;
  const nonsense = ['{', 'null', '{"args":[1],"cwd":"/"}', '{"args":["task","\\u0000"],"cwd":"."}'].map(send);
  const repo = await walled(
    '',
    [...nonsense, inside('mault task claim 9; echo code $?; mault task claim --json | grep claimed')].join('\n'),
  );
  expect((await repo.mault(['start', 'worker'])).stderr).toMatch(/code 1\n.*"state": "claimed"/);
});

test('a commit outlives a kill of everything, and without a door a command says why it fails', async () => {
  const after = inside('mault task submit 2>$STAGE/said; touch $STAGE/ended');
  const repo = await walled('', `${inside(`${WORK} && touch $STAGE/ready`)}\n${gate()}\n${after}`);
  const session = repo.background(['start', 'worker']);
  await until(() => existsSync(join(repo.stage, 'ready')));
  session.child.kill('SIGKILL');
  repo.open();
  await until(() => existsSync(join(repo.stage, 'ended')));
  expect(read(repo.stage, 'said')).toContain('nothing outside the walls answers');
  expect(repo.git('log', '-1', '--format=%s', 'feat/1-work')).toBe('Start');
  await until(
    async () =>
      (await repo.mault(['start', 'planner'])) && readdirSync(join(repo.root, '.git/mault/walls')).length === 0,
  );
  expect(repo.git('log', '-1', '--format=%s', 'feat/1-work')).toBe('Work');
});

test('a fetch cannot leave the repository with a history that is cut short', async () => {
  const repo = await walled('', inside('git fetch -q --depth 1 file://$STAGE/../up main:refs/remotes/up/main'));
  repo.gitIn(repo.base, 'clone', '-q', repo.root, 'up');
  for (const word of ['a', 'b']) repo.gitIn(join(repo.base, 'up'), 'commit', '-qm', word, '--allow-empty');
  expect((await repo.mault(['start', 'worker'])).stderr).toContain('shallow.lock');
  expect(repo.git('branch', '-r')).toBe('');
});

test('worktrees may lie in the folder of a bare repository, under a long path', async () => {
  const repo = await walled(
    'checks: [touch made && rm made]',
    inside(`${WORK} && ! touch ../main/x && mault receipt --summary x && mault task submit`),
  );
  const bare = join(repo.base, `it's ${'long'.repeat(30)}.git`);
  repo.gitIn(repo.base, 'clone', '-q', '--bare', repo.root, bare);
  repo.gitIn(bare, 'worktree', 'add', '-q', 'main', 'main');
  const mault = (...args) => run([process.execPath, MAULT, ...args], { cwd: join(bare, 'main'), env: repo.env });
  await mault('task', 'add', '--title', 'Work', '--zone', 'src/**');
  const session = await mault('start', 'worker');
  expect(session.stderr).toContain('ready for review');
  expect((await mault('task', 'merge', '1')).stdout).toContain('Merged task 1');
});

test('the pre-push hook of a submit runs inside, and the branch is pushed', async () => {
  const shop = await project('github', { policy: 'sandbox: true' });
  put(shop.root, { '.git/hooks/pre-push': '#!/bin/sh\ntouch ~/by-hook; touch "$TMPDIR/ran"\n' });
  chmodSync(join(shop.root, '.git/hooks/pre-push'), 0o755);
  await shop.add('Work', 'src/**');
  const cwd = shop.worktree();
  const { branch } = await shop.ok(['claim'], cwd);
  const commit = shop.commit(cwd, { 'src/a': 'x\n' });
  shop.receipt(cwd);
  await shop.ok(['submit'], cwd);
  expect([existsSync(join(shop.env.TMPDIR, 'ran')), existsSync(join(shop.home, 'by-hook'))]).toEqual([true, false]);
  expect(shop.onBase('rev-parse', branch)).toBe(commit);
});
