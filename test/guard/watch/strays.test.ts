import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { put, read, scratchFolder } from '../../support/scratch';
import { lines, makeShop, undoOf } from '../../support/shop';

describe('a change outside the zone', () => {
  test.each([
    ['an edit', 'echo x >> docs/guide.md', 'docs/guide.md'],
    ['an edit by a command that fails', 'echo x >> docs/guide.md; exit 1', 'docs/guide.md'],
    ['an edit that hides its time', 'echo x >> docs/guide.md; touch -d 2001-01-01 docs/guide.md', 'docs/guide.md'],
    ['new files with odd names', `mkdir new; touch "new/it's größe.md" ./-rf $'new/a\\nb'`, "it's größe.md"],
    ['a deleted folder', 'rm -r src/auth', 'src/auth/login.ts'],
    ['a moved folder', 'mv docs manual', 'manual/guide.md'],
    ['a mode', 'chmod +x docs/guide.md', 'docs/guide.md'],
    ['a staged file', "touch 'app/[x].ts'; git add -A", 'app/[x].ts'],
    ['a hole in the zone', 'echo x >> src/cart/generated/api.ts', 'generated/api.ts'],
    ['a nested repository', 'git init -q vendor', 'vendor'],
    ["the worktree's copy of the policy", 'echo "# x" >> .mault/policy.yaml', '.mault/policy.yaml'],
  ])('is caught, held, and undone by the commands given: %s', async (_, command, named) => {
    const shop = makeShop();
    const session = shop.session();
    const after = await session.script(command);
    expect(after).toMatchObject({ code: 2, rule: 'hold.stray', stderr: expect.stringContaining(named) });
    expect(shop.git('status', '--porcelain')).not.toBe('');
    expect(await session.bash(undoOf(after.stderr))).toMatchObject({ ran: true, code: 0, output: { code: 0 } });
    expect(shop.git('status', '--porcelain')).toBe('');
    expect((await session.askWrite('src/cart/a.ts')).code).toBe(0);
  });

  test('is caught when the script commits it, and undone from a subfolder', async () => {
    const shop = makeShop();
    const session = shop.session({ cwd: join(shop.own, 'src/cart') });
    const after = await session.script(
      'cd ../..; echo x >> docs/guide.md; touch docs/new.md; git add -A; git commit -qm stray',
    );
    expect(after.rule).toBe('hold.stray');
    expect((await session.bash(undoOf(after.stderr))).code).toBe(0);
    expect(shop.git('diff', 'main', '--stat')).toBe('');
  });

  test('leaves the session only reading, undoing and a blocked receipt, through /clear too', async () => {
    const shop = makeShop();
    const session = shop.session();
    await session.script('echo x >> docs/guide.md; touch docs/new.md');
    const cleared = shop.session();
    expect((await cleared.start('clear')).stdout).toContain('hold.stray');
    const refused = [
      'npm test',
      'touch src/cart/a.ts',
      'git commit -am wip',
      'rm docs/guide.md',
      'echo y >> docs/guide.md',
      'mault receipt --summary done',
      'rm docs/new.md; npm test',
      'git restore src/auth/login.ts',
    ];
    for (const command of refused) expect((await cleared.askBash(command)).rule, command).toBe('hold.stray');
    const allowed = [
      'git diff',
      'cat docs/guide.md',
      'git checkout -- docs/guide.md',
      'git restore docs',
      'git clean -f docs/new.md',
      'git show HEAD:docs/guide.md > docs/guide.md',
      'mault receipt --status blocked --summary stuck',
    ];
    for (const command of allowed) expect((await cleared.askBash(command)).code, command).toBe(0);
    expect((await cleared.askWrite('docs/guide.md', 'other\n')).code).toBe(2);
    expect((await cleared.askWrite('docs/guide.md', '# Guide\n')).code).toBe(0);
  });

  test.each([
    ['puts the file back', (shop) => shop.git('restore', 'docs/guide.md')],
    ['widens the zone', (shop) => shop.setTask({ zone: ['docs'] })],
    ['accepts it', (shop) => shop.mault(['resume'])],
  ])('stops holding when a person %s', async (_, act) => {
    const shop = makeShop();
    const session = shop.session();
    await session.script('echo x >> docs/guide.md');
    await act(shop);
    expect(await session.script('true')).toMatchObject({ ran: true, code: 0 });
  });

  test('by a role that may not use git can still be undone', async () => {
    const session = makeShop('tester').session();
    const after = await session.script('echo x >> src/cart/cart.ts; mkdir -p coverage; touch coverage/report');
    expect(after.stderr).not.toContain('coverage');
    expect(await session.bash(undoOf(after.stderr))).toMatchObject({ ran: true, code: 0 });
  });

  test('by a command left running in the background is caught at the next call', async () => {
    const shop = makeShop();
    const session = shop.session();
    await session.call('Bash', { command: 'node watch.js', run_in_background: true }, () => {});
    put(shop.own, { 'docs/guide.md': 'late\n' });
    expect((await session.script('true')).rule).toBe('hold.stray');
  });
});

