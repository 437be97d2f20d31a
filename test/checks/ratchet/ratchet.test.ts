import { existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { put, read } from '../../support/scratch';
import { lines, longFunction, project } from '../support';

const BASELINE = 'docs/mault-baseline.jsonl';
const RULEBOOK = { 'docs/mault.yaml': 'deprecatedPatterns: [{ id: log, functionCall: console.log }]' };
const LOG = "console.log('a');\n";
const OLD = {
  ...RULEBOOK,
  'src/big.ts': lines(650),
  'src/a.ts': LOG + lines(9, 'a'),
  'src/fn.ts': longFunction('f', 90),
};

const SPLIT = {
  'src/a.ts': lines(9, 'a').slice(lines(3, 'a').length),
  'src/fn.ts': OLD['src/fn.ts'] + LOG + lines(3, 'a'),
};

async function baselined(files = OLD) {
  const repo = project(files);
  expect((await repo.check(['--baseline'])).code).toBe(0);
  repo.commit();
  return repo;
}

const move = (root, from, to) => renameSync(join(root, from), join(root, to));

test('the baseline is versioned and sorted, one finding a line', async () => {
  const { root } = await baselined();
  expect(read(root, BASELINE)).toMatchInlineSnapshot(`
    "{"version":1}

    {"file":"src/a.ts","rule":"log","key":"1b02bc381bfd80b1","detector":"deprecatedPatterns"}

    {"file":"src/big.ts","rule":"file-length","size":650,"detector":"monolithDetection"}

    {"file":"src/fn.ts","rule":"function-length","key":"f","size":90,"detector":"monolithDetection"}

    {"end":true}
    "
  `);
});

describe.each([[[]], [['--since', 'HEAD']]])('mault check %j', (flags) => {
  test.concurrent.each([
    ['moved and reformatted lines', { 'src/a.ts': `${lines(9, 'a')}  console.log( "a" )\n` }, []],
    ['a file that shrank', { 'src/big.ts': lines(640) }, []],
    ['a long function, renamed', { 'src/fn.ts': longFunction('g', 90) }, []],
    ['a long function, moved out', { 'src/fn.ts': '', 'src/new.ts': longFunction('f', 90) }, []],
    ['a second copy', { 'src/a.ts': LOG + LOG }, ['log src/a.ts']],
    ['one traded for another', { 'src/a.ts': "console.log('b');" }, ['log src/a.ts']],
    ['one traded for the same elsewhere', { 'src/a.ts': '', 'src/b.ts': LOG }, ['log src/b.ts']],
    ['code moved to another file', SPLIT, []],
    ['code copied to another file', { 'src/fn.ts': SPLIT['src/fn.ts'] }, ['log src/fn.ts']],
    ['code moved to two files', { ...SPLIT, 'src/z.ts': LOG + lines(3, 'a') }, ['log src/z.ts']],
    ['a copy of a file', { 'src/twin.ts': lines(650) }, ['file-length src/twin.ts']],
    ['a file that grew', { 'src/big.ts': lines(651) }, ['file-length src/big.ts']],
    ['a function that grew', { 'src/fn.ts': longFunction('f', 91) }, ['function-length src/fn.ts']],
  ])('%s', async (_, edits, expected) => {
    const { root, check } = await baselined();
    put(root, edits);
    expect(await check(flags)).toMatchObject({ found: expected, code: expected.length });
  });

  test.concurrent.each(['unstaged', 'staged', 'committed'])('a file renamed and edited, %s', async (state) => {
    const { root, git, check, commit } = await baselined();
    rmSync(join(root, 'src/big.ts'));
    put(root, { 'lib/large.ts': lines(600) + lines(40, 'w') });
    if (state === 'staged') git('add', '-A');
    if (state === 'committed') commit();
    expect((await check(flags.length > 0 && state === 'committed' ? ['--since', 'HEAD~'] : flags)).found).toEqual([]);
  });

  test.concurrent("an unrelated file does not inherit a deleted one's entry", async () => {
    const { root, check } = await baselined();
    rmSync(join(root, 'src/big.ts'));
    put(root, { 'src/other.ts': lines(620, 'w') });
    expect((await check(flags)).found).toEqual(['file-length src/other.ts']);
  });

  test.concurrent('a crowded folder may be renamed', async () => {
    const { root, check } = await baselined(
      Object.fromEntries(Array.from({ length: 31 }, (_, n) => [`a/f${n}.ts`, lines(3, `f${n}_`)])),
    );
    move(root, 'a', 'b');
    expect((await check(flags)).found).toEqual([]);
  });
});

test('the baseline follows a committed move, and is not loosened by that', async () => {
  const { root, check, commit } = await baselined();
  put(root, SPLIT);
  commit();
  expect(await check()).toMatchObject({ found: [], stderr: expect.stringContaining('Tightened') });
  expect(read(root, BASELINE)).toContain('"file":"src/fn.ts","rule":"log"');
  expect((await check(['--since', 'HEAD'])).found).toEqual([]);
  put(root, { 'src/a.ts': OLD['src/a.ts'] });
  expect((await check()).found).toEqual(['log src/a.ts']);
});

describe.concurrent('what is fixed cannot come back', () => {
  test('once a commit has deleted its file', async () => {
    const { root, check, commit } = await baselined();
    rmSync(join(root, 'src/big.ts'));
    commit();
    put(root, OLD);
    expect((await check()).found).toEqual(['file-length src/big.ts']);
  });

  test('once a check has seen the fix', async () => {
    const { root, check } = await baselined();
    put(root, { 'src/a.ts': '', 'src/big.ts': lines(610) });
    expect((await check()).stderr).toContain('Tightened');
    put(root, { ...OLD, 'src/big.ts': lines(611) });
    expect((await check()).found).toEqual(['log src/a.ts', 'file-length src/big.ts']);
  });

  test('once the fix is committed, though nobody ran a check; until a person accepts it again', async () => {
    const { root, check, commit } = await baselined();
    for (const text of ['', OLD['src/a.ts']]) {
      put(root, { 'src/a.ts': text });
      commit();
    }
    expect((await check(['--since', 'HEAD~'])).found).toEqual(['log src/a.ts']);
    expect((await check([], { env: { CI: 'true' } })).found).toEqual(['log src/a.ts']);
    await check(['--baseline']);
    commit();
    expect((await check()).found).toEqual([]);
  });
});

test.concurrent.each([
  ['a file that does not parse just now', { 'src/a.ts': `${LOG}{{{` }, [], {}],
  ['a detector that is off', { 'docs/mault.yaml': 'Detectors: { UC02: false }' }, [], {}],
  ['a check of some paths', { 'src/a.ts': '' }, ['src'], {}],
  ['CI', { 'src/a.ts': '' }, [], { CI: 'true' }],
])('the baseline is not tightened for %s', async (_, edits, args, env) => {
  const { root, check } = await baselined();
  const before = read(root, BASELINE);
  put(root, edits);
  await check(args, { env });
  expect(read(root, BASELINE)).toContain(before.split('\n').find((line) => line.includes('src/a.ts')));
});

test.concurrent("an agent's session neither tightens the baseline nor records one", async () => {
  const { root, git, mault } = await baselined();
  const task = JSON.stringify({ role: 'worker', zone: ['src/**'] });
  const env = { CLAUDE_CODE_SESSION_ID: 's1', CLAUDE_PROJECT_DIR: root };
  put(root, { '.mault/current-task.json': task, 'src/a.ts': '', 'src/big.ts': lines(700) });
  expect((await mault(['check'], { env })).stdout).toContain('It was 650.');
  expect((await mault(['check', '--baseline'], { env })).code).toBe(1);
  expect(git('status', '--porcelain', 'docs')).toBe('');
});

test.concurrent('two branches that fix neighbouring files merge cleanly', async () => {
  const { root, git, check, commit } = await baselined();
  for (const [branch, file] of [
    ['one', 'src/big.ts'],
    ['two', 'src/fn.ts'],
  ]) {
    git('checkout', '-qb', branch, 'main');
    put(root, { [file]: '' });
    await check();
    commit();
  }
  git('merge', '-q', 'one');
  expect(read(root, BASELINE).match(/src\/\w+/g)).toEqual(['src/a']);
});

test.concurrent('--since reports a baseline that was loosened, but not one that followed a rename', async () => {
  const { root, check } = await baselined();
  move(root, 'src/a.ts', 'src/b.ts');
  await check();
  expect(read(root, BASELINE)).toContain('src/b.ts');
  expect((await check(['--since', 'HEAD'])).found).toEqual([]);
  put(root, { [BASELINE]: read(root, BASELINE).replace('650', '900') });
  expect(await check(['--since', 'HEAD'])).toMatchObject({ code: 1, found: [`baseline-loosened ${BASELINE}`] });
});

test.concurrent('with no commit, a baseline holds through a rename and lets the first commit pass', async () => {
  const { root, git, check } = project(OLD, { commit: false });
  await check(['--baseline']);
  move(root, 'src/big.ts', 'src/large.ts');
  expect((await check()).found).toEqual([]);
  git('add', '-A');
  expect((await check(['--staged'])).found).toEqual([]);
});

test.concurrent('no baseline is recorded while a pattern is broken', async () => {
  const { root, check } = project({ 'docs/mault.yaml': 'deprecatedPatterns: [{ pattern: "(" }]' });
  expect((await check(['--baseline'])).code).toBe(1);
  expect(existsSync(join(root, BASELINE))).toBe(false);
});

test.concurrent.each([
  ['{"version":1}\n<<<<<<< HEAD\n', ':2: holds a merge conflict'],
  ['{"version":2}\n', ':1: is of version 2'],
  ['{"version":1}\n{"file":1}\n', ':2: is not a line of a baseline'],
])('a baseline of %j is refused', async (text, message) => {
  const result = await project({ [BASELINE]: text }).mault(['check']);
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining(BASELINE + message) });
});
