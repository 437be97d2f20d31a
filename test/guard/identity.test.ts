import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findCheckout } from '../../src/git/layout';
import { removeTask } from '../../src/state/task-file';
import { put, read } from '../support/scratch';
import { makeShop } from '../support/shop';

const SILENCE = { code: 0, stdout: '', stderr: '' };
const EVENTS = [
  'SessionStart',
  'UserPromptSubmit',
  'PreToolUse',
  'PostToolUse',
  'Stop',
  'SubagentStop',
  'ConfigChange',
];
const everything = (folder) => execFileSync('find', [folder, '-printf', '%p %C@\n'], { encoding: 'utf8' });

function started(shop, id, record) {
  put(shop.main, { [`.mault/sessions/${id}.json`]: JSON.stringify({ version: 1, id, ...record }) });
  return { MAULT_SESSION: id, MAULT_ROOT: shop.main };
}

describe('an unmanaged session', () => {
  test.each([
    ['a sound policy', 'roles: { reviewer: { agents: ["reviewer-*"] } }'],
    ['a broken policy', 'roles: [unclosed'],
  ])('hears nothing and leaves nothing, under %s', async (_, policy) => {
    const shop = makeShop('none', { policy });
    const before = everything(shop.base);
    const session = shop.session();
    const call = { tool_name: 'Bash', tool_input: { command: 'rm -rf / $(' }, agent_id: 'a1', agent_type: 'Explore' };
    for (const event of EVENTS) expect(await session.send(event, call)).toMatchObject(SILENCE);
    for (const input of ['', '{', '[]', 'null', '{"cwd":7}'])
      expect(await session.raw('PreToolUse', input)).toEqual(SILENCE);
    expect(everything(shop.base)).toBe(before);
  });

  test('is bound by a task file only for a call that runs in its checkout', async () => {
    const shop = makeShop('worker');
    const session = shop.session({ cwd: shop.main });
    const call = { tool_name: 'Bash', tool_input: { command: 'touch docs/a.md' } };
    expect((await session.send('PreToolUse', { ...call, cwd: shop.own })).rule).toBe('zone');
    expect(await session.send('PreToolUse', call)).toMatchObject(SILENCE);
  });
});

describe('a session record', () => {
  test("is made by any first event, and outlives a cd and the queue's taking the task file away", async () => {
    const shop = makeShop('worker');
    const session = shop.session();
    await session.send('UserPromptSubmit');
    expect(JSON.parse(read(shop.main, `.mault/sessions/${session.id}.json`))).toMatchObject({
      version: 1,
      role: 'worker',
      worktree: shop.own,
      hostSessions: [session.id],
    });
    expect((await session.ask('Bash', { command: 'git push origin main' }, { cwd: shop.base })).code).toBe(2);
    removeTask(findCheckout(shop.own));
    expect((await session.askWrite('src/cart/a.ts')).stderr).toContain('Instead: take a task first');
  });

  test('from mault start fixes the role, and is found again on resume and after /clear', async () => {
    const shop = makeShop('supervisor');
    const env = {
      ...started(shop, 'planner-1', { role: 'planner', worktree: shop.main }),
      CLAUDE_PID: String(process.pid),
    };
    const first = shop.session({ env });
    expect((await first.askWrite('src/a.ts')).stderr).toContain('planner may not');
    expect((await shop.session({ id: first.id }).askWrite('src/a.ts')).code).toBe(2);
    expect((await shop.session({ env: { CLAUDE_PID: env.CLAUDE_PID } }).askWrite('src/a.ts')).code).toBe(2);
    expect((await shop.session().askWrite('src/a.ts')).code).toBe(0);
  });

  test('that MAULT_SESSION names must exist', async () => {
    const { stderr } = await makeShop('none')
      .session({ env: { MAULT_SESSION: 'gone' } })
      .askBash('ls');
    expect(stderr).toMatch(/BLOCKED \[error\] MAULT_SESSION names the session gone/);
  });

  test('keeps an id with slashes inside its folder', async () => {
    const shop = makeShop('worker');
    expect((await shop.session({ id: '../../../escape' }).askWrite('docs/a.md')).rule).toBe('zone');
    expect(everything(shop.base)).not.toMatch(/\/escape/);
  });

  test('keeps the role of an agent whose later events lack its name', async () => {
    const shop = makeShop('none');
    const { id, start } = shop.session({ fields: { agent_type: 'mault:tester' } });
    await start();
    expect((await shop.session({ id }).start('resume')).stdout).toContain('you are the tester');
  });
});

