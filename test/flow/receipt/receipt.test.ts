import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findCheckout } from '../../../src/git/layout';
import { isQuestion } from '../../../src/rules/question';
import { MAX_LOG_BYTES } from '../../../src/state/log';
import { writeSetup } from '../../../src/state/slot-setup';
import { put, read } from '../../support/scratch';
import { lines, makeShop } from '../../support/shop';

const receipt = (shop, ...args) =>
  shop.mault(['receipt', '--summary', 'Totals include tax', ...args], { cwd: shop.own });

describe('a receipt', () => {
  test("runs the task's checks and records what was checked", async () => {
    const shop = makeShop('worker', {
      task: { checks: ['test -f src/cart/tax.ts', 'true'] },
      policy: 'checks: ["false"]',
    });
    put(shop.own, { 'src/cart/tax.ts': lines(3) });
    const made = JSON.parse((await receipt(shop, '--json')).stdout);
    const commit = shop.git('rev-parse', 'HEAD');
    expect(made).toMatchObject({
      status: 'done',
      task: '101',
      role: 'worker',
      commit,
      files: 1,
      lines: 3,
      summary: 'Totals include tax',
    });
    expect(made.checks).toEqual(
      ['test -f src/cart/tax.ts', 'true'].map((command) => ({ command, exitCode: 0, durationMs: expect.any(Number) })),
    );
    expect(made.token).toMatch(new RegExp(`^MAULT-TASK-101-${commit.slice(0, 7)}-2/2-\\d{10}$`));
    expect(shop.git('status', '--porcelain')).toBe('?? src/cart/tax.ts');
    shop.git('add', '-A');
    expect(made.fingerprint).toBe(shop.git('write-tree'));
  });

  test.each([
    ["the policy's check fails", { policy: 'checks: ["echo broken; exit 3"]' }, {}, /failed with exit code 3\nbroken/],
    ['a check hangs', { policy: 'checks: ["sleep 600 & sleep 600"]\ncheckTimeout: 1' }, {}, /hung/],
    [
      'a check changes the code',
      { task: { checks: 'echo x >> src/cart/cart.ts' } },
      {},
      /src\/cart\/cart.ts changed while the checks ran/,
    ],
    ['a change strays', {}, { 'docs/guide.md': 'x' }, /docs\/guide.md/],
    ['the budget is passed', { task: { budget: { loc: 2 } } }, { 'src/cart/a.ts': lines(3) }, /3 of 2 lines/],
  ])('is refused when %s, while a blocked one is not', async (_, options, files, reason) => {
    const shop = makeShop('worker', options);
    put(shop.own, files);
    expect(await receipt(shop)).toMatchObject({ code: 1, stdout: '', stderr: expect.stringMatching(reason) });
    expect(existsSync(join(shop.main, '.mault/receipts'))).toBe(false);
    expect((await receipt(shop, '--status', 'blocked')).code).toBe(0);
  });

  test('is refused in the middle of a rebase, where resolving the conflict is not', async () => {
    const shop = makeShop();
    const session = shop.session();
    await session.bash('echo mine > src/cart/cart.ts && git commit -qam mine');
    await session.shell(
      `cd ${shop.main} && echo theirs | tee src/cart/cart.ts docs/guide.md && git commit -qam theirs`,
    );
    expect(await session.bash('git rebase main')).toMatchObject({ code: 0, output: { code: 1 } });
    expect((await session.write('src/cart/cart.ts', 'both\n')).code).toBe(0);
    expect((await receipt(shop)).stderr).toContain('in the middle of a rebase');
    expect((await shop.mault(['doctor'])).stdout).toContain('git rebase --continue');
    expect((await session.bash('git add -A && GIT_EDITOR=true git rebase --continue')).code).toBe(0);
    expect((await receipt(shop)).code).toBe(0);
  });

  test('that is blocked works under a broken policy', async () => {
    const shop = makeShop();
    const session = shop.session();
    await session.start();
    put(shop.main, { '.mault/policy.yaml': 'roles: [' });
    expect((await session.bash('mault receipt --status blocked --summary "broken policy"')).output).toMatchObject({
      code: 0,
    });
    expect(await shop.log('--kind', 'receipt')).toMatchObject([{ role: 'worker', task: '101' }]);
  });

  test('that is blocked escalates the task', async () => {
    const shop = makeShop('none');
    await shop.mault(['task', 'add', '--title', 'Cart', '--zone', 'src/cart']);
    await shop.mault(['task', 'claim'], { cwd: shop.other });
    await shop.mault(['receipt', '--status', 'blocked', '--summary', 'needs auth'], { cwd: shop.other });
    expect(JSON.parse((await shop.mault(['task', 'list', '--json'])).stdout)).toMatchObject([{ state: 'escalated' }]);
  });

  test("leaves out what the slot's set-up left lying, so that the work can be submitted", async () => {
    const shop = makeShop('none');
    await shop.mault(['task', 'add', '--title', 'Cart', '--zone', 'src/cart']);
    put(shop.other, { 'vendor/lib.js': '' });
    writeSetup(findCheckout(shop.other), { key: 'k', left: ['vendor/lib.js'] });
    await shop.mault(['task', 'claim'], { cwd: shop.other });
    const worker = shop.session({ cwd: shop.other });
    await worker.bash('echo x >> src/cart/cart.ts && git commit -qam x');
    const { output } = await worker.bash('mault receipt --summary x && mault task submit');
    expect(output, output.stderr).toMatchObject({ code: 0 });
  });

  test('that a script has forged does not satisfy Stop', async () => {
    const shop = makeShop();
    const session = shop.session();
    await receipt(shop);
    const folder = join(shop.main, '.mault/receipts');
    await session.script(
      `echo x >> src/cart/cart.ts; cp ${folder}/${readdirSync(folder)[0]} ${folder}/9999999999999-1.101.json`,
    );
    expect((await session.stop()).rule).toBe('receipt');
  });
});

