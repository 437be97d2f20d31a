import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { put, read, scratchRepo } from '../../support/scratch';
import { DILIGENT, gate, stagedRepo, until } from '../../support/stage';

const FROM_DISK = ['-c', 'protocol.file.allow=always'];
const names = (items) => items.map(({ name }) => name.replace(/.*shop-worker-/, ''));
const reasons = (items) => Object.fromEntries(items.map((item) => [names([item])[0], item.why]));

function addSlot(repo, name) {
  repo.git('worktree', 'add', '-q', '--detach', repo.slot(name));
  return (...args) => repo.gitIn(repo.slot(name), ...args);
}

test('an idle slot goes, and one with any kind of work stays', async () => {
  const repo = stagedRepo({ '.gitignore': '.env\nbuild\n', '.worktreeinclude': '.env\n', '.env': 'A=1\n' });
  repo.script({ worker: 'echo B=2 >> .env' });
  await repo.mault(['start', 'worker']);
  const commit = (git) => git('commit', '-qm', 'Mine', '--allow-empty');
  const write = (slot, file) => put(repo.slot(slot), { [file]: 'mine\n' });
  const cases = {
    b: [undefined, () => write('b', 'build')],
    c: ['uncommitted changes to new.txt', () => write('c', 'new.txt')],
    d: ['unmerged commits', commit],
    e: ['locked', () => repo.git('worktree', 'lock', repo.slot('e'))],
    f: [
      'changes to README.md',
      (git) => [git('update-index', '--assume-unchanged', 'README.md'), write('f', 'README.md')],
    ],
    g: ['lies inside it', (git) => git('worktree', 'add', '-q', '--detach', '.claude/worktrees/x')],
    h: ['task file', () => put(repo.slot('h'), { '.mault/current-task.json': '{"role":"worker","zone":["src/**"]}' })],
  };
  for (const [slot, [, prepare]] of Object.entries(cases)) prepare(addSlot(repo, slot));
  addSlot(repo, 'feature');
  const planned = await repo.json(['clean', '--dry-run']);
  expect([names(planned.removed), existsSync(repo.slot('b'))]).toEqual([['b'], true]);
  const whys = Object.entries(cases).flatMap(([slot, [why]]) => (why ? [[slot, expect.stringContaining(why)]] : []));
  expect(reasons(planned.kept)).toEqual({ a: expect.stringContaining('changes to .env'), ...Object.fromEntries(whys) });
  expect((await repo.mault(['clean'], { cwd: repo.slot('b') })).stdout).toContain('you are in it');
  expect(await repo.json(['clean'])).toEqual({ ...planned, dryRun: false });
  expect(['a', 'b', 'feature'].map((slot) => existsSync(repo.slot(slot)))).toEqual([true, false, true]);
});

test('work in a submodule keeps its slot', async () => {
  const [repo, library] = [stagedRepo(), scratchRepo({ 'lib.txt': '1\n' })];
  repo.git(...FROM_DISK, 'submodule', 'add', '-q', library.root, 'vendor/lib');
  repo.git('commit', '-qm', 'Library');
  repo.git('config', 'submodule.vendor/lib.ignore', 'all');
  for (const slot of 'abcd') addSlot(repo, slot)(...FROM_DISK, 'submodule', 'update', '-q', '--init');
  const lib = (slot) => join(repo.slot(slot), 'vendor/lib');
  put(lib('b'), { 'lib.txt': '2\n' });
  for (const slot of 'cd') {
    repo.gitIn(lib(slot), 'switch', '-qc', 'mine');
    repo.gitIn(lib(slot), 'commit', '-qm', 'Mine', '--allow-empty');
    repo.gitIn(lib(slot), 'checkout', '-q', 'HEAD^');
  }
  repo.gitIn(lib('d'), 'checkout', '-q', '--orphan', 'unborn');
  const { removed, kept } = await repo.json(['clean']);
  expect([names(removed), existsSync(repo.slot('a'))]).toEqual([['a'], false]);
  expect(reasons(kept)).toEqual({
    b: 'it has uncommitted changes in the submodule vendor/lib',
    c: expect.stringContaining('only its submodule vendor/lib has the commit'),
    d: expect.stringContaining('submodule vendor/lib'),
  });
  expect(read(repo.root, 'vendor/lib/lib.txt')).toBe('1\n');
});

test('a finished branch goes unless it holds more, and a worker may not clean', async () => {
  const repo = stagedRepo();
  const [done, empty, dropped, open] = [
    await repo.addTask('a.txt', 'a.txt'),
    await repo.addTask('b', 'b'),
    await repo.addTask('c', 'c'),
    await repo.addTask('d', 'd'),
  ];
  repo.script({ worker: `${DILIGENT.worker}; mault clean; touch "$STAGE/waits"; ${gate()}` });
  const worker = repo.background(['start', 'worker']);
  await until(() => existsSync(join(repo.stage, 'waits')));
  expect(worker.output).toMatch(/BLOCKED.*run mault clean/);
  const { submitted } = await repo.json(['task', 'merge', done.id]);
  const busy = await repo.json(['clean']);
  expect([names(busy.removed), reasons(busy.kept).a]).toEqual([['merge'], expect.stringContaining('is at work')]);
  repo.open();
  await worker.ended;

  const extra = repo.git('commit-tree', '-p', 'HEAD', '-m', 'Extra', 'HEAD^{tree}');
  for (const { id } of [empty, dropped]) await repo.mault(['task', 'edit', id, '--cancel']);
  const branches = {
    [done.branch]: submitted.commit,
    [empty.branch]: 'main',
    [dropped.branch]: extra,
    [open.branch]: 'main',
    'mault/kept-1': extra,
    'mault/kept-2': 'main',
    mine: 'main',
  };
  for (const [name, commit] of Object.entries(branches)) repo.git('update-ref', `refs/heads/${name}`, commit);
  repo.git('update-ref', '-d', 'refs/mault/merged/1');
  const { removed, kept } = await repo.json(['clean']);
  expect(names(removed)).toEqual(['a', done.branch, empty.branch, 'mault/kept-2']);
  expect(names(kept)).toEqual([dropped.branch, 'mault/kept-1']);
  expect(repo.git('branch', '--format=%(refname:short)').split('\n')).toEqual([
    dropped.branch,
    open.branch,
    'main',
    'mault/kept-1',
    'mine',
  ]);
  expect(repo.git('rev-parse', 'refs/mault/merged/1')).toBe(submitted.commit);
});
