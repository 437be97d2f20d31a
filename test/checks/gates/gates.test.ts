import { describe, expect, test } from 'vitest';
import { put, ROOT, run, scratchRepo } from '../../support/scratch';
import { gates, lines, longFunction, rulebookOf } from '../support';

const CODE = 'export const total = (a) => a + 1;\n';
const PYRAMID = 'testPyramid: { enabled: true }';
const layer = (source, pattern) => `testPyramid: { layers: [{ name: unit, source: "${source}", test: "${pattern}" }] }`;
const anywhere = () => true;
const empty = scratchRepo({ '.gitignore': 'ignored/' });
const brief = (findings) => findings.map(({ rule, mode }) => `${rule} ${mode}`);

function askedFor(root, yaml, file, { mayWrite = anywhere, after = CODE } = {}) {
  const [finding] = gates.gateBeforeEdit(rulebookOf(yaml), { root, file, before: undefined, after, mayWrite });
  return finding && /^Write (\S+) first/.exec(finding.instead)[1];
}

describe('the test gate', () => {
  test.each([
    [PYRAMID, [], 'src/cart/total.ts', 'tests/cart/total.test.ts'],
    [PYRAMID, ['src/a/b.ts', 'src/a/b.spec.ts'], 'src/cart/total.ts', 'src/cart/total.spec.ts'],
    [PYRAMID, ['src/a/b.ts', 'src/a/__tests__/b.test.ts'], 'src/cart/total.tsx', 'src/cart/__tests__/total.test.tsx'],
    [
      PYRAMID,
      ['src/a/b.ts', 'test/unit/a/b.test.ts', 'e2e/c.spec.ts'],
      'src/cart/total.ts',
      'test/unit/cart/total.test.ts',
    ],
    [PYRAMID, ['web/src/b.js', 'web/test/b.js'], 'web/src/total.js', 'web/test/total.js'],
    [PYRAMID, ['src/shop/a.py', 'tests/test_a.py'], 'src/shop/total.py', 'tests/test_total.py'],
    [PYRAMID, [], 'cart/total.go', 'cart/total_test.go'],
    [PYRAMID, [], 'src/main/java/shop/Total.java', 'src/test/java/shop/TotalTest.java'],
    ['testPyramid: { testPatterns: "checks/**/*.check.ts" }', [], 'src/total.ts', 'checks/total.check.ts'],
    [layer('src/core/**', 'test/unit/{dir}/{name}.test.ts'), [], 'src/core/a/b.ts', 'test/unit/a/b.test.ts'],
    [layer('src/api/**', 'test/api/{name}.int.{ext}'), ['test/b.test.ts'], 'src/api/b.js', 'test/api/b.int.js'],
    [layer('src/**', '{dir}/{basename}.test.{ts,tsx}'), [], 'src/a/b.tsx', 'src/a/b.test.tsx'],
    [layer('src/**', 'test/unit/**/*.spec.ts'), [], 'src/a/b.ts', 'test/unit/a/b.spec.ts'],
    [layer('app/**', 'test/{name}.test.ts'), [], 'app/b.py', 'tests/test_b.py'],
    [layer('app/**', 'tests/unit'), [], 'app/b.py', 'tests/unit/test_b.py'],
  ])('%s with %j: %s needs %s, and nothing more', (yaml, existing, file, expected) => {
    const { root } = scratchRepo(Object.fromEntries(existing.map((path) => [path, CODE])), { commit: false });
    const after = file.endsWith('.py') ? 'a = f()' : CODE;
    expect(askedFor(root, yaml, file, { after })).toBe(expected);
    put(root, { [expected]: after });
    expect(askedFor(root, yaml, file, { after })).toBeUndefined();
  });

  test('asks only for a file inside the zone', () => {
    const within = (folder) => ({ mayWrite: (path) => path.startsWith(folder) });
    expect(askedFor(empty.root, PYRAMID, 'src/cart/a.ts', within('src/cart/'))).toBe('src/cart/a.test.ts');
    expect(askedFor(empty.root, PYRAMID, 'src/cart/a.ts', within('test/cart/'))).toBe('test/cart/a.test.ts');
    expect(askedFor(empty.root, PYRAMID, 'src/cart/a.ts', within('src/cart/a.ts'))).toBeUndefined();
    expect(askedFor(empty.root, layer('src/**', 'test/{name}.test.ts'), 'src/a.ts', within('src/'))).toBeUndefined();
  });

  test.each([
    ['test/helper.ts', CODE],
    ['vite.config.ts', CODE],
    ['src/a.d.ts', CODE],
    ['README.md', CODE],
    ['src/a.ts', "import type { B } from './b';\nexport interface A { b: B }\nexport * from './c';"],
    ['src/a.ts', `// @generated\n${CODE}`],
    ['src/shop/__init__.py', '"""Shop."""\nfrom .a import b\n__all__ = ["b"]\n'],
    ['src/a.rs', 'fn a() {}\n#[cfg(test)]\nmod tests {}'],
    ['ignored/a.ts', CODE],
  ])('is silent on %s %#', (file, after) => expect(askedFor(empty.root, PYRAMID, file, { after })).toBeUndefined());

  test('fires on a write whose result is not known, in the mode that is set', () => {
    const edit = {
      root: empty.root,
      file: `${empty.root}/src/a.ts`,
      before: CODE,
      after: undefined,
      mayWrite: anywhere,
    };
    const modes = ['block', 'warn', 'off'].map((mode) =>
      brief(gates.gateBeforeEdit(rulebookOf(`gates: { test: ${mode} }`), edit)),
    );
    expect(modes).toEqual([['test-gate block'], ['test-gate warn'], []]);
  });
});

