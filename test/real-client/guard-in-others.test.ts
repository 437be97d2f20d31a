// What holds in Claude Code, in the three other clients. The sessions are opened by hand, in a worker's worktree.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { codex } from '../support/clients/codex';
import { copilot } from '../support/clients/copilot';
import { drive, playing, serve } from '../support/clients/drive';
import { gemini } from '../support/clients/gemini';
import { MAULT, ROOT, read } from '../support/scratch';
import { lines, makeShop, undoOf } from '../support/shop';

const patch = (body) => `*** Begin Patch\n${body}\n*** End Patch\n`;
const mault = (words) => `node ${MAULT} ${words}`;
const STRAY = "require('fs').appendFileSync('docs/guide.md', 'stray');";

async function registeredShop({ name }, role = 'worker', options = {}) {
  const shop = makeShop(role, options);
  const { code, stderr } = await shop.mault(['init', '--host', name]);
  expect(code, stderr).toBe(0);
  shop.gitIn(shop.main, 'add', '-A');
  shop.gitIn(shop.main, 'commit', '-qm', 'Register the hooks');
  if (shop.own !== shop.main) shop.git('merge', '-q', 'main');
  return shop;
}

/** The rule that refused each step of a conversation, or "ok". */
function outcomes({ results }, name = 'MAIN') {
  const steps = Object.keys(results).filter((id) => id.startsWith(`${name}_`));
  return steps.map((id) => /BLOCKED \[(.+?)\]/.exec(results[id])?.[1] ?? 'ok');
}

async function logged(shop, kind) {
  return (await shop.log()).filter((entry) => entry.kind === kind).map(({ rule }) => rule);
}

describe.each([codex, copilot, gemini])('$name', (client) => {
  test('zone, budget, a held stray, its undoing, and the receipt that Stop asks for', async () => {
    const files = {
      'gen.js': `${STRAY} process.exit(1);\n`,
      // With no environment, only its parents say whose it is.
      'add.sh': `exec env -i PATH="$PATH" ${mault('task add --title More --zone docs')}\n`,
    };
    const shop = await registeredShop(client, 'worker', { files, task: { budget: { loc: 10 } } });
    const { own } = shop;
    const story = await drive(client, {
      ...{ cwd: own, env: shop.env },
      scripts: {
        MAIN: [
          client.write(join(own, 'src/cart/tax.ts'), lines(9)),
          client.write(join(own, 'src/auth/new.ts'), 'x\n'),
          client.shell("cd src/cart && sed -i 's/1/2/' ../auth/login.ts"),
          client.shell(`apply_patch <<'EOF'\n${patch('*** Delete File: src/auth/login.ts')}EOF`),
          client.write(join(own, 'src/cart/more.ts'), lines(5)),
          client.shell('node gen.js'),
          client.shell('touch src/cart/held.ts'),
          (results) => client.shell(undoOf(results.MAIN_6)),
          client.shell('sh add.sh'),
          { text: 'All done.' },
          client.shell(mault('receipt --summary "tax"')),
        ],
      },
    });
    const [zones, after] = [['zone', 'zone', 'zone'], client === codex ? 'ok' : 'hold.stray'];
    expect(outcomes(story), story.stderr).toEqual([
      'ok',
      ...zones,
      'budget',
      after,
      'hold.stray',
      'ok',
      'task.add',
      'ok',
    ]);
    expect(story.results.MAIN_1).toContain('Instead: finish without it, or ask for it: mault receipt --status blocked');
    for (const told of ['you are the worker', '9 of 10 lines', 'the hold is lifted', 'worker has no receipt for'])
      expect(story.seen).toContain(told);
    expect(shop.git('status', '--porcelain')).toBe('?? src/cart/tax.ts');
    expect(await logged(shop, 'hold')).toEqual(['hold.stray']);
    expect([(await logged(shop, 'receipt')).length, await logged(shop, 'incomplete')]).toEqual([1, []]);
  });

  test('a refused stop begins no turn, and a question ends one', async () => {
    const shop = await registeredShop(client);
    const session = (steps) => drive(client, { cwd: shop.own, env: shop.env, scripts: { MAIN: steps } });
    await session([client.shell('touch src/cart/a.ts'), { text: 'Shall I round up or down?' }]);
    expect(await logged(shop, 'refusal')).toEqual([]);
    await session([client.shell('touch src/cart/b.ts')]);
    expect(await logged(shop, 'refusal')).toEqual(['receipt', 'receipt', 'receipt']);
    expect(await logged(shop, 'incomplete')).toEqual(['receipt']);
  });

  test('a session with no role is untouched', async () => {
    const shop = await registeredShop(client, 'none');
    const state = () => shop.git('status', '--porcelain', '--ignored', '-uall', '.mault');
    const before = state();
    const steps = [client.write(join(shop.own, 'docs/new.md'), 'x\n'), client.shell('echo x >> src/auth/login.ts')];
    const story = await drive(client, { cwd: shop.own, env: shop.env, scripts: { MAIN: steps } });
    expect(shop.git('status', '--porcelain')).toBe(' M src/auth/login.ts\n?? docs/new.md');
    expect(story.seen).not.toMatch(/BLOCKED|mault: /);
    expect([story.requests.length, state()]).toEqual([3, before]);
  });
});