describe('Stop', () => {
  test('asks for a receipt for new work, and chimes once when it has one', async () => {
    const shop = makeShop();
    const session = shop.session();
    await session.write('src/cart/a.ts', 'x\n');
    expect((await session.stop()).stderr).toContain('Instead: run mault receipt --summary');
    await session.bash(`mault receipt --summary $'Tax \\e]0;owned\\a added'`);
    await session.bash('git add -A && git commit -qm tax');
    const { code, json } = await session.stop();
    expect(code).toBe(0);
    expect(json.terminalSequence).toBe(
      '\u001b]9;mault: worker finished: Tax \\u001b]0;owned\\u0007 added. Next: run mault start review\u0007\u0007',
    );
    expect(await session.stop()).toMatchObject({ code: 0, stdout: '' });
    await session.write('src/cart/a.ts', 'y\n');
    expect((await session.stop()).code).toBe(2);
  });

  test('makes no sound when the policy says so', async () => {
    const shop = makeShop('worker', { policy: 'chime: false' });
    put(shop.own, { 'src/cart/a.ts': 'x\n' });
    await receipt(shop);
    expect(await shop.session().stop()).toMatchObject({ code: 0, stdout: '' });
  });

  test('passes a turn that changed nothing', async () => {
    const shop = makeShop();
    put(shop.own, { 'src/cart/earlier.ts': 'x\n' });
    const session = shop.session();
    await session.start();
    await session.script('true');
    put(shop.own, { 'docs/guide.md': "a person's\n" });
    expect((await session.stop()).code).toBe(0);
    await session.write('src/cart/a.ts', 'x\n');
    await session.send('UserPromptSubmit', { prompt: 'Wait. What does this do?' });
    expect((await session.stop()).code).toBe(0);
    expect(await shop.log('--kind', 'incomplete')).toHaveLength(1);
  });

  test('passes a question, a helper and a pause, and still asks afterwards', async () => {
    const shop = makeShop();
    const session = shop.session();
    await session.write('src/cart/a.ts', 'x\n');
    expect((await session.stop({ last_assistant_message: 'Should tax be rounded up?' })).code).toBe(0);
    expect(
      (await shop.session({ id: session.id, fields: { agent_id: 'a1', agent_type: 'Explore' } }).stop()).code,
    ).toBe(0);
    expect((await session.stop({ background_tasks: [{ id: 'b1', type: 'shell', status: 'running' }] })).code).toBe(0);
    await session.send('UserPromptSubmit', { source: 'system' });
    expect((await session.stop()).code).toBe(2);
  });

  test('lets go after three refusals, and records the work as incomplete', async () => {
    const shop = makeShop();
    const session = shop.session();
    await session.write('src/cart/a.ts', 'x\n');
    const codes = [];
    for (let tries = 0; tries < 5; tries++) codes.push((await session.stop({ stop_hook_active: tries > 0 })).code);
    expect(codes).toEqual([2, 2, 2, 0, 0]);
    expect(await shop.log('--kind', 'incomplete')).toMatchObject([
      { task: '101', message: expect.stringContaining('src/cart/a.ts') },
    ]);
  });

  test.each([
    ['planner', (session) => session.write('.mault/plan.md', '# Plan\n')],
    ['planner', (session) => session.script('echo plan > .mault/plan.md')],
    ['orchestrator', (session) => session.bash('mault task add --title Cart --zone src')],
    ['orchestrator', (session) => session.call('Bash', { command: 'gh issue create -t t -b b' }, () => {})],
    ['tester', (session) => session.bash('mkdir -p .mault/reports && echo ok > .mault/reports/tests.md')],
  ])("asks for a receipt for a %s's step", async (role, step) => {
    const session = makeShop(role).session();
    expect((await session.stop()).code).toBe(0);
    await step(session);
    expect((await session.stop()).rule).toBe('receipt');
    await session.bash('mault receipt --summary done');
    expect((await session.stop()).json.systemMessage).toContain(`${role} finished`);
  });

  test('holds a subagent that has a role of its own to a receipt', async () => {
    const shop = makeShop('none');
    const planner = shop.session({ fields: { agent_id: 'a1', agent_type: 'mault:planner' } });
    await planner.write('.mault/plan.md', '# Plan\n');
    expect((await planner.stop({ background_tasks: [{ id: 'a1', type: 'subagent', status: 'running' }] })).code).toBe(
      2,
    );
    await planner.bash('mault receipt --summary planned');
    expect((await planner.stop()).code).toBe(0);
  });

  test('keeps a review that merged until the post-merge checks have run on the merged commit', async () => {
    const shop = makeShop('review', {
      policy: 'postMergeChecks: [\'echo "$MAULT_MERGED_COMMIT $(git rev-parse HEAD)" > "$HOME/checked"\']',
    });
    await shop.mault(['task', 'add', '--title', 'Cart', '--zone', 'src/cart']);
    const work =
      'mault task claim && echo x > src/cart/a.ts && git add -A && git commit -qm a && mault receipt --summary a && mault task submit';
    expect((await shop.session({ cwd: shop.other }).shell(work)).code).toBe(0);
    const session = shop.session();
    expect((await session.bash('mault task merge 1')).output.code).toBe(0);
    const merged = shop.git('rev-parse', 'main');
    shop.git('commit', '--allow-empty', '-qm', 'Later');
    expect((await session.stop({ last_assistant_message: 'Shall I go on?' })).rule).toBe('receipt.post-merge');
    await session.bash('mault receipt --summary merged');
    expect(read(shop.home, 'checked')).toBe(`${merged} ${merged}\n`);
    expect((await session.stop()).code).toBe(0);
  });
});

