import { expect, test } from 'vitest';
import { detect, lines, rulesIn } from '../support';

const CODE = 'export const a = f();\n';
const many = (folder, count) => Array.from({ length: count }, (_, n) => `${folder}/f${n}.ts`);
const places = (files, yaml) => detect(files, yaml).map(({ rule, file }) => `${rule} ${file}`);
const withCode = (paths) => Object.fromEntries(paths.map((path) => [path, /\.py$/.test(path) ? 'a = f()\n' : CODE]));

test.each([
  ['', ['a.tmp', 'src/scratch_1.py', 'src/template.ts'], ['temp-file a.tmp', 'temp-file src/scratch_1.py']],
  ['tempFiles: { patterns: "*.log" }', ['a.tmp', 'x/a.log'], ['temp-file x/a.log']],
  [
    '',
    ['a.ts', 'a_old.ts', 'a copy.ts', 'v/b_v1.ts', 'renew.ts'],
    ['file-proliferation a copy.ts', 'file-proliferation a_old.ts'],
  ],
  ['UC09: { threshold: 3 }', ['a.ts', 'a_v1.ts'], []],
  [
    'UC09: { threshold: 3 }',
    ['a.ts', 'a_v1.ts', 'aV2.ts'],
    ['file-proliferation aV2.ts', 'file-proliferation a_v1.ts'],
  ],
  ['', [...many('a', 31), ...many('b', 30), ...many('migrations', 40)], ['overcrowded-folder a']],
  [
    'overcrowdedFolders: { targets: [{ path: ./src/, maxFiles: 2 }] }',
    [...many('src', 3), ...many('src/a', 9)],
    ['overcrowded-folder src'],
  ],
  ['flatArchitecture: { targets: [{ path: src, maxRootFiles: 2 }] }', many('src', 3), ['flat-architecture src']],
  ['flatArchitecture: { targets: [{ path: ., maxRootFiles: 1 }] }', ['a.ts', 'b.ts'], ['flat-architecture .']],
  ['flatArchitecture: { targets: [{ path: src, maxRootFiles: 2, excludePatterns: f0.ts }] }', many('src', 3), []],
  [
    'flatArchitecture: { targets: [{ path: src, maxRootFiles: 2, minSubdirs: 2 }] }',
    many('src/a', 3),
    ['flat-architecture src'],
  ],
  [
    'configChaos: { requiredConfigs: [a.json, b.json], optionalConfigs: c.json }',
    ['a.json'],
    ['missing-config b.json'],
  ],
  [
    'configChaos: { requiredConfigs: [], optionalConfigs: [.xrc.js, .xrc.yml] }',
    ['.xrc.js', '.xrc.yml'],
    ['duplicate-config .xrc.yml'],
  ],
  [
    'UC01: { rules: [{ pattern: "**/*Service*.ts", expectedDir: src/services/ }, { pattern: "*.test.ts", expectedDir: tests }] }',
    ['src/aService.ts', 'src/services/x/bService.ts', 'src/services2/cService.ts', 'tests/aService.test.ts'],
    ['misplaced-file src/aService.ts', 'misplaced-file src/services2/cService.ts'],
  ],
  [
    'UC01: { rules: [{ pattern: "*.config.js", expectedDir: . }] }',
    ['a.config.js', 'x/b.config.js'],
    ['misplaced-file x/b.config.js'],
  ],
  [
    'UC01: { rules: [{ pattern: "*Dao.ts", allowedIn: ["src/**/dao/"] }] }',
    ['src/a/dao/aDao.ts', 'src/bDao.ts'],
    ['misplaced-file src/bDao.ts'],
  ],
  [
    'testPyramid: true',
    ['src/a.ts', 'src/b.ts', 'test/a.spec.ts', 'a.config.ts', 'scripts/c.ts'],
    ['missing-test src/b.ts'],
  ],
  ['testPyramid: true', ['src/a/util.ts', 'src/b/util.ts', 'test/a/util.test.ts'], ['missing-test src/b/util.ts']],
  ['testPyramid: true', ['src/cart/index.ts', 'test/cart.test.ts', 'pkg/user_db.py', 'tests/test_user_db.py'], []],
  [
    'testPyramid: { sourcePatterns: lib/**, testPatterns: spec/** }',
    ['src/a.ts', 'lib/b.ts', 'lib/b.test.ts'],
    ['missing-test lib/b.ts'],
  ],
  ['testPyramid: { excludePatterns: ["tests/**", old] }', ['old/a.ts', 'src/b.ts', 'tests/b.test.ts'], []],
])('{ %s } %#', (detectors, paths, expected) => {
  expect(places(withCode(paths), `Detectors: { ${detectors} }`)).toEqual(expected);
});

