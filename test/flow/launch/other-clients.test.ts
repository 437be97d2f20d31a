// start and run on a client that reports no money and may skip hooks. A shell script takes its place.
import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isRunning } from '../../../src/support/processes';
import { put, ROOT, read, scratchRepo } from '../../support/scratch';
import { staged, until } from '../../support/stage';

const FIRE = `printf '{"hook_event_name":"SessionStart","session_id":"one","cwd":"%s"}' "$PWD" | node '${ROOT}/hooks/copilot.cjs' >&2`;
/** As the wrapper from npm: the client is its child, and hears of no signal. */
const LINGER = 'sleep 300 & echo $! > "$HOME/pid"; wait';

function shop(script, policy = '', program = 'copilot') {
  const repo = scratchRepo({ '.mault/policy.yaml': `version: 1\n${policy}` });
  put(repo.home, { [`bin/${program}`]: `#!/bin/sh\nprintf '%s\\n' "$@" > "$HOME/args"\n${script}\n` });
  chmodSync(join(repo.home, 'bin', program), 0o755);
  repo.env.PATH = `${repo.home}/bin:${repo.env.PATH}`;
  const isLeft = () => isRunning(Number(read(repo.home, 'pid')));
  return { ...repo, isLeft, hasOpened: () => existsSync(join(repo.home, 'args')) };
}

test("start opens the role's own host, says what it goes without, and proves a resumed session anew", async () => {
  const repo = shop(
    `[ -n "$SILENT" ] || ${FIRE}`,
    'roles: { planner: { host: copilot } }\nsandbox: { required: false }',
  );
  const { code, stderr } = await repo.mault(['start', 'planner']);
  expect([code, stderr]).toEqual([
    0,
    expect.stringMatching(/without the sandbox's walls: Copilot CLI.*\n.*resident guard/),
  ]);
  const [prompt, , plugin] = read(repo.home, 'args').split('\n');
  expect(prompt).toMatch(/^--prompt=Your role is planner/);
  expect(read(plugin, 'agents/planner.agent.md')).toMatch(/---\n\nYou are the planner\./);

  const resumed = (env) => repo.mault(['start', 'planner', '--', '--resume=one'], { env });
  expect((await resumed({})).code).toBe(0);
  expect(await resumed({ SILENT: '1' })).toMatchObject({ code: 1, stderr: expect.stringContaining('was not guarded') });
});

test('start ends a client in which no hook fires, and what that has started', async () => {
  const repo = shop(`mault status >/dev/null; ${LINGER}`);
  const starting = repo.mault(['start', 'planner', '--host', 'copilot'], { env: { MAULT_HOOK_WAIT: '5' } });
  expect(await starting).toMatchObject({ code: 1, stderr: expect.stringMatching(/no hook .* has been ended\n/) });
  expect(repo.isLeft()).toBe(false);
});

test('SIGTERM reaches a client behind its wrapper', async () => {
  const repo = staged(shop(`${FIRE}; ${LINGER}`));
  const start = repo.background(['start', 'planner', '--host', 'copilot']);
  await until(() => existsSync(join(repo.home, 'pid')) && read(repo.home, 'pid'));
  start.child.kill('SIGTERM');
  expect(await start.ended).toBe(143);
  await until(() => !repo.isLeft());
});

test('a client that fails by itself keeps its exit code', async () => {
  expect((await shop('exit 41').mault(['start', 'planner', '--host', 'copilot'])).code).toBe(41);
});

test('run ends a client as soon as its model is heard with no hook, and stops', async () => {
  const repo = shop(`(sleep 0.2; echo '{"type":"assistant.message","data":{"content":"Hello"}}') & ${LINGER}`);
  put(repo.root, { '.mault/plan.md': 'A cart.\n' });
  const { code, stdout, stderr } = await repo.mault(['run', '--host', 'copilot'], { env: { MAULT_HOOK_WAIT: '3000' } });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/no hook of mault fired in Copilot CLI.*has been ended/)]);
  expect(stdout.match(/ started, round/g)).toHaveLength(1);
  expect(stdout).toContain('Spent $0.00, not counting Copilot CLI.');
  expect(repo.isLeft()).toBe(false);
});

test.each([
  ['sandbox: true', ['start', 'planner'], /sandbox asks for walls, but Copilot CLI/],
  ['sandbox: true', ['run'], /sandbox asks for walls, but Copilot CLI/],
  ['', ['run', '--max-usd', '5'], /--max-usd cannot hold: Copilot CLI reports no money/],
])('with the policy %j, %j opens nothing', async (policy, args, fault) => {
  const repo = shop(FIRE, policy);
  const { code, stderr } = await repo.mault([...args, '--host', 'copilot']);
  expect([code, stderr, repo.hasOpened()]).toEqual([1, expect.stringMatching(fault), false]);
});

test('Gemini is not opened in a worktree whose committed settings lack the hooks', async () => {
  const repo = shop('', '', 'gemini');
  put(repo.root, { '.gemini/settings.json': '{}' });
  repo.git('add', '-A');
  repo.git('commit', '-qm', 'Settings');
  const env = { GEMINI_CLI_TRUST_WORKSPACE: 'true' };
  const { code, stderr } = await repo.mault(['start', 'worker', '--host', 'gemini'], { env });
  expect([code, stderr, repo.hasOpened()]).toEqual([1, expect.stringContaining('commit that file'), false]);
});
