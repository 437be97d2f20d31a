// Files that tools rewrite, and the one answer to "may this task change this path".
import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { project } from '../../support/project';
import { put, read } from '../../support/scratch';
import { makeShop, undoOf } from '../../support/shop';
import { claimed, finish, verdictOn } from '../../support/work';

const HAND_IN = 'mault receipt --summary Done && mault task submit';
const files = { 'types.d.ts': 'old\n', 'a/old': '1\n' };

async function worker(policy = '') {
  const shop = await project('local', { files, policy });
  const { id, worktree } = await claimed(shop, 'a', '--files', '2');
  const session = shop.client(worktree);
  await session.start();
  const merged = async () => {
    await shop.ok(['merge', id]);
    return shop.git('show', '--name-only', '--format=', 'main').split('\n');
  };
  return { shop, worktree, session, merged };
}

const RAN_WELL = { ran: true, code: 0, output: { code: 0 } };

describe('a check that rewrites', () => {
  test('files outside the zone has them put back, with no hold', async () => {
    const { shop, worktree, session, merged } = await worker('checks: [date +%N | tee types.d.ts report.txt]');
    await session.bash('echo 2 > a/old && git commit -qam Work');
    const after = await session.bash(HAND_IN);
    expect(after).toMatchObject(RAN_WELL);
    expect([after.output.stderr, shop.gitIn(worktree, 'status', '--porcelain')]).toEqual([
      expect.stringContaining('the checks rewrote'),
      '',
    ]);
    expect(await merged()).toEqual(['a/old']);
  });

  test('a file of the zone anew on every run does not go round for ever', async () => {
    const { session } = await worker('checks: [echo x >> a/old]');
    expect((await session.bash(HAND_IN)).output.stderr).toContain('keep that change, commit it');
    expect(await session.bash(`git commit -qam Kept && ${HAND_IN}`)).toMatchObject(RAN_WELL);
  });

  test("a file in the main checkout leaves it, since the change may be a person's", async () => {
    const shop = makeShop('tester', { policy: 'checks: [echo new > docs/guide.md]' });
    expect(await shop.session().bash('mault receipt --summary Tested')).toMatchObject(RAN_WELL);
    expect(read(shop.main, 'docs/guide.md')).toBe('new\n');
  });
});

describe('a commit hook that stages files outside the zone', () => {
  async function committed(policy = '') {
    const all = await worker(policy);
    put(all.shop.root, {
      '.git/hooks/pre-commit': '#!/bin/sh\necho new | tee types.d.ts log.txt && git add types.d.ts log.txt\n',
    });
    chmodSync(join(all.shop.root, '.git/hooks/pre-commit'), 0o755);
    return { ...all, after: await all.session.bash('echo 2 > a/old && git commit -qam Work') };
  }

  test('is undone by the commands given, and only by the whole of them', async () => {
    const { session, after, merged } = await committed();
    const lines = undoOf(after.stderr).trim().split(/\n\s*/);
    expect((await session.askBash(lines.at(-1).split(' && ').at(-1))).code).toBe(2);
    for (const line of lines) expect((await session.bash(line)).output).toMatchObject({ code: 0 });
    expect(await session.bash(HAND_IN)).toMatchObject(RAN_WELL);
    expect(await merged()).toEqual(['a/old']);
  });

  test('needs no undo for files that the policy lists as generated, which cost no budget', async () => {
    const { shop, session, after, merged } = await committed('generated: ["*.d.ts", log.txt]');
    expect([after, await session.bash(HAND_IN)]).toMatchObject([RAN_WELL, RAN_WELL]);
    expect(await merged()).toEqual(['a/old', 'log.txt', 'types.d.ts']);
    expect((await shop.mault(['audit'])).code).toBe(0);
  });
});

