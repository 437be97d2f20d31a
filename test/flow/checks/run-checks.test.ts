import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runChecks } from '../../../src/flow/checks/run-checks';
import { findCheckout } from '../../../src/git/layout';
import { project } from '../../support/project';
import { put, read, scratchRepo } from '../../support/scratch';
import { makeShop } from '../../support/shop';
import { until } from '../../support/stage';
import { claimed, receipt } from '../../support/work';

describe('a pipe', () => {
  const scripts = { test: 'npm run -s unit', unit: 'false | cat', fine: 'seq 200000 | head -1' };
  const checkout = findCheckout(scratchRepo({ 'package.json': JSON.stringify({ scripts }) }).root);

  test.each([
    ['false | tail -5', false],
    ['(echo a; exit 3) 2>&1 | tee /dev/null | cat', false],
    ['true && { seq 200000; false; } | head -1', false],
    ['x="$(false | cat)"', false],
    ['! (echo FAIL; false) | grep FAIL', false],
    ['if (echo FAIL; false) | grep -q FAIL; then exit 1; fi', false],
    ['echo a | grep b', false],
    ['sh -c "false | cat"', false],
    ["bash -ec 'false | tail'", false],
    ["/bin/sh -c 'false | tail'", false],
    ["timeout 60 sh -c 'false | tail'", false],
    ['printf "%s\\n" package.json .git/HEAD | while read f; do grep -q scripts $f || exit 1; done', false],
    ['seq 1000000 | sed 5q', true],
    ['npm test', false],
    ['npm run fine', true],
    ['sh -c \'echo "$1" | grep -q a\' name a', true],
    ['true | cat', true],
    ['seq 200000 | head -1', true],
    ['seq 200000 | grep -q 1', true],
    ['yes | true', true],
    ['! echo fine | grep FAIL', true],
    ['false || echo "a | b"', true],
  ])('%s passes: %s', async (command, passes) => {
    const [run] = await runChecks(checkout, [command], { policy: { checkTimeout: 200 } });
    expect(run.exitCode === 0, run.output).toBe(passes);
  });
});

describe('workspace packages', () => {
  test.each([
    ['a linked node_modules', 'worktrees: { setup: ln -s "$MAULT_ROOT/node_modules" node_modules }'],
    ['the node_modules above a worktree', 'worktrees: { path: ".trees/{slot}" }'],
  ])("behind %s are the worktree's own", async (_, worktrees) => {
    const files = {
      'package.json': '{}',
      'packages/core/index.js': 'exports.a = 1;\n',
      '.gitignore': 'node_modules\n.trees\n',
    };
    const check = JSON.stringify('node -e "require(`library`); require(`@shop/core`)"'.replaceAll('`', "'"));
    const shop = await project('local', { files, policy: `checks: [${check}]\n${worktrees}` });
    put(shop.root, { 'node_modules/library/index.js': '' });
    mkdirSync(join(shop.root, 'node_modules/@shop'));
    symlinkSync('../../packages/core', join(shop.root, 'node_modules/@shop/core'));
    const { id, worktree } = await shop.ready('packages', { 'packages/core/index.js': 'exports.a = (;\n' });
    expect(await shop.refusal(['merge', id])).toContain('SyntaxError');
    await shop.ok(['claim'], worktree);
    await shop.handIn(worktree, { 'packages/core/index.js': 'exports.a = 2;\n' });
    expect((await shop.ok(['merge', id])).state).toBe('done');
    expect(readdirSync(join(shop.root, 'node_modules')).sort()).toEqual(['@shop', 'library']);
  });

  test('behind a link that cannot be pointed elsewhere get no verdict', async () => {
    const shop = await project('local', {
      files: { 'composer.json': '{}', '.gitignore': 'vendor\n' },
      policy: 'checks: ["true"]',
    });
    const { worktree } = await claimed(shop, 'src');
    symlinkSync(join(shop.root, 'vendor'), join(worktree, 'vendor'));
    expect((await receipt(shop, worktree)).stderr).toContain('would test another checkout');
  });
});

