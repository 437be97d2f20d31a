import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { put, read, scratchRepo } from '../../support/scratch';
import { lines, makeSession, makeShop } from '../../support/shop';

const shopWith = (budget, options = {}) => makeShop('worker', { ...options, task: { budget, ...options.task } });
const used = async (session) => /Budget: (.*) used/.exec((await session.start('compact')).stdout)?.[1];

describe('the warning', () => {
  test('comes once, at 80%, with the figures; only a new task brings another', async () => {
    const shop = shopWith({ loc: 100 });
    const session = shop.session();
    expect((await session.write('src/cart/a.ts', lines(79))).context).toBe('');
    expect((await session.write('src/cart/a.ts', lines(80))).context).toContain('80 of 100 lines');
    shop.git('add', '-A');
    shop.git('commit', '-qm', 'wip');
    const cleared = shop.session();
    await cleared.start('clear');
    expect((await cleared.write('src/cart/a.ts', lines(90))).context).toBe('');
    shop.setTask({ id: '102' });
    expect((await cleared.write('src/cart/a.ts', lines(91))).context).toContain('91 of 100 lines');
    expect(await shop.log('--kind', 'warning')).toHaveLength(2);
  });
});

describe('an edit', () => {
  test('may reach the budget exactly, and not pass it', async () => {
    const session = shopWith({ files: 2, loc: 10 }).session();
    expect((await session.write('src/cart/a.ts', lines(8))).code).toBe(0);
    const edit = (new_string) => session.ask('Edit', { file_path: 'src/cart/cart.ts', old_string: '= 1;', new_string });
    expect((await edit('= 2;')).code).toBe(0);
    expect((await edit('= 2;\n// more')).stderr).toContain('2 of 2 files, 11 of 10 lines');
    expect((await session.write('src/cart/b.ts', '')).code).toBe(0);
    expect((await session.askWrite('src/cart/c.ts', '')).stderr).toContain('3 of 2 files');
  });

  test('is counted as its result, for MultiEdit and replace_all too', async () => {
    const session = shopWith({ loc: 10 }, { files: { 'src/cart/many.ts': lines(6) } }).session();
    const ask = (edits) => session.ask('MultiEdit', { file_path: 'src/cart/many.ts', edits });
    expect((await ask([{ old_string: 'line', new_string: 'row', replace_all: true }])).rule).toBe('budget');
    expect(
      (
        await ask([
          { old_string: 'line', new_string: 'row', replace_all: true },
          { old_string: 'row 0', new_string: 'line 0' },
        ])
      ).code,
    ).toBe(0);
  });

  test('is judged on a fresh count, whatever happened since the last one', async () => {
    const shop = shopWith({ loc: 100 });
    const session = shop.session();
    await session.write('src/cart/a.ts', lines(95));
    put(shop.own, { 'src/cart/a.ts': lines(5) });
    expect((await session.askWrite('src/cart/b.ts', lines(50))).code).toBe(0);
    put(shop.own, { 'src/cart/price.ts': lines(90) });
    expect((await session.askWrite('src/cart/b.ts', lines(10))).rule).toBe('budget');
  });

  test('of a long file costs one git status, and what it did is still counted', async () => {
    const files = { 'src/cart/long.ts': lines(500), 'src/cart/other.ts': lines(500) };
    const shop = shopWith({ loc: 20 }, { files });
    const session = shop.session({ env: { GIT_TRACE: join(shop.base, 'trace') } });
    const edit = (name, at, extra = '') => {
      const [file_path, old_string, new_string] = [join(shop.own, 'src/cart', name), `line ${at}\n`, `row ${at}\n`];
      const perform = () => writeFileSync(file_path, read(file_path).replace(old_string, new_string + extra));
      return session.call('Edit', { file_path, old_string, new_string }, perform);
    };
    await edit('long.ts', 1);
    put(shop.base, { trace: '' });
    for (const at of [2, 3]) await edit('long.ts', at);
    await edit('other.ts', 1);
    expect(read(shop.base, 'trace').match(/(?<=built-in: git )\S+/g)).toEqual(['status', 'status', 'status']);
    // Here the file does not come out as the call said.
    expect((await edit('other.ts', 2, lines(7, 'more'))).context).toContain('17 of 20 lines');
  });

  test('of an ignored or scratch file costs nothing', async () => {
    const shop = shopWith({ loc: 1 });
    expect((await shop.session().askWrite('dist/big.js', lines(50))).code).toBe(0);
    expect(
      (await shop.session().ask('Write', { file_path: join(shop.base, 'notes.txt'), content: lines(50) })).code,
    ).toBe(0);
  });
});