describe('a generated file', () => {
  const shop = makeShop('worker', {
    policy: 'generated: ["**/*.snap"]',
    files: { 'docs/a.snap': '', 'src/cart/a.snap': '' },
  });

  test.each([
    ['sed -i s/a/b/ src/cart/a.snap', 'generated'],
    ['npm test; echo x > docs/a.snap', 'generated'],
    ['cp docs/guide.md docs/b.snap', 'generated'],
    ['sort docs/guide.md > docs/a.snap', 'generated'],
    ['rm docs/a.snap', 'zone'],
    ['rm src/cart/a.snap', undefined],
    ['git restore docs/a.snap', undefined],
    ['npx make-snapshot > docs/a.snap', undefined],
    ['npx vitest -u', undefined],
  ])('%s: %s', (command, rule) => expect(verdictOn(shop, command)).toBe(rule));

  test('is not for the file tools', () => {
    expect(verdictOn(shop, { file_path: join(shop.own, 'src/cart/a.snap'), content: '' }, 'Write')).toBe('generated');
  });
});

describe('a committed path that the merge would refuse', () => {
  test("is refused at the receipt when it is a person's edit, which the cure leaves on disk", async () => {
    const { worktree, session, merged } = await worker();
    put(worktree, { 'types.d.ts': 'by a person\n', 'notes.txt': 'by a person\n' });
    await session.bash('echo 2 > a/old && git add -A && git commit -qm Work');
    const { output } = await session.bash(HAND_IN);
    expect(output.stderr).toMatch(/no receipt.*\n.*notes.txt, types.d.ts|types.d.ts, notes.txt/);
    expect(await session.bash(undoOf(output.stderr))).toMatchObject(RAN_WELL);
    expect(await session.bash(HAND_IN)).toMatchObject(RAN_WELL);
    expect([await merged(), read(worktree, 'types.d.ts'), existsSync(join(worktree, 'notes.txt'))]).toEqual([
      ['a/old'],
      'by a person\n',
      true,
    ]);
  });

  test.each(['.mault/plan.md', '.claude/settings.local.json'])(
    'is refused when it is %s, which git status does not show',
    async (path) => {
      const { shop, worktree, session } = await worker();
      put(worktree, { [path]: '{}' });
      shop.gitIn(worktree, 'add', '-f', path);
      shop.gitIn(worktree, 'commit', '-qm', 'By a person');
      const { output } = await session.bash(HAND_IN);
      expect(output.stderr).toContain(path);
      expect(await session.bash(undoOf(output.stderr))).toMatchObject(RAN_WELL);
      expect(await session.bash(HAND_IN)).toMatchObject(RAN_WELL);
    },
  );
});

describe('hook, receipt, check --since, merge and audit', () => {
  test.each([
    ["a role's write list", 'roles: { worker: { write: [types.d.ts] } }', { 'types.d.ts': 'new\n' }, true],
    ['a rule of the policy', 'rules: [{ id: frozen, path: a/old, instead: Leave it. }]', { 'a/old': '2\n' }, false],
    ['a role that creates no file', 'roles: { worker: { cannot: [file.create] } }', { 'a/new': '2\n' }, false],
  ])('agree on %s', async (_, policy, change, isAllowed) => {
    const { shop, worktree, session } = await worker(policy);
    const hook = await session.askWrite(Object.keys(change)[0]);
    shop.commit(worktree, change);
    const run = (...args) => shop.mault(args, { cwd: worktree });
    const [since, receipt] = [await run('check', '--since', 'main'), await run('receipt', '--summary', 'Done')];
    await shop.handIn(worktree);
    const merge = await shop.task(['merge', '1']);
    expect([hook, since, receipt, merge].map(({ code }) => code === 0)).toEqual(Array(4).fill(isAllowed));
    // A later change of the policy makes no finding on what was merged.
    shop.moveBase({ '.mault/policy.yaml': 'version: 1\n' });
    expect((await shop.mault(['audit'])).code).toBe(0);
  });

  test('go by the role that did the work', async () => {
    const shop = await project('local', {
      files,
      policy: 'roles: { typist: { extends: worker, write: [types.d.ts] } }',
    });
    const [id, worktree] = [await shop.add('Work', 'a'), shop.worktree()];
    const person = { ...shop.env };
    Object.assign(shop.env, shop.session(worktree, 'typist').env);
    await shop.ok(['claim'], worktree);
    await finish(shop, worktree, { 'types.d.ts': 'new\n' });
    shop.env.MAULT_SESSION = person.MAULT_SESSION;
    expect((await shop.ok(['merge', id])).state).toBe('done');
  });
});
