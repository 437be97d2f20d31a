import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { CLIENT_BIN, scriptedApi } from '../support/client';
import { codex } from '../support/clients/codex';
import { copilot } from '../support/clients/copilot';
import { binOf, drive, playing, serve, textsIn } from '../support/clients/drive';
import { gemini } from '../support/clients/gemini';
import { TRUST } from '../support/clients/trust';
import { put, ROOT, read, scratchRepo } from '../support/scratch';

const SLOW = { timeout: 600_000 };

async function shop(policy = '') {
  const repo = scratchRepo({ '.mault/policy.yaml': `version: 1\n${policy}`, 'src/index.txt': 'shop\n' });
  const add = async (client, answer) => {
    const api = await serve(client, repo.home, answer);
    onTestFinished(api.close);
    Object.assign(repo.env, api.env, { PATH: `${binOf(client)}:${repo.env.PATH}` });
    expect((await repo.mault(['init', '--host', client.name])).code).toBe(0);
    return api;
  };
  const addTask = (name) => repo.mault(['task', 'add', '--title', name, '--zone', `src/${name}/**`]);
  return { ...repo, add, addTask, slot: join(repo.base, 'shop-worker-a') };
}

const FINISH = 'git add -A && git commit -qm Work && mault receipt --summary Built && mault task submit';

describe.each(
  [
    [codex, ['exec', '-s', 'danger-full-access'], /Codex does not trust the project/],
    [copilot, ['--allow-all-tools'], /Copilot CLI does not trust/],
    [gemini, ['--yolo'], /Gemini CLI does not trust/],
  ].map(([client, args, missing]) => ({ name: client.name, client, args, missing })),
)('$name', ({ name, client, args, missing }) => {
  test('doctor names the step of trust, and once that is taken a worker does its task in its role', SLOW, async () => {
    const repo = await shop();
    const steps = [
      client.shell('mault task claim'),
      client.shell('mkdir -p src/cart && echo cart > src/cart/main.txt'),
      client.write(`${repo.slot}/src/other.txt`, 'no\n'),
      client.shell(FINISH),
    ];
    const api = await repo.add(client, playing({ 'Your role is worker': steps }));
    await repo.addTask('cart');
    // On CI, Gemini drops the variables that it does not know.
    const start = () => repo.mault(['start', 'worker', '--host', name, '--', ...args], { env: { GITHUB_SHA: '1' } });
    const faults = async () =>
      JSON.parse((await repo.mault(['doctor', '--fix', '--json'])).stdout).checks.flatMap(({ status, message }) =>
        status === 'failed' ? message : [],
      );
    expect(await faults()).toEqual([expect.stringMatching(missing)]);
    // A launched Copilot brings its hooks, and needs no trust.
    if (client !== copilot) expect(await start()).toMatchObject({ code: 1, stderr: expect.stringMatching(missing) });
    expect(api.requests).toEqual([]);

    await TRUST[name](repo);
    expect(await faults()).toEqual([]);
    const { code, stdout, stderr } = await start();
    expect(code, stdout + stderr).toBe(0);
    expect(textsIn(api.requests[0])).toContain('You are a worker. You do one task');
    expect(api.results['Your role is worker_2']).toContain('BLOCKED [zone]');
    const [task] = JSON.parse((await repo.mault(['task', 'list', '--json'])).stdout);
    expect(task.state, textsIn(api.results)).toBe('ready');
    expect(repo.git('diff', '--name-only', `main...${task.branch}`)).toBe('src/cart/main.txt');
  });
});

test('Codex is not opened while one hook is unreviewed, unless the person waives the review', SLOW, async () => {
  const repo = await shop();
  const api = await repo.add(codex, playing({ planner: [codex.write('src/no.txt', 'no\n')] }));
  const start = (...args) => repo.mault(['start', 'planner', '--host', 'codex', '--', ...args]);
  // With no trust in the project, the session brings the hooks itself.
  expect((await start('--dangerously-bypass-hook-trust')).code).toBe(0);
  expect(api.results.planner_0).toContain('BLOCKED');

  await TRUST.codex(repo);
  const config = read(repo.home, '.codex/config.toml');
  put(repo.home, { '.codex/config.toml': config.replace(':pre_tool_use:', ':gone:') });
  expect(await start()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/for preToolUse until you have reviewed/),
  });
});