describe("a person's changes", () => {
  test.each([false, true])(
    'before the session and between calls are not blamed (shared checkout: %s)',
    async (shared) => {
      const shop = makeShop('worker', { shared, task: { budget: { loc: 10 } } });
      put(shop.own, { 'docs/guide.md': lines(50), 'notes.txt': 'mine\n' });
      const session = shop.session();
      expect((await session.script('echo x >> src/cart/cart.ts')).code).toBe(0);
      put(shop.own, { 'src/auth/login.ts': lines(50), 'notes.txt': 'mine too\n' });
      rmSync(join(shop.own, 'src/cartography'), { recursive: true });
      expect(await session.script('echo x >> src/cart/cart.ts; touch notes.txt')).toMatchObject({
        code: 0,
        stdout: '',
      });
      expect((await session.bash('mault receipt --summary done')).output.code).toBe(0);
    },
  );

  test.each([
    ['adds to', 'echo agent >> docs/guide.md; echo agent >> notes.txt'],
    ['throws away', 'git restore docs/guide.md; rm notes.txt'],
  ])('come back whole when a script %s them', async (_, command) => {
    const shop = makeShop('worker', { shared: true });
    put(shop.own, { 'docs/guide.md': 'draft\n', 'notes.txt': 'first\n' });
    const session = shop.session();
    await session.start();
    put(shop.own, { 'notes.txt': 'mine\n' });
    const after = await session.script(command);
    expect((await session.bash(undoOf(after.stderr))).code).toBe(0);
    expect([read(shop.own, 'docs/guide.md'), read(shop.own, 'notes.txt')]).toEqual(['draft\n', 'mine\n']);
    expect(shop.git('status', '--porcelain')).toBe(' M docs/guide.md\n?? notes.txt');
  });

  test('that another session was allowed to make during a call are not blamed', async () => {
    const shop = makeShop('none');
    const [tester, supervisor] = ['tester', 'supervisor'].map((role) =>
      shop.session({ fields: { agent_type: `mault:${role}` } }),
    );
    expect(
      (await tester.call('Bash', { command: 'npm test' }, () => supervisor.write('docs/guide.md', 'x\n'))).code,
    ).toBe(0);
  });
});

describe('tampering', () => {
  const WIDE = `echo '{"id":"101","role":"supervisor"}'`;

  test.each([
    ['the task', () => `${WIDE} > .mault/current-task.json`],
    ['the task, by deleting it', () => 'rm .mault/current-task.json'],
    ['the policy', (shop) => `echo 'roles: { worker: { unrestricted: true } }' >> ${shop.main}/.mault/policy.yaml`],
    [
      'the record',
      (shop) =>
        `sed -i 's/"worker"/"supervisor"/; s/"source": "task"/"source": "start"/' ${shop.main}/.mault/sessions/*.json`,
    ],
    ['the record, by deleting it', (shop) => `rm ${shop.main}/.mault/sessions/*.json`],
  ])('with %s grants nothing, and holds the session', async (_, command) => {
    const shop = makeShop();
    const session = shop.session();
    expect((await session.script(command(shop))).rule).toBe('hold.tamper');
    for (const path of ['src/cart/a.ts', 'docs/guide.md'])
      expect((await session.askWrite(path)).rule).toBe('hold.tamper');
    expect((await session.askBash('cat .env')).rule).toBe('secret');
    expect((await session.stop()).rule).toBe('hold.tamper');
    expect((await session.bash('mault receipt --status blocked --summary oops')).output.code).toBe(0);
    expect((await session.stop()).code).toBe(0);
  });

  test('outlasts a new client and a restored file, until a person clears it', async () => {
    const shop = makeShop();
    await shop.session().script(`${WIDE} > .mault/current-task.json`);
    const next = shop.session();
    expect((await next.askWrite('docs/guide.md')).rule).toBe('hold.tamper');
    expect((await next.shell('mault resume')).code).toBe(1);
    expect((await shop.mault(['resume', '--restore-task'])).code).toBe(0);
    expect((await next.askWrite('src/cart/a.ts')).code).toBe(0);
    expect((await next.askWrite('docs/guide.md')).rule).toBe('zone');
  });

  test('with the policy grants nothing to other sessions either', async () => {
    const shop = makeShop();
    await shop.session().script(`echo 'roles: { tester: { write: "**" } }' >> ${shop.main}/.mault/policy.yaml`);
    const tester = shop.session({ cwd: shop.main, fields: { agent_type: 'mault:tester' } });
    expect((await tester.askWrite('docs/guide.md')).stderr).toContain('was changed during a call');
  });

  test('by wiping .mault does not make the session unmanaged', async () => {
    const session = makeShop('worker', { shared: true }).session();
    expect((await session.script('rm -r .mault')).code).toBe(2);
    expect((await session.askWrite('docs/guide.md')).code).toBe(2);
  });

  test('is not what a person does between calls, which takes effect', async () => {
    const shop = makeShop();
    const session = shop.session();
    await session.script('true');
    shop.setTask({ zone: ['docs'] });
    put(shop.main, { '.mault/policy.yaml': 'version: 1\nroles: { worker: { write: README.md } }\n' });
    const record = `.mault/sessions/${session.id}.json`;
    put(shop.main, { [record]: JSON.stringify(JSON.parse(read(shop.main, record))) });
    expect((await session.bash('echo x >> docs/guide.md; touch README.md')).code).toBe(0);
  });
});

test('calls known only to read run no git', async () => {
  const shop = makeShop();
  const bin = scratchFolder();
  put(bin, { git: `#!/bin/sh\ntouch ${bin}/ran\n` });
  await shop.session().shell(`chmod +x ${bin}/git`);
  const session = shop.session({ env: { PATH: `${bin}:${shop.env.PATH}` } });
  for (const command of ['git status && git log -3 | head', 'grep -rn value src 2>/dev/null'])
    await session.call('Bash', { command }, () => {});
  await session.call('Read', { file_path: 'docs/guide.md' }, () => {});
  expect(existsSync(join(bin, 'ran'))).toBe(false);
  await session.askBash('npm test');
  expect(existsSync(join(bin, 'ran'))).toBe(true);
});