describe('a command that passes the budget', () => {
  test('holds the session, which may shrink the change until the hold lifts', async () => {
    const session = shopWith({ loc: 20 }).session();
    const after = await session.bash('seq 30 > src/cart/a.ts');
    expect(after).toMatchObject({ ran: true, code: 2, rule: 'hold.budget' });
    expect(after.stderr).toContain('30 of 20 lines');
    for (const command of ['npm test', 'echo x >> src/cart/a.ts', 'git commit -am wip'])
      expect((await session.askBash(command)).rule).toBe('hold.budget');
    expect((await session.askWrite('src/cart/b.ts')).code).toBe(2);
    expect((await session.askBash('git diff --stat')).code).toBe(0);
    expect(await session.write('src/cart/a.ts', lines(25))).toMatchObject({ ran: true, code: 0 });
    expect((await session.bash('rm src/cart/a.ts')).context).toContain('the hold is lifted');
    expect((await session.askBash('npm test')).code).toBe(0);
  });

  test('is let go on when a person raises the budget', async () => {
    const shop = shopWith({ loc: 20 });
    const session = shop.session();
    await session.script('seq 30 > src/cart/a.ts');
    shop.setTask({ budget: { loc: 200 } });
    expect((await session.askBash('npm test')).code).toBe(0);
  });
});

describe('the count', () => {
  const files = { 'src/cart/big.ts': lines(40), 'src/cart/package-lock.json': '{}\n' };

  test.each([
    ['a plain move', 'mv src/cart/big.ts src/cart/moved.ts', '1 of 9 files, 0 of 99 lines'],
    [
      'a rename with an edit',
      'git mv src/cart/big.ts src/cart/moved.ts && echo x >> src/cart/moved.ts',
      '1 of 9 files, 1 of 99 lines',
    ],
    ['a deletion', 'rm src/cart/big.ts', '1 of 9 files, 40 of 99 lines'],
    ['a binary file', 'head -c 9000 /dev/zero > src/cart/logo.png', '1 of 9 files, 0 of 99 lines'],
    [
      'odd names',
      "seq 2 > 'src/cart/tax rates größe.ts'; seq 3 > $'src/cart/tab\\there'",
      '2 of 9 files, 5 of 99 lines',
    ],
    ['a lockfile', 'seq 5000 > src/cart/package-lock.json', '1 of 9 files, 0 of 99 lines'],
    [
      'each state at once',
      'cd src/cart; seq 1 > a; git add a; git commit -qm a; seq 2 > b; git add b; seq 4 >> big.ts; seq 8 > c',
      '4 of 9 files, 15 of 99 lines',
    ],
    [
      'a commit that is undone',
      'seq 9 > src/cart/a; git add -A; git commit -qm a; rm src/cart/a',
      '0 of 9 files, 0 of 99 lines',
    ],
    [
      'a file that became a folder',
      'rm src/cart/price.ts; mkdir src/cart/price.ts; seq 1 > src/cart/price.ts/a',
      '2 of 9 files, 3 of 99 lines',
    ],
  ])('of %s', async (_, command, figures) => {
    const session = shopWith({ files: 9, loc: 99 }, { files }).session();
    expect(await session.script(command)).toMatchObject({ code: 0, stdout: '' });
    expect(await used(session)).toBe(figures);
  });

  test.each([
    ['a merge', 'git merge -q --no-edit main'],
    ['a rebase', 'git rebase -q main'],
    ['a merge that is not committed yet', 'git merge -q --no-commit main'],
    ['a rebase onto the remote, ahead of the local base', 'git rebase -q origin/main'],
  ])('leaves out what %s brings from the base', async (_, command) => {
    const shop = shopWith({ loc: 20 });
    const session = shop.session();
    await session.bash('seq 3 > src/cart/a.ts && git add -A && git commit -qm mine');
    put(shop.main, { 'docs/guide.md': lines(300), 'src/cart/theirs.ts': lines(300) });
    shop.gitIn(shop.main, 'add', '-A');
    shop.gitIn(shop.main, 'commit', '-qm', 'theirs');
    if (command.includes('origin')) {
      shop.git('update-ref', 'refs/remotes/origin/main', 'main');
      shop.gitIn(shop.main, 'reset', '--keep', 'HEAD~1');
    }
    expect(await session.bash(command)).toMatchObject({ code: 0, ran: true, output: { code: 0 } });
    expect(await used(session)).toBe('3 of 20 lines');
  });

  test('works before the first commit, and goes on after it', async () => {
    const task = JSON.stringify({ role: 'worker', zone: 'src', base: 'main', budget: { loc: 10 } });
    const repo = scratchRepo({ '.mault/current-task.json': task, 'README.md': lines(50) }, { commit: false });
    const session = makeSession({ ...repo, own: repo.root }, {});
    expect((await session.write('src/a.ts', lines(6))).code).toBe(0);
    repo.git('add', 'src');
    repo.git('commit', '-qm', 'First');
    expect((await session.askWrite('src/b.ts', lines(5))).stderr).toContain('11 of 10 lines');
  });
});