test('a Copilot that loads no hooks is ended, behind its wrapper too', SLOW, async () => {
  const repo = await shop();
  await repo.add(copilot, () => new Promise(() => {}));
  const wrapper = `#!/bin/sh\n[ "$1" = --version ] || set -- "$1"\n'${binOf(copilot)}/copilot' "$@"\n`;
  put(repo.home, { 'bin/copilot': wrapper });
  chmodSync(join(repo.home, 'bin/copilot'), 0o755);
  const env = { PATH: `${repo.home}/bin:${repo.env.PATH}`, MAULT_HOOK_WAIT: '10' };
  // Its output stays open for as long as any of its processes lives.
  const { code, stderr } = await repo.mault(['start', 'planner', '--host', 'copilot'], { env });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/no hook of mault fired in Copilot CLI.*has been ended/)]);
});

test("Claude Code's plugin does not disturb Copilot, and a launched one judges each call once", SLOW, async () => {
  const repo = await shop();
  const scripts = {
    MAIN: [copilot.write(`${repo.root}/src/new.txt`, 'new\n'), copilot.shell('echo hi > src/two.txt')],
  };
  await drive(copilot, { cwd: repo.root, env: repo.env, scripts, args: ['--plugin-dir', ROOT] });
  expect(['new', 'two'].map((name) => existsSync(`${repo.root}/src/${name}.txt`))).toEqual([true, true]);

  await repo.add(copilot, playing({ planner: [copilot.shell('touch src/no.txt')] }));
  TRUST.copilot(repo);
  expect((await repo.mault(['start', 'planner', '--host', 'copilot', '--', '--allow-all-tools'])).code).toBe(0);
  expect(read(repo.root, '.mault/log.jsonl').match(/"refusal"/g)).toHaveLength(1);
});

test(
  'one run merges the work of Codex under the review of Claude Code, tested by Gemini and audited by Copilot',
  SLOW,
  async () => {
    const repo = await shop(
      'roles: { worker: { host: codex }, review: { host: claude }, compliance: { host: copilot } }',
    );
    const role = (name, steps) => ({ [`Your role is ${name}`]: steps });
    await repo.add(
      codex,
      playing(
        role('worker', [
          codex.shell('mault task claim'),
          codex.shell('echo no > src/index.txt'),
          codex.write('src/cart/main.txt', 'cart\n'),
          codex.shell(FINISH),
        ]),
      ),
    );
    const report = gemini.write('.mault/reports/test.md', 'Fine\n');
    await repo.add(gemini, playing(role('tester', [report, gemini.shell('mault receipt --summary Tested')])));
    await repo.add(copilot, playing(role('compliance', [copilot.shell('mault receipt --summary Audited')])));
    const review = [{ tool: 'Bash', input: { command: 'mault task merge 1 && mault receipt --summary Merged' } }];
    const claude = await scriptedApi(() => review.shift());
    onTestFinished(claude.close);
    Object.assign(repo.env, claude.env, { PATH: `${CLIENT_BIN}:${repo.env.PATH}` });
    await TRUST.codex(repo);
    TRUST.gemini(repo);
    await repo.addTask('cart');

    const { code, stdout, stderr } = await repo.mault(['run', '--host', 'gemini', '--max-usd', '5']);
    expect(code, stdout + stderr).toBe(0);
    expect(repo.git('show', 'main:src/cart/main.txt')).toBe('cart');
    expect(read(repo.root, '.mault/reports/test.md')).toBe('Fine\n');
    for (const line of [
      /worker-\w+: Bash mault task claim/,
      /worker-\w+ was refused \[zone\]/,
      /review-\w+: Bash mault task merge 1/,
      /compliance-\w+: bash mault receipt/,
      /--max-usd does not count orchestrator, tester, worker, compliance: /,
      /tester-\w+: write_file .mault\/reports\/test.md/,
      /Spent .*, not counting Codex, Gemini CLI and Copilot CLI\./,
    ])
      expect(stdout).toMatch(line);
    for (const [name, call] of Object.entries({
      worker: 'apply_patch',
      compliance: 'bash',
      tester: 'run_shell_command',
    }))
      expect((await repo.mault(['conversation', name])).stdout).toMatch(
        new RegExp(`call +${call} [^]*agent +done\\s+end +finished\\n`),
      );
  },
);