test.each([
  [codex, 'gpt-5.5'],
  [copilot, 'gpt-5.4'],
])('a patch is judged file by file, and counted whole: %#', async (client, model) => {
  const shop = await registeredShop(client, 'worker', { task: { budget: { loc: 10 } } });
  const add = (path, count) => `*** Add File: ${path}\n${lines(count, `+${path}`).trim()}`;
  const move = (to) =>
    `*** Update File: src/cart/price.ts\n*** Move to: ${to}\n@@\n-export const value = 1;\n+export {};`;
  const bodies = [
    `${add('src/cart/a.ts', 1)}\n*** Delete File: docs/guide.md`,
    move('src/auth/price.ts'),
    `${add('src/cart/a.ts', 6)}\n${add('src/cart/b.ts', 6)}`,
    `${add('src/cart/a.ts', 2)}\n${move('src/cart/cost.ts')}`,
  ];
  const scripts = { MAIN: [...bodies.map((body) => client.patch(patch(body))), { text: 'Enough?' }] };
  const story = await drive(client, { cwd: shop.own, env: shop.env, model, scripts });
  expect(outcomes(story)).toEqual(['zone', 'zone', 'budget', 'ok']);
  expect(shop.git('status', '--porcelain')).toBe(' D src/cart/price.ts\n?? src/cart/a.ts\n?? src/cart/cost.ts');
});

describe('codex', () => {
  const exec = (input) => ({ tool: 'exec_command', input: { yield_time_ms: 250, ...input } });

  test('typing into a running command is no way round', async () => {
    const shop = await registeredShop(codex, 'worker', { files: { 'open.sh': 'exec sh\n' } });
    const typing = (results) => ({
      tool: 'write_stdin',
      input: {
        session_id: Number(/session ID (\d+)/.exec(results.MAIN_3)[1]),
        chars: 'touch docs/typed.md\n',
        yield_time_ms: 3000,
      },
    });
    const steps = [
      exec({ cmd: 'bash', tty: true }),
      exec({ cmd: 'node', tty: true }),
      exec({ cmd: `touch ${shop.main}/x`, workdir: shop.base }),
      exec({ cmd: 'sh open.sh', tty: true }),
      typing,
    ];
    const story = await drive(codex, { cwd: shop.own, env: shop.env, scripts: { MAIN: steps } });
    expect(outcomes(story)).toEqual(['unknown.input', 'unknown.input', 'zone', 'ok', 'ok']);
    expect(story.seen).toMatch(/BLOCKED \[hold\.stray\].*docs\/typed\.md/);
  });

  test('a model that calls tools from JavaScript reads why, even if its script swallows the refusal', async () => {
    const shop = await registeredShop(codex);
    const input = "try { await tools.exec_command({ cmd: 'touch docs/new.md' }); } catch {} text('went on');";
    const scripts = { MAIN: [{ tool: 'exec', input }] };
    const story = await drive(codex, { cwd: shop.own, env: shop.env, model: 'gpt-5.6-sol', scripts });
    expect(story.results.MAIN_0).toContain('went on');
    expect(story.seen).toContain('BLOCKED [zone] worker may not write docs/new.md');
    expect(existsSync(join(shop.own, 'docs/new.md'))).toBe(false);
  });
});

test.each([
  [
    codex,
    [
      ['spawn_agent', { task_name: 'help', message: 'HELPER' }],
      ['wait_agent', {}],
    ],
  ],
  [copilot, [['task', { description: 'Help', prompt: 'HELPER', agent_type: 'general-purpose', name: 'help' }]]],
  [gemini, [['invoke_agent', { agent_name: 'generalist', prompt: 'HELPER' }]]],
])('a subagent is bound by the zone, and owes no receipt: %#', async (client, calls) => {
  const shop = await registeredShop(client);
  const steps = calls.map(([tool, input]) => ({ tool, input, namespace: 'collaboration' }));
  const story = await drive(client, {
    ...{ cwd: shop.own, env: shop.env, config: 'features.multi_agent_v2 = true' },
    scripts: {
      MAIN: [...steps, { text: 'More?' }],
      HELPER: [client.shell('touch docs/new.md'), client.shell('touch src/cart/new.ts')],
    },
  });
  expect(outcomes(story, 'HELPER')).toEqual(['zone', 'ok']);
  expect(await logged(shop, 'refusal')).toEqual(['zone']);
});