describe('a checkout', () => {
  test('other than its own is told at the start and refused at each call', async () => {
    const shop = makeShop('worker');
    const session = shop.session({ cwd: shop.main, env: started(shop, 'w1', { role: 'worker', worktree: shop.own }) });
    expect((await session.start()).stdout).toContain('BLOCKED [checkout.wrong]');
    expect((await session.askBash('ls')).rule).toBe('checkout.wrong');
    expect((await session.ask('Read', { file_path: 'docs/guide.md' })).code).toBe(0);
  });

  test('that a live session owns is refused to a second, and free once the first has ended', async () => {
    const shop = makeShop('worker');
    const [first, second] = [process.pid, process.ppid].map((pid) =>
      shop.session({ env: { CLAUDE_PID: String(pid) } }),
    );
    await first.start();
    expect((await second.start()).stdout).toContain('BLOCKED [checkout.owned]');
    expect((await second.askWrite('src/cart/a.ts')).rule).toBe('checkout.owned');
    const path = `.mault/sessions/${first.id}.json`;
    put(shop.main, { [path]: JSON.stringify({ ...JSON.parse(read(shop.main, path)), birth: 'another process' }) });
    expect((await second.askWrite('src/cart/a.ts')).code).toBe(0);
  });
});

test('a task file written by hand does not share a task that another worktree has claimed', async () => {
  const shop = makeShop('worker', { task: { id: '1' } });
  await shop.mault(['task', 'add', '--title', 'Cart', '--zone', 'src/cart']);
  expect((await shop.session().askWrite('src/cart/a.ts')).code).toBe(0);
  await shop.mault(['task', 'claim'], { cwd: shop.other });
  expect((await shop.session().askWrite('src/cart/a.ts')).rule).toBe('claim.lost');
});

describe('a subagent', () => {
  const policy = `
roles:
  reviewer: { extends: tester, agents: ["reviewer-*"] }
  simplifier: { agents: [simplifier], write: ["src/**"], cannot: [file.create] }
  lead: { extends: planner, agents: [lead], delegates: [simplifier] }`;
  const child = (shop, parent, agent_type, more = {}) =>
    shop.session({ id: parent.id, fields: { agent_id: `id-${agent_type.replace(':', '-')}`, agent_type }, ...more });

  test("is bound by its parent's role and by its own", async () => {
    const shop = makeShop('worker', { policy });
    const parent = shop.session();
    expect((await child(shop, parent, 'general-purpose').askWrite('src/cart/a.ts')).code).toBe(0);
    expect((await child(shop, parent, 'reviewer-style').askWrite('src/cart/a.ts')).stderr).toContain(
      'reviewer may not',
    );
    expect((await child(shop, parent, 'simplifier').askWrite('src/auth/login.ts')).stderr).toContain('worker may not');
    expect((await child(shop, parent, 'mault:supervisor').askWrite('src/auth/login.ts')).code).toBe(2);
  });

  test('takes the place of its parent only in a role that the parent delegates to', async () => {
    const shop = makeShop('none', { policy });
    const lead = shop.session({ fields: { agent_type: 'lead' } });
    expect((await lead.askWrite('src/auth/login.ts')).code).toBe(2);
    expect((await child(shop, lead, 'general-purpose').askWrite('src/auth/login.ts')).code).toBe(2);
    expect((await child(shop, lead, 'simplifier').write('src/auth/login.ts', 'simple\n')).code).toBe(0);
    expect((await child(shop, lead, 'simplifier').script('touch src/new.ts')).rule).toBe('hold.stray');
    expect((await lead.script('true')).code).toBe(0);
  });

  test('of an unmanaged session is bound by its own role, and may not start a helper that would not be', async () => {
    const shop = makeShop('none', { policy });
    const parent = shop.session();
    const reviewer = child(shop, parent, 'reviewer-security');
    expect((await reviewer.send('SubagentStart')).context).toContain('you are the reviewer');
    expect((await reviewer.askWrite('src/a.ts')).rule).toBe('zone');
    expect((await reviewer.ask('Agent', { prompt: 'write it for me' })).rule).toBe('subagent');
    expect(await parent.askWrite('src/a.ts')).toMatchObject(SILENCE);
  });

  test('in a worktree that the client made for it has that as its checkout', async () => {
    const shop = makeShop('worker', { task: { branch: 'feat/101-cart' } });
    const cwd = join(shop.main, '.claude/worktrees/agent-a1');
    shop.git('worktree', 'add', '-qb', 'worktree-agent-a1', cwd);
    const parent = shop.session();
    const isolated = shop.session({
      id: parent.id,
      cwd,
      env: { CLAUDE_PROJECT_DIR: shop.own },
      fields: { agent_id: 'a1', agent_type: 'general-purpose' },
    });
    expect((await isolated.bash('echo x > src/cart/cart.ts && git commit -qam wip')).code).toBe(0);
    expect((await isolated.askWrite('docs/guide.md')).code).toBe(2);
    expect((await isolated.askBash(`touch ${shop.own}/src/cart/a.ts`)).code).toBe(2);
    expect((await parent.askBash(`touch ${cwd}/src/cart/a.ts`)).code).toBe(2);
  });
});

