import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { planTest } from '../../../src/checks/new-test/new-test';
import { startCheck } from '../../../src/checks/run/examine';
import { ROOT, read, run, scratchRepo } from '../../support/scratch';
import { makeShop } from '../../support/shop';
import { project, rulebookOf } from '../support';

const npm = (...names) => JSON.stringify({ devDependencies: Object.fromEntries(names.map((name) => [name, '1'])) });
const LAYERS = `testPyramid:
  layers:
    - { name: e2e, source: "src/pages/**", test: "e2e/{name}.spec.ts" }
    - { name: integration, source: "src/api/**", test: "test/integration/{dir}/{name}.test.{ext}" }
    - { name: unit, source: "src/**", test: "test/unit/{dir}/{name}.test.{ext}" }
`;
const LOGIC = 'export function total(a) {\n  return a > 1 ? a : 0;\n}\n';

function plan(source, files, yaml = '', mayWrite = undefined) {
  const { root } = scratchRepo(files, { commit: false });
  return planTest(source, startCheck(root, rulebookOf(yaml)), mayWrite);
}

test.each([
  ['src/cart.ts', { 'package.json': npm('vitest') }, 'tests/cart.test.ts', 'vitest', "from 'vitest'"],
  ['src/cart.js', { 'package.json': npm('jest') }, 'tests/cart.test.js', 'jest', /^test\(/],
  ['src/cart.js', { 'package.json': npm('mocha'), 'test/a.spec.js': '' }, 'test/cart.spec.js', 'mocha', /^describe/],
  ['src/cart.js', { 'package.json': npm('ava') }, 'tests/cart.test.js', 'ava', "const test = require('ava')"],
  ['src/cart.js', { 'package.json': '{"type":"module"}' }, 'tests/cart.test.js', 'node:test', 'import { test }'],
  [
    'src/cart.ts',
    { 'package.json': npm('vitest'), 'src/a.ts': '', 'src/a.test.ts': "import test from 'node:test';" },
    'src/cart.test.ts',
    'node:test',
    '"./cart.ts"',
  ],
  [
    'web/src/cart.ts',
    { 'web/package.json': npm('jest'), 'api/a.test.ts': "import 'x'; import { it } from 'vitest';" },
    'web/src/cart.test.ts',
    'jest',
    'throw',
  ],
  ['shop/cart.py', { 'pyproject.toml': '[tool.pytest]' }, 'tests/shop/test_cart.py', 'pytest', 'pytest.fail'],
  ['cart.py', { 'tests/test_a.py': 'class A(unittest.TestCase):' }, 'tests/test_cart.py', 'unittest', 'TestCart('],
  [
    'src/shop/cart.py',
    { 'src/shop/a.py': '', 'src/shop/b/c.py': '', 'tests/test_shop/b/test_c.py': 'def test_c' },
    'tests/test_shop/test_cart.py',
    'pytest',
    'test_cart',
  ],
  ['v2/cart.go', { 'v2/cart.go': 'package shop' }, 'v2/cart_test.go', 'testing', /^package shop\n[\s\S]*TestCart\(/],
  [
    'a/cart.go',
    { 'a/b_test.go': 'package a_test\nfunc TestCart(t' },
    'a/cart_test.go',
    'testing',
    /a_test[\s\S]*TestCartDoes/,
  ],
  ['x/cart.go', { 'x/a.go': 'package shop' }, 'x/cart_test.go', 'testing', /^package shop\n/],
  ['2fa/cart.go', { 'go.mod': '' }, '2fa/cart_test.go', 'testing', /^package pkg2fa\n/],
  ['lib/shop/cart.js', { 'package.json': npm('mocha') }, 'test/cart.test.js', 'mocha', /^describe/],
  [
    'lib/shop/cart.js',
    { 'package.json': npm('mocha'), '.mocharc.yml': 'ui: tdd\nrecursive: true\n' },
    'test/shop/cart.test.js',
    'mocha',
    /^suite.*\n {2}test/,
  ],
  [
    'lib/cart.js',
    { 'package.json': '{ "scripts": { "test": "mocha -r ts/x \'spec/**/*.spec.js\'" }, "mocha": {} }' },
    'spec/cart.spec.js',
    'mocha',
    /^describe/,
  ],
  [
    'src/cart.ts',
    { 'package.json': npm('jest'), 'jest.config.js': "exports = { testMatch: ['**/__tests__/**/*.spec.[jt]s?(x)'] }" },
    'src/__tests__/cart.spec.ts',
    'jest',
    'throw',
  ],
  [
    'api/src/cart.ts',
    {
      'api/package.json': JSON.stringify({ jest: { rootDir: 'src', testRegex: '.*\\.spec\\.ts$' } }),
      'api/test/app.e2e-spec.ts': '',
    },
    'api/src/cart.spec.ts',
    'jest',
    'throw',
  ],
  [
    'src/cart.ts',
    { 'package.json': npm('vitest'), 'vite.config.ts': "f({ test: { include: ['src/**/*.spec.ts'] } })" },
    'src/cart.spec.ts',
    'vitest',
    'throw',
  ],
  ['src/shop/cart.rs', { 'Cargo.toml': '' }, 'tests/cart_test.rs', 'cargo', 'todo!'],
  [
    'src/main/java/io/shop/Cart.java',
    { 'pom.xml': '<artifactId>junit</artifactId>' },
    'src/test/java/io/shop/CartTest.java',
    'junit4',
    /^package io.shop;[\s\S]*class CartTest/,
  ],
  [
    'src/main/kotlin/Cart.kt',
    { 'build.gradle.kts': 'kotlin("test")' },
    'src/test/kotlin/CartTest.kt',
    'kotlin.test',
    'TODO',
  ],
  ['src/Cart.cs', { 'tests/Shop.csproj': 'NUnit' }, 'tests/CartTests.cs', 'nunit', '[Test]'],
  ['lib/cart.rb', {}, 'spec/cart_spec.rb', 'rspec', 'RSpec.describe'],
  ['src/Cart.php', {}, 'tests/CartTest.php', 'phpunit', 'class CartTest'],
  ['lib/cart.dart', { 'pubspec.yaml': '  flutter_test:' }, 'test/cart_test.dart', 'flutter_test', 'fail('],
  ['lib/cart.ex', {}, 'test/cart_test.exs', 'exunit', 'defmodule CartTest'],
  ["src/it's.ts", {}, "tests/it's.test.ts", 'node:test', "Error('Write the test of src/it_s.ts')"],
])('%s beside %j', (source, files, file, framework, text) => {
  const planned = plan(source, files);
  expect(planned).toMatchObject({ file, framework });
  expect(planned.files[0].text).toMatch(text);
});

const script = (test, ...names) => JSON.stringify({ scripts: { test }, ...JSON.parse(npm(...names)) });
const PYTEST = '[tool.pytest.ini_options]\n';

test.each([
  ['lib/a/cart.js', { 'package.json': script('node --test test/*.js') }, 'test/cart.test.js'],
  ['src/cart.ts', { 'package.json': script('tsx --test "src/**/*.spec.ts"') }, 'src/cart.spec.ts'],
  ['src/cart.jsx', { 'package.json': script('node --test') }, 'tests/cart.test.js'],
  [
    'lib/cart.js',
    {
      'package.json': JSON.stringify({ scripts: { test: 'npm run unit', unit: 'node --import ./a.js --test spec/' } }),
    },
    'spec/cart.test.js',
  ],
  ['lib/cart.js', { 'package.json': script('jasmine', 'jasmine') }, 'spec/cart.spec.js'],
  ['lib/a/cart.js', { 'package.json': script('tape test/*.js', 'tape') }, 'test/cart.test.js'],
  ['src/cart.js', { 'package.json': '{ "files": ["src"], "ava": { "files": ["spec/**"] } }' }, 'spec/cart.test.js'],
  ['src/cart.mjs', { 'package.json': npm('jest') }, 'tests/cart.test.js'],
  ['src/Cart.vue', { 'package.json': npm('jest') }, 'tests/Cart.test.js'],
  ['src/Cart.vue', { 'package.json': npm('vitest'), 'tsconfig.json': '{}' }, 'tests/Cart.test.ts'],
  [
    'packages/a/src/cart.ts',
    {
      'package.json': npm('vitest'),
      'packages/a/package.json': '{}',
      'vitest.config.ts': "f({ test: { include: ['packages/*/spec/*.spec.ts'] } })",
    },
    'packages/a/spec/cart.spec.ts',
  ],
  ['shop/cart.py', { 'pyproject.toml': `${PYTEST}testpaths = [\n  "checks",\n]` }, 'checks/test_cart.py'],
  ['api/shop/cart.py', { 'api/manage.py': '', 'api/shop/tests.py': '' }, 'api/tests/test_cart.py'],
  ['shop/tax/rate.py', { 'shop/a.py': '', 'tests/test_a.py': 'import unittest' }, 'tests/test_rate.py'],
  [
    'src/b/util.py',
    { 'pyproject.toml': PYTEST, 'src/a/util.py': '', 'tests/a/test_util.py': 'def test_a' },
    'tests/util_test.py',
  ],
  ['a/src/cart.rs', { 'a/Cargo.toml': '', 'a/src/tax.rs': '', 'a/src/tax_test.rs': '' }, 'a/tests/cart_test.rs'],
])('the test of %s beside %j goes where the runner finds it', (source, files, file) => {
  expect(plan(source, files).file).toBe(file);
});

test('makes the new folders of a unittest packages', () => {
  const { files } = plan('shop/cart.py', { 'README.md': '' });
  expect(files.map(({ path }) => path).slice(1)).toEqual(['tests/__init__.py', 'tests/shop/__init__.py']);
});

test.each([
  ['src/pages/home.ts', 'e2e/home.spec.ts', 'e2e', 'playwright'],
  ['src/api/v1/orders.ts', 'test/integration/v1/orders.test.ts', 'integration', 'vitest'],
  ['src/cart/total.ts', 'test/unit/cart/total.test.ts', 'unit', 'vitest'],
])('puts the test of %s in its layer', (source, file, layer, framework) => {
  const files = { 'package.json': npm('@playwright/test', 'vitest'), 'e2e/a.spec.ts': "from '@playwright/test'" };
  expect(plan(source, files, LAYERS)).toMatchObject({ file, layer, framework });
});

test('makes a new folder below a Python package a package too', () => {
  const { files } = plan('shop/cart/total.py', { 'tests/__init__.py': '' });
  expect(files.map(({ path }) => path)).toEqual([
    'tests/shop/cart/test_total.py',
    'tests/shop/__init__.py',
    'tests/shop/cart/__init__.py',
  ]);
});

test('keeps to what may be written', () => {
  expect(plan('src/cart.ts', {}, '', (path) => path.startsWith('src/')).file).toBe('src/cart.test.ts');
  expect(() => plan('src/cart.ts', {}, LAYERS, (path) => path.startsWith('src/'))).toThrow('no place');
});

test.each([
  ['README.md', 'is not program code'],
  ['src/a.test.ts', 'is a test itself'],
  ['src/a.ts', 'has a test already: src/a.test.ts'],
  ['src', 'is a folder'],
  ['../a.ts', 'is outside'],
])('mault new test %s changes nothing', async (file, complaint) => {
  const { mault, git } = scratchRepo({ 'src/a.ts': LOGIC, 'src/a.test.ts': 'Mine' });
  expect(await mault(['new', 'test', file])).toMatchObject({ code: 1, stderr: expect.stringContaining(complaint) });
  expect(git('status', '--porcelain')).toBe('');
});

test.each([
  ['{"type":"module"}', [process.execPath, '--test']],
  [npm('vitest'), [process.execPath, join(ROOT, 'node_modules/vitest/vitest.mjs'), 'run']],
])('with %s it ends the finding, and fails when run', async (manifest, runner) => {
  const files = { 'package.json': manifest, 'src/cart/total.js': LOGIC, 'docs/mault.yaml': LAYERS };
  const { root, env, mault, check } = project({ ...files, '.gitignore': 'node_modules\n' });
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(join(ROOT, 'node_modules/vitest'), join(root, 'node_modules/vitest'));
  expect((await check()).findings).toMatchObject([
    { fix: expect.stringContaining('mault new test src/cart/total.js') },
  ]);
  const made = await mault(['new', 'test', 'total.js', '--json'], { cwd: join(root, 'src/cart') });
  expect(JSON.parse(made.stdout)).toMatchObject({ file: '../../test/unit/cart/total.test.js', layer: 'unit' });
  expect((await check()).found).toEqual([]);
  const { code, stdout, stderr } = await run(runner, { cwd: root, env });
  expect([code, stdout + stderr]).toEqual([1, expect.stringContaining('Write the test of src/cart/total.js')]);
});

test('fills a test that was begun blank', async () => {
  const { root, mault } = scratchRepo({ 'src/a.ts': LOGIC, 'src/a.test.ts': '\n' });
  expect((await mault(['new', 'test', 'src/a.ts'])).stdout).toContain('Wrote src/a.test.ts');
  expect(read(root, 'src/a.test.ts')).toContain('throw new Error');
});

test("an agent can follow the gate's advice, within its zone", async () => {
  const files = { 'docs/mault.yaml': 'gates: { test: block }\n' };
  const session = makeShop('worker', { task: { zone: ['src/cart/**'] }, files }).session();
  await session.start();
  const { stderr } = await session.askWrite('src/cart/tax.ts', LOGIC);
  expect(stderr).toContain('mault guide test-first');
  const [, file, command] = /Write (\S+) first.*`(mault new test \S+)`/.exec(stderr);
  expect(await session.bash(command)).toMatchObject({
    code: 0,
    output: { stdout: expect.stringContaining(`Wrote ${file}`) },
  });
  expect((await session.askWrite('src/cart/tax.ts', LOGIC)).code).toBe(0);
});