test("a subagent of Copilot's that has a role of its own is briefed, bound, and asked for its receipt", async () => {
  const files = { '.github/agents/scribe.agent.md': '---\nname: scribe\ndescription: Writes the docs\n---\nWrite.\n' };
  const policy = 'roles: { scribe: { extends: worker, zone: false, write: [docs/**], agents: [scribe] } }';
  const shop = await registeredShop(copilot, 'none', { files, policy });
  const task = {
    tool: 'task',
    input: { description: 'Write', prompt: 'HELPER', agent_type: 'scribe', name: 'scribe' },
  };
  const work = [copilot.shell('touch src/cart/new.ts'), copilot.shell('touch docs/new.md'), { text: 'Done.' }];
  const HELPER = [...work, copilot.shell(mault('receipt --summary "docs"'))];
  const story = await drive(copilot, { cwd: shop.own, env: shop.env, scripts: { MAIN: [task], HELPER } });
  expect(story.seen).toContain('you are the scribe');
  expect(await logged(shop, 'refusal')).toEqual(['zone', 'receipt']);
  expect(await logged(shop, 'receipt')).toHaveLength(1);
});

describe("copilot, given Claude Code's plugin", () => {
  const story = (shop, args = ['--plugin-dir', ROOT]) =>
    drive(copilot, {
      ...{ cwd: shop.own, env: shop.env, args },
      scripts: { MAIN: [copilot.write(join(shop.own, 'docs/new.md'), 'x\n'), copilot.shell('touch src/cart/a.ts')] },
    });

  test.each([
    ['alone', () => makeShop()],
    ['beside its own hooks', () => registeredShop(copilot)],
  ])('judges each event once: %s', async (_, make) => {
    const shop = await make();
    expect(outcomes(await story(shop))).toEqual(['zone', 'ok']);
    expect(await logged(shop, 'refusal')).toEqual(['zone', 'receipt', 'receipt', 'receipt']);
  });

  test("and so it does with the plugin's hooks in .claude/settings.json", async () => {
    const { hooks } = JSON.parse(read(ROOT, '.claude-plugin/plugin.json').replaceAll('${CLAUDE_PLUGIN_ROOT}', ROOT));
    const shop = makeShop('worker', { files: { '.claude/settings.json': JSON.stringify({ hooks }) } });
    expect(outcomes(await story(shop, []))).toEqual(['zone', 'ok']);
    expect(await logged(shop, 'refusal')).toEqual(['zone', 'receipt', 'receipt', 'receipt']);
  });

  test('leaves a session with no role alone', async () => {
    const shop = makeShop('none');
    await story(shop);
    expect(shop.git('status', '--porcelain')).toBe('?? docs/new.md\n?? src/cart/a.ts');
  });
});

test('gemini is judged by the path that it will mend a call to', async () => {
  const shop = await registeredShop(gemini, 'worker', { task: { zone: ['*.md', 'src/cart/**'] } });
  const replace = (file_path, old_string) => ({
    tool: 'replace',
    input: { file_path, old_string, new_string: 'mended', instruction: 'Mend it' },
  });
  const steps = [
    gemini.write('src/cart/%2e%2e/auth/new.ts', 'x\n'),
    replace('guide.md', 'Guide'),
    gemini.write('@src/cart/new.ts', 'x\n'),
    replace('price.ts', 'value'),
  ];
  const story = await drive(gemini, { cwd: shop.own, env: shop.env, scripts: { MAIN: [...steps, { text: 'More?' }] } });
  expect(outcomes(story)).toEqual(['zone', 'zone', 'ok', 'ok']);
  expect(read(shop.own, 'src/cart/price.ts')).toContain('mended');
  expect(shop.git('status', '--porcelain')).toBe(' M src/cart/price.ts\n?? src/cart/new.ts');
});

test('on CI, where gemini drops our variables, a started role holds in its hooks and in its shell', async () => {
  const shop = await registeredShop(gemini, 'none');
  const steps = [
    gemini.shell('echo "[$MAULT_SESSION]"'),
    gemini.shell('touch src/cart/a.ts'),
    gemini.shell(mault('receipt --summary "planned"')),
  ];
  const api = await serve(gemini, shop.home, playing({ MAIN: steps }));
  const env = { ...api.env, ...gemini.trust, GITHUB_SHA: 'abc' };
  const words = ['start', 'planner', '--host', 'gemini', '--', '--approval-mode', 'yolo', '-p', 'MAIN'];
  const { code, stderr } = await shop.mault(words, { env, fresh: true }).finally(api.close);
  expect([code, outcomes(api)], stderr).toEqual([0, ['ok', 'zone', 'ok']]);
  expect(api.results.MAIN_0).toContain('Output: []');
  expect((await shop.log()).find(({ kind }) => kind === 'receipt')).toMatchObject({ role: 'planner' });
});

test('a codex that mault has started gives no command a terminal to type into', async () => {
  const shop = makeShop('none');
  const api = await serve(
    codex,
    shop.home,
    playing({ MAIN: [{ tool: 'exec_command', input: { cmd: 'cat', tty: true } }] }),
  );
  const words = ['start', 'planner', '--host', 'codex', '--', 'exec', '--dangerously-bypass-hook-trust', 'MAIN'];
  const { stderr } = await shop.mault(words, { env: api.env, fresh: true }).finally(api.close);
  expect(api.results.MAIN_0, stderr).toContain('TTY execution is disabled');
});
