// Every worktree that mault makes is a working copy of the project.

import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { project } from '../../support/project';
import { put, read, scratchRepo } from '../../support/scratch';
import { DILIGENT, stagedRepo } from '../../support/stage';
import { addSubmodule, claimed, commitFiles, finish, lands, startWorker } from '../../support/work';

describe('submodules', () => {
  test('are at the right commit, nested, in a reused slot and with submodule.recurse, with their source gone', async () => {
    const repo = stagedRepo({
      '.mault/policy.yaml': 'checks: [cmp lib/version.txt wanted.txt, test -f lib/inner/version.txt]',
      'wanted.txt': '1\n',
    });
    const library = scratchRepo({ 'version.txt': '1\n' });
    addSubmodule(library, 'inner');
    addSubmodule(repo, 'lib', library);
    rmSync(library.root, { recursive: true });
    repo.git('config', 'submodule.recurse', 'true');
    const slot = await lands(repo);
    commitFiles(repo, { 'version.txt': '2\n' }, join(repo.root, 'lib'));
    commitFiles(repo, { 'wanted.txt': '2\n' });
    expect(await lands(repo, 'b.txt')).toBe(slot);
    expect(repo.gitIn(join(slot, 'lib'), 'remote', 'get-url', 'origin')).toBe(library.root);
  });

  test('that a task has moved to a commit of its own reach the merge and the main checkout', async () => {
    const shop = await project('local', { policy: 'checks: [test -f lib/version.txt]' });
    addSubmodule(shop, 'lib');
    const { id, worktree } = await claimed(shop, 'lib');
    put(worktree, { 'lib/version.txt': '2\n' });
    expect(await shop.refusal(['submit'], worktree)).toContain('the submodule lib has uncommitted changes');
    commitFiles(shop, {}, join(worktree, 'lib'));
    await finish(shop, worktree);
    await shop.ok(['merge', id]);
    expect([read(shop.root, 'lib/version.txt'), shop.git('status', '--porcelain')]).toEqual(['2\n', '']);
  });
});

test('.worktreeinclude brings ignored files, which follow their originals until they are changed', async () => {
  const repo = stagedRepo({
    '.gitignore': '.env\n*.local\nbuild\n',
    '.worktreeinclude': '.env\n*.local\nnotes.txt\n',
    '.mault/policy.yaml': 'checks: [test -f .env -a -f conf/a.local]',
  });
  put(repo.root, { '.env': '1', 'conf/a.local': '1', build: '', 'notes.txt': 'not ignored' });
  const slot = await lands(repo);
  expect(['build', 'notes.txt'].filter((name) => existsSync(join(slot, name)))).toEqual([]);
  put(slot, { 'conf/a.local': 'mine' });
  put(repo.root, { '.env': '2', 'conf/a.local': '2' });
  await startWorker(repo);
  expect([read(slot, '.env'), read(slot, 'conf/a.local')]).toEqual(['2', 'mine']);
});

test('a listed file that is not copied is named, and a copy is not laid to set-up', async () => {
  const repo = stagedRepo({
    '.worktreeinclude': '.env\nnotes.txt\n',
    '.mault/policy.yaml': 'worktrees: { setup: "true" }',
  });
  put(repo.root, { '.gitignore': '.env\n', '.env': '1', 'notes.txt': '1' });
  const { stderr } = await repo.mault(['start', 'worker']);
  expect(stderr).toContain('Not copied from .worktreeinclude, since git does not ignore them: notes.txt\n');
  expect(stderr).not.toContain('left changes');
  expect(read(repo.slot('a'), '.env')).toBe('1');
});

test.each([
  ['sh build.sh', 'test -f out', true],
  ['sh build.sh', 'sh build.sh && test -f out', false],
  ['touch out', 'test -f out', false],
])('with set-up %j and the check %j, a receipt warns of an old build: %s', async (setup, check, warns) => {
  const repo = stagedRepo({
    '.gitignore': 'out\n',
    'build.sh': 'cat *.txt > out',
    'a.txt': '',
    '.mault/policy.yaml': JSON.stringify({ checks: [check], worktrees: { setup } }),
  });
  await repo.addTask('a.txt', 'a.txt');
  repo.script(DILIGENT);
  const { stderr } = await repo.mault(['start', 'worker']);
  expect(stderr).toContain('is ready for review');
  expect(stderr.includes('built this worktree before your change')).toBe(warns);
});