describe('the start of a session', () => {
  test.each(['startup', 'compact'])(
    'tells role, task, zone, budget and the finish in under 40 lines (%s)',
    async (source) => {
      const zone = Array.from({ length: 200 }, (_, at) => `src/part${at}/**`);
      const task = {
        title: 'Cart\ntotals',
        zone: ['src/cart/**', ...zone],
        budget: { files: 5, loc: 200 },
        checks: ['npm test'],
      };
      const { code, stdout } = await makeShop('worker', { task }).session().start(source);
      expect(code).toBe(0);
      for (const part of [
        'worker',
        '101, Cart totals',
        'src/cart/**',
        '0 of 5 files, 0 of 200 lines',
        'mault receipt --summary',
        'npm test',
      ])
        expect(stdout).toContain(part);
      expect(stdout.split('\n').length).toBeLessThan(40);
    },
  );
});

describe('a change of settings', () => {
  test.each([
    ['{"disableAllHooks":true}', 2],
    ['{"enabledPlugins":{"mault@mault-runtime":false}}', 2],
    ['{"disableAllHooks":', 2],
    ['{"disableAllHooks":false,"permissions":{"allow":["Bash(ls)"]}}', 0],
  ])('%s exits %i', async (settings, code) => {
    const shop = makeShop('worker');
    put(shop.own, { '.claude/settings.local.json': settings });
    const event = { source: 'local_settings', file_path: join(shop.own, '.claude/settings.local.json') };
    expect((await shop.session().send('ConfigChange', event)).code).toBe(code);
  });
});

describe('the mault command', () => {
  test("refuses what the calling session's role may not do, even from inside a script", async () => {
    const session = makeShop('worker').session();
    for (const command of [
      'task add --title t --zone src',
      'start supervisor',
      'uninstall',
      'resume',
      'check --baseline',
    ]) {
      const { output } = await session.script(`mault ${command}`);
      expect(output, command).toMatchObject({ code: 1, stderr: expect.stringContaining('worker may not run mault') });
    }
  });

  test("knows a subagent's call from its parent's", async () => {
    const shop = makeShop('orchestrator');
    const parent = shop.session();
    const tester = shop.session({ id: parent.id, fields: { agent_id: 'a1', agent_type: 'mault:tester' } });
    expect((await tester.script('mault task add --title t --zone src')).output.stderr).toContain('tester may not');
    expect((await parent.script('mault task add --title t --zone src')).output.code).toBe(0);
  });
});