test.each([
  ['a new file past the limit', undefined, lines(601), true],
  ['a file within the limit', lines(10), lines(600), false],
  ['an oversized file that grows', lines(700), lines(701), true],
  ['an oversized file that shrinks', lines(700), lines(699), false],
  ['an oversized file edited in place', lines(2000), lines(2000).replace('v1 ', 'value1 '), false],
  ['a function that passes the limit', longFunction('f', 75), longFunction('f', 76), true],
  ['an edit beside a long function', longFunction('f', 90), longFunction('f', 90) + CODE, false],
  ['a repair of a file with a long function', `${longFunction('f', 90)}{`, longFunction('f', 90), false],
  ['a file that passes 20 KB', CODE, `// ${'x'.repeat(21_000)}`, true],
  ['a result that is not known', lines(700), undefined, false],
])('the size gate on %s', (_, before, after, blocks) => {
  const edit = { root: empty.root, file: 'src/a.ts', before, after, mayWrite: anywhere };
  expect(brief(gates.gateBeforeEdit(rulebookOf('gates: { test: off }'), edit))).toEqual(
    blocks ? ['size-gate block'] : [],
  );
});

test.each([
  [
    '',
    "f('https://a.com');",
    "let b: any;\nf('https://a.com'); f('https://b.com');",
    ['type-safety warn', 'hard-coded-url warn'],
  ],
  ['gates: { hardCoded: block }', '', 'app.listen(8080)', ['hard-coded-port block']],
  ['gates: { hardCoded: off }', '', 'app.listen(8080)', []],
  ['', lines(300), lines(301), ['file-length warn']],
  ['', lines(301), lines(302), []],
  ['', lines(600), lines(601), ['file-length block']],
  ['gates: { size: warn }', lines(600), lines(601), ['file-length warn']],
  ['', lines(700), lines(699), []],
  ['', CODE, '{{{', ['parse-error warn']],
])('after an edit, with %j %#', (yaml, before, after, expected) => {
  expect(brief(gates.gateAfterEdit(rulebookOf(yaml), { root: empty.root, file: 'src/a.ts', before, after }))).toEqual(
    expected,
  );
});

test('a pattern that takes too long is named in a gate, and refuses nothing', () => {
  const rulebook = rulebookOf('deprecatedPatterns: [{ pattern: "(a+)+$" }]');
  const edit = { root: empty.root, file: 'a.ts', before: '', after: `${'a'.repeat(50)};` };
  expect(gates.gateAfterEdit(rulebook, edit)).toMatchObject([
    { mode: 'warn', fact: expect.stringContaining('(a+)+$ takes too long') },
  ]);
});

test('a receipt needs a test for each changed source, and no new error', () => {
  const { root, git } = scratchRepo({
    'src/old.ts': lines(700),
    'test/old.test.ts': CODE,
    'src/gone.ts': 'f();',
    'src/idle.ts': 'g();',
  });
  const changedFiles = ['src/old.ts', 'src/new.ts', 'src/gone.ts'];
  const work = { root, baseCommit: git('rev-parse', 'HEAD'), changedFiles, mayWrite: anywhere };
  git('rm', '-q', 'src/gone.ts');
  put(root, { 'src/old.ts': lines(701), 'src/new.ts': CODE });
  expect(brief(gates.gateAtReceipt(rulebookOf(PYRAMID), work))).toEqual(['test-gate block', 'file-length block']);
  put(root, { 'src/old.ts': lines(690), 'test/new.test.ts': CODE });
  expect(gates.gateAtReceipt(rulebookOf(PYRAMID), work)).toEqual([]);
});

test.each([
  [PYRAMID, 'test/a.test.ts', '', true],
  [PYRAMID, 'test/deep/a.spec.ts', '// later\n/* it() */\n', true],
  [layer('src/**', 'test/**/*.test.ts'), 'test/deep/a.test.ts', ' \n', true],
  [PYRAMID, 'test/a.test.ts', "// A\nit('gets http://a', f);\n", false],
])('an empty test lets the work begin but not end: %s, %s %#', (yaml, path, text, isRefused) => {
  const { root, git } = scratchRepo({ [path]: text });
  expect(askedFor(root, yaml, 'src/a.ts')).toBeUndefined();
  put(root, { 'src/a.ts': CODE });
  const work = { root, baseCommit: git('rev-parse', 'HEAD'), changedFiles: ['src/a.ts'], mayWrite: anywhere };
  const refusals = isRefused ? [{ mode: 'block', instead: expect.stringContaining(path) }] : [];
  expect(gates.gateAtReceipt(rulebookOf(yaml), work)).toMatchObject(refusals);
  expect(gates.gateAtReceipt(rulebookOf(yaml), { ...work, mayWrite: (file) => file === 'src/a.ts' })).toEqual([]);
});

test('the layers are described for the start of a session', () => {
  expect(gates.describeLayers(rulebookOf(layer('src/**', 'test/{name}.test.ts'))).at(-1)).toBe(
    '  unit: src/** is tested in test/{name}.test.ts',
  );
  expect(gates.describeLayers(rulebookOf('gates: { test: off }'))).toEqual([]);
});

test('an ordinary edit of a tested file loads no parser and runs no git', async () => {
  const { root } = scratchRepo({ 'test/a.test.ts': CODE });
  const script = `const found = require(process.argv[1]).gateBeforeEdit(${JSON.stringify(rulebookOf(PYRAMID))},
    { root: process.cwd(), file: 'src/a.ts', before: '', after: 'f();', mayWrite: () => true });
    console.log(found.length, Object.keys(require.cache).length)`;
  const result = await run([process.execPath, '-e', script, `${ROOT}/dist/gates.cjs`], {
    cwd: root,
    env: { PATH: '', NO_COLOR: '1' },
  });
  expect(result.stdout).toBe('0 1\n');
});