test.each([
  ['--cone', 'web'],
  ['--no-cone', '/web/'],
])('a sparse checkout (%s) gains the zone, and no more', async (mode, pattern) => {
  const files = { 'web/a': '', 'api/[id]/b': '', 'docs/c': '', 'huge/d': '' };
  const shop = await project('local', { files, policy: `checks: ["test -f 'api/[id]/b'"]` });
  shop.git('sparse-checkout', 'set', mode, pattern, ...(mode === '--cone' ? ['.mault'] : ['/.mault/']));
  const { id, worktree } = await claimed(shop, 'api/[id]/**');
  await shop.ok(['edit', id, '--add-zone', 'docs/c']);
  const present = (root) => Object.keys(files).filter((name) => existsSync(join(root, name)));
  expect(present(worktree)).toEqual(expect.arrayContaining(['api/[id]/b', 'docs/c']));
  await finish(shop, worktree, { 'api/[id]/b': '1' });
  await shop.ok(['merge', id]);
  expect(present(shop.root)).toEqual(['web/a']);
});

describe('what is nobody’s work', () => {
  test('from set-up blocks no claim, piles up no slot, stays for the checks and is not merged', async () => {
    const setup = 'echo x >> $STAGE/setups; echo here >> config.txt; echo 2 > package-lock.json; rm -f gone.txt';
    const policy = `checks: [grep -c here config.txt | grep -qx 1]\nworktrees: { setup: "${setup}" }`;
    const repo = stagedRepo({
      '.mault/policy.yaml': policy,
      'config.txt': 'a\n',
      'package-lock.json': '1\n',
      'gone.txt': '',
    });
    const slot = await lands(repo);
    expect(await lands(repo, 'b.txt')).toBe(slot);
    expect(read(repo.stage, 'setups')).toBe('x\nx\n');
    expect(repo.git('diff', '--name-only', 'main~2', 'main')).toBe('a.txt\nb.txt');
    commitFiles(repo, { 'config.txt': 'b\n' });
    expect(await lands(repo, 'c.txt')).toBe(slot);
    expect(read(slot, 'config.txt')).toBe('b\nhere\n');
  });

  test('by line ends does the same', async () => {
    const repo = stagedRepo({ 'old.bat': 'a\r\nb\r\n' });
    put(repo.root, { '.gitattributes': '*.bat text\n' });
    repo.git('add', '.gitattributes');
    repo.git('commit', '-qm', 'Attributes');
    const slot = await startWorker(repo, 'touch old.bat; git status --porcelain | grep old.bat');
    expect([await lands(repo), await lands(repo, 'b.txt')]).toEqual([slot, slot]);
    expect(repo.git('diff', '--name-only', 'main~2', 'main')).toBe('a.txt\nb.txt');
  });

  test('gives way once the base has a file there', async () => {
    const repo = stagedRepo({ '.mault/policy.yaml': 'worktrees: { setup: test -e uv.lock || echo made > uv.lock }' });
    const slot = await startWorker(repo);
    commitFiles(repo, { 'uv.lock': 'committed\n' });
    expect([await lands(repo), read(slot, 'uv.lock')]).toEqual([slot, 'committed\n']);
  });

  test('does not keep a worker from settling a conflict', async () => {
    const policy = 'checks: [grep -q here config.txt]\nworktrees: { setup: echo here >> config.txt }';
    const repo = stagedRepo({ '.mault/policy.yaml': policy, 'config.txt': '' });
    await repo.addTask('a.txt', 'a.txt');
    await startWorker(repo, DILIGENT.worker);
    commitFiles(repo, { 'a.txt': 'theirs\n', 'config.txt': 'new\n' });
    await repo.mault(['task', 'merge', '1']);
    const settle = 'mault task claim 2>&1 | grep "under way"; echo both > a.txt; git commit -qam Both';
    await startWorker(repo, `${settle}; mault task claim; mault receipt --summary Done; mault task submit`);
    expect((await repo.mault(['task', 'merge', '1'])).code).toBe(0);
  });

  test('does not cover a real edit to such a file', async () => {
    const repo = stagedRepo({
      '.mault/policy.yaml': 'worktrees: { setup: echo here >> config.txt }',
      'config.txt': '',
    });
    await startWorker(repo, 'echo precious >> config.txt');
    expect(await startWorker(repo)).toBe(repo.slot('b'));
  });
});