describe('two runs at once', () => {
  test('that clash cost no strike, and each worktree has a number and a port', async () => {
    const check = `echo "$MAULT_SLOT $MAULT_PORT" >> $HOME/slots
      mkdir $HOME/taken || { touch $HOME/clashed; exit 1; }
      if [ -e $HOME/slow ]; then rm $HOME/slow; while [ ! -e $HOME/clashed ]; do sleep 0.1; done; fi
      rmdir $HOME/taken`;
    const shop = await project('local', { files: { 'check.sh': check }, policy: 'checks: [sh check.sh]' });
    const { id } = await shop.ready('a', { 'a/one': '1' });
    const { worktree } = await claimed(shop, 'b');
    put(shop.home, { slow: '' });
    const slow = receipt(shop, worktree);
    await until(() => !existsSync(join(shop.home, 'slow')));
    expect(await shop.ok(['merge', id])).toMatchObject({ state: 'done', strikes: 0 });
    expect((await slow).code).toBe(0);
    const [first, second, again] = read(shop.home, 'slots')
      .trim()
      .split('\n')
      .map((line) => line.split(' ').map(Number));
    expect([first[0], second[0], second[1] - first[1], again]).toEqual([1, 2, 10, second]);
  });
});

describe('a red base', () => {
  test('is no strike, and the task merges once it is mended', async () => {
    const shop = await project('local', { policy: 'checks: [test ! -e broken]' });
    const { id } = await shop.ready('a', { 'a/one': '1' });
    shop.moveBase({ broken: '' });
    expect(await shop.refusal(['merge', id])).toContain('fails on main without this task too');
    expect(await shop.ok(['show', id])).toMatchObject({ state: 'ready', strikes: 0, failures: [] });
    shop.git('rm', '-q', 'broken');
    shop.moveBase({});
    expect((await shop.ok(['merge', id])).state).toBe('done');
  });

  test("does not excuse another check that the work breaks, nor the task's own", async () => {
    const shop = await project('local', { policy: 'checks: ["false", test ! -e a/one]' });
    const tasks = [
      await shop.ready('a', { 'a/one': '1' }),
      await shop.ready('b', { 'b/one': '1' }, '--check', 'test -e b/two'),
    ];
    for (const { id } of tasks) await shop.refusal(['merge', id]);
    expect((await shop.ok(['list'])).map(({ strikes }) => strikes)).toEqual([1, 1]);
  });

  test.each([
    ['planner', 0],
    ['orchestrator', 0],
    ['review', 0],
    ['compliance', 0],
    ['tester', 1],
  ])("gives the %s's receipt exit code %i", async (role, code) => {
    const shop = makeShop(role, { policy: 'checks: ["false"]' });
    expect((await receipt(shop, shop.own)).code).toBe(code);
  });
});

test('a conflict is no strike, unless it is handed in again unsettled', async () => {
  const shop = await project();
  const { id, worktree } = await shop.ready('a', { 'a/one': 'mine\n' });
  shop.moveBase({ 'a/one': 'theirs\n' });
  expect(await shop.refusal(['merge', id])).toContain('costs no strike');
  await shop.ok(['claim'], worktree);
  await shop.handIn(worktree);
  expect(await shop.refusal(['merge', id])).toContain('failure 1 of 3');
});

test('the checks of the base hold while the main checkout is on a branch from before the policy', async () => {
  const shop = await project('local', { policy: 'checks: [test ! -e a/one]' });
  const { id } = await shop.ready('a', { 'a/one': '1' });
  shop.git('switch', '-qc', 'old');
  shop.git('rm', '-q', '.mault/policy.yaml');
  shop.git('commit', '-qm', 'No policy');
  expect(await shop.refusal(['merge', id])).toContain('failed with exit code 1');
});

test('a set-up that fails once, as a registry may, is no strike', async () => {
  const setup = 'test -e $HOME/failed || { touch $HOME/failed; exit 1; }';
  const shop = await project('local', { policy: `checks: ["true"]\nworktrees: { setup: "${setup}" }` });
  const { id } = await shop.ready('a', { 'a/one': '1' });
  expect(await shop.ok(['merge', id])).toMatchObject({ state: 'done', strikes: 0 });
});
