// Sessions among people, other sessions and a base that moves.
import { existsSync, readdirSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { put, read, scratchRepo } from '../../support/scratch';
import { lines, makeShop, undoOf } from '../../support/shop';

const work = (file) =>
  `echo x >> ${file} && git add -A && git commit -qm a && mault receipt --summary a && mault task submit`;

describe("a person's work", () => {
  test('that no hook had seen can be had back after an undo', async () => {
    const shop = makeShop('worker', { shared: true });
    const session = shop.session();
    await session.start();
    put(shop.own, { 'notes.txt': 'mine\n' });
    await session.bash(undoOf((await session.script('echo agent >> notes.txt')).stderr));
    const [{ message }] = await shop.log('--kind', 'hold');
    const [, tree] = /tree object (\w+)/.exec(message);
    expect(shop.git('show', `${tree}:notes.txt`)).toBe('mine\nagent');
  });

  test('that git cannot copy is set aside, not removed', async () => {
    const shop = makeShop('tester');
    const session = shop.session();
    const after = await session.script('git init -q vendor; echo mine > vendor/a');
    expect(await session.bash(undoOf(after.stderr))).toMatchObject({ ran: true, code: 0 });
    const aside = readdirSync(join(shop.main, '.git/mault')).find((name) => name.startsWith('aside-'));
    expect(read(shop.main, '.git/mault', aside, 'a')).toBe('mine\n');
  });

  test('that was too large to keep sends the agent to a person', async () => {
    const shop = makeShop();
    put(shop.own, { 'dump.bin': '' });
    truncateSync(join(shop.own, 'dump.bin'), 30e6);
    const { stderr } = await shop.session().script('echo x >> dump.bin');
    expect([stderr, undoOf(stderr)]).toEqual([expect.stringContaining('mault resume'), '']);
  });

  test("that deleted a file is not blamed on the agent's write beside it", async () => {
    const shop = makeShop('worker', { shared: true, task: { zone: ['src/tax/**'] } });
    const session = shop.session();
    await session.start();
    rmSync(join(shop.own, 'src/cartography'), { recursive: true });
    expect((await session.write('src/tax/a.ts', 'x\n')).code).toBe(0);
  });

  test.each([
    ['git stash', 'git rebase main', 'git stash pop'],
    ['git stash -u', 'npm test', 'git stash pop && npm test'],
  ])('stays theirs through %s, %s and %s', async (...commands) => {
    const shop = makeShop();
    put(shop.own, { 'docs/guide.md': 'mine\n', 'notes.txt': 'mine\n' });
    shop.gitIn(shop.main, 'commit', '--allow-empty', '-qm', 'Later');
    const session = shop.session();
    for (const command of commands) expect(await session.bash(command), command).toMatchObject({ ran: true, code: 0 });
    expect(read(shop.own, 'docs/guide.md')).toBe('mine\n');
  });

  test('that is older than a first event, the end of a Write, is not blamed', async () => {
    const shop = makeShop();
    put(shop.own, { 'docs/guide.md': 'mine\n', 'src/cart/a.ts': 'x\n' });
    const tool_input = { file_path: join(shop.own, 'src/cart/a.ts'), content: 'x\n' };
    expect((await shop.session().send('PostToolUse', { tool_name: 'Write', tool_input })).code).toBe(0);
  });

  test('that was committed, and that a merge then builds on, is no stray of the review', async () => {
    const shop = makeShop('review');
    put(shop.main, { 'docs/guide.md': 'mine\n' });
    const session = shop.session();
    await session.start();
    shop.git('commit', '-qam', 'Mine');
    await shop.mault(['task', 'add', '--title', 'Docs', '--zone', 'docs']);
    await shop.session({ cwd: shop.other }).shell(`mault task claim && ${work('docs/guide.md')}`);
    expect(await session.bash('mault task merge 1')).toMatchObject({ code: 0, output: { code: 0 } });
  });
});

describe('a commit', () => {
  test('does not hide the stray of a role that has no branch', async () => {
    const shop = makeShop('tester');
    const session = shop.session();
    const after = await session.script('echo x >> docs/guide.md; touch new.md; git add -A; git commit -qm hide');
    expect(after.rule).toBe('hold.stray');
    expect(await session.bash(undoOf(after.stderr))).toMatchObject({ ran: true, code: 0 });
    expect(shop.git('diff', 'HEAD~', '--stat')).toBe('');
  });

  test('that a person made just before a call, or a merge during it, is not blamed', async () => {
    const shop = makeShop('tester');
    await shop.mault(['task', 'add', '--title', 'Cart', '--zone', 'src/cart']);
    await shop.session({ cwd: shop.other }).shell(`mault task claim && ${work('src/cart/cart.ts')}`);
    const session = shop.session();
    await session.start();
    put(shop.main, { 'docs/guide.md': 'mine\n' });
    shop.git('commit', '-qam', 'Mine');
    const after = await session.call('Bash', { command: 'npm test' }, () => shop.mault(['task', 'merge', '1']));
    expect(after).toMatchObject({ code: 0, output: { code: 0 } });
  });

  test('that a pull brings to the base is not the work of a worker on it', async () => {
    const shop = makeShop('worker', { shared: true, task: { budget: { loc: 10 } } });
    const session = shop.session();
    await session.start();
    put(shop.other, { 'docs/guide.md': lines(50) });
    shop.gitIn(shop.other, 'commit', '-qam', 'Theirs');
    shop.git('update-ref', 'refs/remotes/origin/main', 'feat/102-auth');
    expect(await session.script('git merge -q --ff-only origin/main')).toMatchObject({ code: 0, stdout: '' });
  });
});

describe('a submodule', () => {
  function withSubmodule(task) {
    const shop = makeShop('worker', { shared: true, task });
    shop.git('-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', scratchRepo({ 'a.c': '1\n' }).root, 'lib');
    shop.git('commit', '-qm', 'Add lib');
    return shop;
  }

  test.each(['echo x >> lib/a.c', 'touch lib/new.c', 'git -C lib commit -q --allow-empty -m moved'])(
    'is watched, and put back by the commands given: %s',
    async (command) => {
      const shop = withSubmodule();
      const session = shop.session();
      const after = await session.script(command);
      expect(after.rule).toBe('hold.stray');
      expect(await session.bash(undoOf(after.stderr))).toMatchObject({ ran: true, code: 0, output: { code: 0 } });
      expect(shop.git('status', '--porcelain')).toBe('');
    },
  );

  test('may be changed by a person, and where the zone reaches into it', async () => {
    const shop = withSubmodule({ zone: ['lib/new.c'] });
    const session = shop.session();
    expect((await session.script('touch lib/new.c')).code).toBe(0);
    put(shop.own, { 'lib/a.c': 'mine\n' });
    expect((await session.script('true')).code).toBe(0);
  });
});

describe('a session', () => {
  test('goes from one task to the next in one command line', async () => {
    const shop = makeShop('worker', { task: { id: undefined } });
    for (const zone of ['src/cart', 'docs']) await shop.mault(['task', 'add', '--title', zone, '--zone', zone]);
    const session = shop.session();
    await session.start();
    expect(await session.bash('mault task claim')).toMatchObject({ code: 0, output: { code: 0 } });
    const next = await session.bash(`${work('src/cart/cart.ts')} && mault task claim`);
    expect(next).toMatchObject({ code: 0, output: { code: 0 } });
    expect((await session.stop()).code).toBe(0);
    expect((await session.write('docs/guide.md', 'new\n')).code).toBe(0);
    expect((await session.stop()).rule).toBe('receipt');
  });

  test('still owes its receipt when it is resumed', async () => {
    const session = makeShop().session();
    await session.write('src/cart/a.ts', 'x\n');
    await session.start('resume');
    expect((await session.stop()).rule).toBe('receipt');
  });

  test('owes a receipt for a step that follows one, though no hook saw the call begin', async () => {
    const session = makeShop('orchestrator').session();
    await session.bash('mault receipt --summary first');
    await session.send('PostToolUse', { tool_name: 'Bash', tool_input: { command: 'mault task add --title a' } });
    expect((await session.stop()).rule).toBe('receipt');
  });

  test("stays unmanaged after it has run mault in a worker's checkout", async () => {
    const shop = makeShop();
    const person = shop.session({ cwd: shop.main, env: { CLAUDE_PID: String(process.pid) } });
    const made = await person.shell(`unset CLAUDE_PROJECT_DIR; cd ${shop.own} && mault receipt --summary looked`);
    expect(made.code).toBe(0);
    expect(await person.askWrite('docs/guide.md')).toMatchObject({ code: 0, stdout: '' });
    expect((await shop.session().askWrite('src/cart/a.ts')).code).toBe(0);
  });

  test('gains nothing from tampering, even within the same call', async () => {
    const shop = makeShop();
    const widen = `echo '{"id":"101","role":"supervisor"}' > .mault/current-task.json`;
    const after = await shop
      .session()
      .script(`${widen}; mault task add --title x --zone src || mault receipt --summary x`);
    expect(after).toMatchObject({ rule: 'hold.tamper', output: { code: 1 } });
    expect(existsSync(join(shop.main, '.mault/receipts'))).toBe(false);
  });

  test("is not blamed, as a subagent, for its parent's edit", async () => {
    const shop = makeShop();
    const parent = shop.session();
    const tester = shop.session({ id: parent.id, fields: { agent_id: 'a1', agent_type: 'mault:tester' } });
    const after = await tester.call('Bash', { command: 'npm test' }, () => parent.write('src/cart/a.ts', 'x\n'));
    expect(after).toMatchObject({ code: 0, output: { code: 0 } });
  });

  test('has its own entries in the log, though a later client carries its record on', async () => {
    const shop = makeShop();
    const [first, second] = [shop.session(), shop.session()];
    await first.askWrite('docs/first.md');
    await second.askWrite('docs/second.md');
    expect(await shop.log('--session', first.id)).toMatchObject([{ call: expect.stringContaining('first.md') }]);
  });
});

test('a call is known by its command when its end comes under another id', async () => {
  const shop = makeShop();
  const session = shop.session();
  await session.askBash('node tool.js');
  shop.setTask({ role: 'supervisor' });
  const end = { tool_name: 'Bash', tool_input: { command: 'node tool.js' }, tool_use_id: 'other' };
  expect((await session.send('PostToolUse', end)).rule).toBe('hold.tamper');
});

test('a Stop does not make a stray acceptable to the receipt', async () => {
  const shop = makeShop();
  const session = shop.session();
  await session.askBash('node tool.js');
  put(shop.own, { 'docs/guide.md': 'stray\n' });
  await session.stop();
  expect((await session.shell('mault receipt --summary done')).stderr).toContain('hold.stray');
});

test('a receipt from a terminal answers for the one session that owes it', async () => {
  const shop = makeShop('none');
  const planner = shop.session({ fields: { agent_type: 'mault:planner' } });
  await planner.write('.mault/plan.md', '# Plan\n');
  expect((await shop.mault(['receipt', '--summary', 'planned'])).code).toBe(0);
  expect((await planner.stop()).json.systemMessage).toContain('planner finished');
});

test('a signing key that is cut short is replaced', async () => {
  const shop = makeShop('planner');
  put(shop.main, { '.git/mault/receipt-key.json': '{' });
  expect((await shop.mault(['receipt', '--status', 'blocked', '--summary', 'stuck'])).code).toBe(0);
  expect((await shop.mault(['status'])).stdout).toContain('stuck');
});

test('mault status shows no receipt that has been altered', async () => {
  const shop = makeShop('planner');
  shop.setTask({ id: undefined });
  const session = shop.session({ env: { CLAUDE_PID: String(process.pid) } });
  await session.bash('mault receipt --status blocked --summary genuine');
  const folder = join(shop.main, '.mault/receipts');
  const [name] = readdirSync(folder);
  put(folder, { [`9${name}`]: read(folder, name).replace('genuine', 'forged') });
  const { stdout } = await shop.mault(['status', '--json']);
  expect(stdout).toContain('genuine');
  expect(stdout).not.toContain('forged');
});