test.each([
  ['Which rate should I use?', true],
  ['Two ways.\n\n**Which do you prefer?**\n1. Round up\n2. Round down', true],
  ['Should I round up? That changes old totals.', true],
  ['税率はどれですか？', true],
  ['Done. Is there anything else I can help with?', false],
  ['Why did it fail? A typo.\n\nFixed, and the tests pass.', false],
  ['Now `cart?.total ?` compiles.\n```ts\nconst a = b ?\n```', false],
  ['', false],
])('%j is a question: %s', (message, expected) => expect(isQuestion(message)).toBe(expected));

describe('the log', () => {
  test('masks secrets, filters, and prints harmlessly', async () => {
    const shop = makeShop();
    const [worker, supervisor] = [
      shop.session(),
      shop.session({ cwd: shop.main, fields: { agent_type: 'mault:supervisor' } }),
    ];
    await worker.askBash('API_TOKEN=hunter2hunter2 git push origin main # \u001b[2J');
    await worker.askWrite('docs/guide.md');
    await supervisor.askBash('git push origin main');
    expect(read(shop.main, '.mault/log.jsonl')).not.toContain('hunter2');
    const count = async (...args) => (await shop.log(...args)).length;
    expect([
      await count(),
      await count('--session', worker.id),
      await count('--role', 'Supervisor'),
      await count('--task', '101'),
      await count('--rule', 'branch'),
    ]).toEqual([3, 2, 1, 2, 1]);
    const { stdout } = await shop.mault(['log']);
    expect(stdout).toContain('\\u001b[2J');
    expect(stdout).not.toContain('\u001b');
  });

  test('keeps to its cap, and reads on past a torn line', async () => {
    const shop = makeShop();
    put(shop.main, { '.mault/log.jsonl': 'x'.repeat(MAX_LOG_BYTES), '.mault/log.1.jsonl': 'oldest' });
    await shop.session().askWrite('docs/guide.md');
    expect(statSync(join(shop.main, '.mault/log.1.jsonl')).size).toBe(MAX_LOG_BYTES);
    put(shop.main, { '.mault/log.jsonl': read(shop.main, '.mault/log.jsonl').slice(0, 60) });
    await shop.session().askWrite('docs/other.md');
    expect(await shop.log()).toMatchObject([{ call: expect.stringContaining('other.md') }]);
  });

  test('that cannot be written changes no verdict', async () => {
    const shop = makeShop();
    put(shop.main, { '.mault/log.jsonl/in-the-way': '' });
    expect((await shop.session().askWrite('docs/guide.md')).rule).toBe('zone');
    expect(
      (await shop.session({ cwd: shop.main, fields: { agent_type: 'mault:supervisor' } }).askWrite('docs/guide.md'))
        .code,
    ).toBe(0);
  });
});
