import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { put, scratchRepo } from '../support/scratch';
import { lines, makeSession, makeShop } from '../support/shop';
import { verdicts } from '../support/verdicts';

verdicts(
  'solo',
  {
    allowed: `git commit -am x && git push origin main
      git switch -c mine && git pull --rebase
      gh issue create -t x -b y && gh pr create --fill
      touch src/cart/a.ts dist/b.js
      mault zone
      mault zone --json`,
    zone: 'touch docs/a.md',
    secret: 'cat .env',
    guarded: 'rm .mault/current-task.json',
    'guard.manage': `mault zone --off
      mault zone off
      mault zone --add docs
      npx mault zone --loc 900
      mault resume`,
    'git.discard': 'git reset --hard',
  },
  { role: 'solo', task: { id: undefined, zone: ['src/cart'] } },
);

test('/mault:zone binds one conversation in a repository that has seen no init, and leaves no trace in git', async () => {
  const repo = scratchRepo({ 'src/cart/a.ts': '', 'docs/a.md': '' });
  const [mine, other] = [1, 2].map(() => makeSession(repo, { cwd: repo.root }));
  expect((await mine.type('/mault:zone')).shown).toContain('has no zone');
  expect((await mine.type('/mault:zone @src/cart/ src/crat')).shown).toMatch(/inside src\/cart, .*\n.*yet: src\/crat/);
  const refused = await mine.askBash('touch docs/b.md "docs/c d.md"');
  expect(refused.json.systemMessage).toBe('mault: to allow this, type /mault:allow docs/b.md "docs/c d.md"');
  expect(refused.stderr).toMatch(/question to the person, who can type \/mault:allow/);
  expect(await other.askWrite('docs/b.md')).toMatchObject({ code: 0, stdout: '' });

  await mine.type('/mault:allow docs/b.md "docs/c d.md"');
  expect((await mine.askWrite('docs/c d.md')).code).toBe(0);
  expect((await mine.type('/mault:zone docs')).shown).toContain('Taken away: src/cart, src/crat');
  expect((await mine.type('/mault:zone')).shown).toBe('mault: The zone of this conversation is docs');
  await mine.type('/mault:zone off');
  expect(await mine.askBash('git reset --hard')).toMatchObject({ code: 0, stdout: '' });
  await mine.type('/mault:zone src');
  expect((await mine.askWrite('docs/b.md')).rule).toBe('zone');
  await repo.mault(['zone', '--add', 'docs']);
  expect([(await mine.askWrite('docs/b.md')).code, (await mine.askWrite('src/b.ts')).code]).toEqual([0, 0]);
  expect(repo.git('status', '--porcelain')).toBe('');
});

test("a checkout's zone binds each conversation there, which commits, switches and merges as ever", async () => {
  const shop = makeShop('none');
  shop.git('switch', '-qc', 'side');
  put(shop.own, { 'docs/guide.md': 'side\n', 'src/cart/cart.ts': 'side\n' });
  shop.git('commit', '-qam', 'Side');
  shop.git('switch', '-q', 'main');
  const set = await shop.mault(['zone', 'cart', '--loc', '20'], { cwd: join(shop.own, 'src') });
  expect([set.stdout, set.stderr]).toEqual([
    expect.stringContaining('src/cart'),
    expect.stringContaining('mault init'),
  ]);
  const [one, two] = [shop.session({ env: { CLAUDE_PID: String(process.pid) } }), shop.session()];
  expect((await one.start()).stdout).toContain('its zone is src/cart');
  expect([(await two.askWrite('src/cart/b.ts')).code, (await two.askWrite('docs/b.md')).rule]).toEqual([0, 'zone']);

  expect((await one.bash('git switch -q side')).code).toBe(0);
  expect((await one.bash('git switch -q main')).code).toBe(0);
  await one.write('src/cart/cart.ts', lines(10));
  expect((await one.bash('git commit -qam Mine')).code).toBe(0);
  expect((await one.askWrite('src/cart/b.ts', lines(10))).json.systemMessage).toContain('/mault:allow --loc 28');
  await shop.mault(['zone', '--loc', '90']);
  expect(await one.bash('git merge side')).toMatchObject({ code: 0, output: { code: 1 } });
  expect((await one.bash('echo both > src/cart/cart.ts && git commit -qam Merged')).code).toBe(0);
  expect(await one.stop()).toMatchObject({ code: 0, stdout: '' });

  expect((await one.script('touch docs/stray.md')).json.systemMessage).toContain('/mault:allow docs/stray.md');
  expect((await one.type('/mault:resume')).shown).toContain('docs/stray.md');
  expect((await one.askWrite('src/cart/b.ts')).code).toBe(0);
  await one.type('/mault:zone off');
  expect((await two.askWrite('docs/b.md')).code).toBe(0);
});

test('work that a new zone leaves out is what an undo goes back to', async () => {
  const shop = makeShop('none');
  const session = shop.session();
  await session.type('/mault:zone docs');
  await session.write('docs/guide.md', 'earlier work\n');
  await session.type('/mault:zone src');
  const { stderr } = await session.script('echo stray >> docs/guide.md');
  await session.bash(stderr.trim().split('\n').at(-1));
  expect(shop.git('diff', 'docs/guide.md')).toMatch(/\+earlier work$/);
});

test('a task file that a person deletes frees its session; one that its script deletes does not', async () => {
  const shop = makeShop();
  const session = shop.session();
  expect((await session.askWrite('docs/a.md')).rule).toBe('zone');
  rmSync(join(shop.own, '.mault/current-task.json'));
  expect(await session.askWrite('docs/a.md')).toMatchObject({ code: 0, stdout: '' });
  shop.setTask({});
  const held = await session.call('Bash', { command: 'node tool.js' }, async () => {
    rmSync(join(shop.own, '.mault/current-task.json'));
    expect((await session.askWrite('docs/a.md')).rule).toBe('zone');
  });
  expect([held.rule, (await session.askWrite('docs/a.md')).rule]).toEqual(['hold.tamper', 'hold.tamper']);
  expect((await session.type('/mault:resume --restore-task')).shown).toContain('The hold is lifted');
  expect([(await session.askWrite('src/cart/a.ts')).code, (await session.askWrite('docs/a.md')).rule]).toEqual([
    0,
    'zone',
  ]);
});