describe("the merge's worktree", () => {
  async function setupsAfter(setup, changes, { check = 'true', more = '' } = {}) {
    const policy = `checks: [${JSON.stringify(check)}]\nworktrees: { setup: ${JSON.stringify(`echo >> $HOME/setups; ${setup}`)}, ${more} }`;
    const shop = await project('local', {
      policy,
      files: { '.gitignore': 'deps\ncache\n', 'tools/prepare.sh': 'true\n' },
    });
    const counts = [];
    for (const file of changes) {
      await shop.ok(['merge', (await shop.ready(file, { [file]: `true ${counts.length}\n` })).id]);
      counts.push(read(shop.home, 'setups').length);
    }
    return counts;
  }

  test.each([
    ['installs', 'mkdir deps', ['a', 'b', 'package.json', 'c'], {}, [1, 1, 2, 2]],
    ['runs a script', 'sh tools/prepare.sh', ['a', 'tools/prepare.sh', 'b'], {}, [1, 2, 2]],
    ['builds by a script', 'echo scripts/build.mjs', ['a', 'b'], {}, [1, 2]],
    ['builds', 'echo build', ['a', 'b'], {}, [1, 2]],
    ['builds from named inputs', 'echo build', ['a', 'b', 'c'], { more: 'inputs: [c]' }, [1, 1, 2]],
  ])('is set up again when the inputs of a command that %s change', async (_, setup, changes, options, counts) => {
    expect(await setupsAfter(setup, changes, options)).toEqual(counts);
  });

  test.each([
    [
      'new files',
      'for f in cache left deps/new empty; do test ! -e $f || exit 1; done; mkdir empty; touch cache left deps/new',
      [1, 1],
    ],
    ['a change to a tracked file', '! grep -q left README.md && echo left >> README.md', [1, 1]],
    ["a change to set-up's files", '! grep -q left deps/lib && echo left >> deps/lib', [1, 2]],
    ["the loss of set-up's files", 'rm deps/lib', [1, 2]],
  ])("keeps %s of one task's checks from the next", async (_, check, counts) => {
    expect(await setupsAfter('mkdir deps && touch deps/lib', ['a', 'b'], { check })).toEqual(counts);
  });

  test("is made elsewhere when its place is a person's, and again when it was deleted", async () => {
    const shop = await project('local', { policy: 'checks: [pwd > $HOME/place]' });
    const theirs = join(shop.base, 'shop-worker-merge');
    shop.git('worktree', 'add', '-q', '--detach', theirs);
    put(theirs, { 'mine.txt': 'precious' });
    await shop.ok(['merge', (await shop.ready('a', { a: '1' })).id]);
    rmSync(read(shop.home, 'place').trim(), { recursive: true });
    await shop.ok(['merge', (await shop.ready('b', { b: '1' })).id]);
    expect(read(theirs, 'mine.txt')).toBe('precious');
  });

  test('serves the checks after a merge, set up and with its submodules', async () => {
    const policy = 'postMergeChecks: [test -f deps -a -f lib/version.txt]\nworktrees: { setup: touch deps }';
    const shop = await project('local', { policy });
    addSubmodule(shop, 'lib');
    const { id } = await shop.ready('a', { a: '1' });
    const { env } = shop.session(shop.root, 'review');
    await shop.ok(['merge', id], shop.root, env);
    const { stdout, stderr } = await shop.mault(['receipt', '--summary', 'Merged'], { env });
    expect(stdout, stderr).toContain('1 check passed');
  });
});