test('a test that imports a source is its test, whatever its name', () => {
  const files = {
    ...withCode(['src/a.ts', 'src/b.ts', 'src/shop/c.py']),
    'test/flow.test.ts': "import '../src/a.js'; vi.mock('../src/b');",
    'tests/test_flow.py': 'from shop import c',
  };
  expect(places(files, 'testPyramid: { enabled: true }')).toEqual(['missing-test src/b.ts']);
});

test.each([
  ['test/a.test.ts', 40, []],
  ['test/a.test.ts', 41, ['test-size test/a.test.ts']],
  ['test/integration/a.test.ts', 99, []],
])('%s of %i lines for a source of 20', (file, count, expected) => {
  expect(places({ 'src/a.ts': lines(20), [file]: lines(count) }, 'testSize: true')).toEqual(expected);
});

test('a level chooses the detectors that the rulebook is silent about', () => {
  const files = { 'src/a.ts': 'let a: any = f();', 'a.bak': '', '.gitignore': '' };
  expect(places(files, 'level: gentle')).toEqual(['temp-file a.bak']);
  expect(places(files, '')).toEqual(['temp-file a.bak', 'type-safety src/a.ts']);
  expect(places(files, 'level: full')).toEqual(['temp-file a.bak', 'missing-test src/a.ts', 'type-safety src/a.ts']);
  expect(places(files, 'level: gentle\nDetectors: { typeSafety: { enabled: yes }, UC06: { enabled: false } }')).toEqual(
    ['type-safety src/a.ts'],
  );
});

test.each([
  [2, []],
  [3, ['flat-architecture']],
])('minSubdirs 3 holds whatever maxRootFiles allows, once there are files enough: %i', (count, expected) => {
  const files = Object.fromEntries(many('src', count).map((path) => [path, '']));
  expect(rulesIn(files, 'flatArchitecture: { targets: [{ path: src, minSubdirs: 3 }] }')).toEqual(expected);
});

test.each([
  ['', []],
  ['testPyramid: { sourcePatterns: src }', ['test-size']],
  ['{ testPyramid: true, testSize: false }', []],
])('a pyramid brings the size of tests with it: %j', (yaml, expected) => {
  expect(rulesIn({ 'src/a.ts': lines(10), 'test/a.test.ts': lines(21) }, yaml)).toEqual(expected);
});

test('unless strict, only code that is much the same is a version of another file', () => {
  const files = { 'a.ts': lines(9), 'a_old.ts': lines(8), 'a_v2.ts': lines(9, 'w'), 'b.md': 'x', 'b-v2.md': 'x' };
  expect(places(files, 'strict: false')).toEqual(['file-proliferation a_old.ts']);
});

test.each([
  ['temp_reader.py', 'def temperature(): ...', false],
  ['tmp_file.rb', '', false],
  ['testdata/a.orig', '', false],
  ['shop.bak', '\0\x01\x02', false],
  ['temp_notes.txt', '', true],
  ['temp_sensor.py.bak', 'temperature', true],
  ['test/a.test.ts.orig', '', true],
])('unless strict, %s holding %j is a leftover: %s', (path, text, isLeftover) => {
  const found = ['', 'strict: false'].map((yaml) => rulesIn({ [path]: text }, yaml).includes('temp-file'));
  expect(found).toEqual([true, isLeftover]);
});
