import { describe, expect, test } from 'vitest';
import { put, scratchRepo } from '../../support/scratch';
import { detect, gates, lines, project, rulebookOf } from '../support';

const STRICT = 'testPyramid: true';
const LENIENT = 'strict: false\ntestPyramid: true';
const untested = (files, yaml) =>
  detect(files, yaml).flatMap(({ rule, file }) => (rule === 'missing-test' ? file : []));

const ts = (name, head = '') => `${head}\nexport function ${name}(n) { return n * 3; }\n`;
const py = (name, head = '') => `${head}\ndef ${name}(n):\n    return n * 3\n`;
const go = (name, value = 'n') => `package a\n\nfunc ${name}(n int) int { return ${value} * 3 }\n`;
const java = (name, value = 'n') => `package a;\nclass ${name} { int f(int n) { return ${value} * 3; } }\n`;
const rs = (name) => `pub fn ${name}(n: u8) -> u8 { n * 3 }\n`;

const THROUGH_ENTRY = {
  'package.json': '{ "name": "shop", "exports": { ".": "./dist/index.js" } }',
  'src/index.ts': "export { fee as price } from './a.js';\nexport * from './deep';\nexport * from './idle';",
  'src/a.ts': ts('fee', "import { round } from './round';"),
  'src/round.ts': ts('round'),
  'src/deep/index.ts': "export * from './b';",
  'src/deep/b.ts': ts('tax'),
  'src/idle.ts': ts('idle'),
  'test/all.test.ts': "import { price, tax } from 'shop';",
};

describe.each([STRICT, LENIENT])('%j', (yaml) => {
  test.each([
    ['an entry point', THROUGH_ENTRY, ['src/idle.ts']],
    [
      'a CommonJS package',
      {
        'package.json': '{ "main": "lib/shop.js" }',
        'lib/shop.js': "module.exports = require('./a');",
        'lib/a.js': ts('a'),
        'lib/b.js': ts('b'),
        'test/x.js': "require('..')",
      },
      ['lib/b.js'],
    ],
    [
      'a Python package',
      {
        'src/shop/__init__.py': 'from ._a import *\nfrom ._b import idle\n__all__ = ["fee", "idle"]\n',
        'src/shop/_a.py': py('fee'),
        'src/shop/_b.py': py('idle'),
        'tests/test_all.py': 'import shop\nshop.fee(1)',
      },
      ['src/shop/_b.py'],
    ],
    [
      'a Go package',
      {
        'a/x.go': go('Fee', 'round(n)'),
        'a/y.go': go('round'),
        'a/z.go': go('idle'),
        'b/x.go': go('Fee'),
        'a/all_test.go': 'package a\nfunc TestA() { Fee(1) }',
      },
      ['a/z.go', 'b/x.go'],
    ],
    [
      'a Java package',
      {
        'src/main/java/a/Boat.java': java('Boat', 'new Hull().f(n)'),
        'src/main/java/a/Hull.java': java('Hull'),
        'src/main/java/a/Idle.java': java('Idle'),
        'src/test/java/a/FeeTests.java': '/** Not of Idle. */\nclass FeeTests { void a() { new Boat(); } }',
      },
      ['src/main/java/a/Idle.java'],
    ],
    [
      'a Rust crate',
      {
        'src/lib.rs': 'mod a;\nmod b;\npub use a::fee;',
        'src/a.rs': rs('fee'),
        'src/b.rs': rs('idle'),
        'tests/all.rs': 'use shop::fee;',
      },
      ['src/b.rs'],
    ],
  ])('sees through %s', (_, files, expected) => expect(untested(files, yaml)).toEqual(expected));

  test.each([
    ['scripts/a.ts', ts('a')],
    ['api/scripts/a.py', py('a')],
    ['api/alembic/versions/a.py', py('a')],
    ['db/migrate/a.rb', 'def up\n  a * 3\nend'],
    ['bin/a.js', `#!/usr/bin/env node${ts('a')}`],
    ['a/doc.go', '// Package a does (much) {of} it.\npackage a\n'],
    ['A.java', 'package a;\npublic interface A { int b(); }'],
  ])('spares %s %#', (file, text) => {
    const patterns = yaml.replace('true', '{ sourcePatterns: "**/*" }');
    expect([untested({ [file]: text }, yaml), untested({ [file]: text }, patterns)]).toEqual([[], []]);
  });

  test('asks for tests of scripts when a pattern names their folder', () => {
    expect(untested({ 'scripts/a.ts': ts('a') }, yaml.replace('true', '{ sourcePatterns: scripts }'))).toEqual([
      'scripts/a.ts',
    ]);
  });

  test('asks for tests of components only where some have one', () => {
    const jsx = 'export const A = ({ n }) => <p>{n * 3}</p>;';
    const files = {
      'src/A.tsx': jsx,
      'src/B.tsx': jsx,
      'src/C.vue': `<script>${ts('c')}</script>`,
      'src/d.ts': ts('d'),
    };
    expect(untested(files, yaml)).toEqual(['src/d.ts']);
    expect(untested({ ...files, 'src/A.test.tsx': 'a()' }, yaml)).toEqual(['src/B.tsx', 'src/C.vue', 'src/d.ts']);
  });
});

test.each([
  [
    'what a tested file uses',
    { 'src/a.ts': ts('a', "import './b';"), 'src/b.ts': ts('b'), 'test/a.test.ts': "import '../src/a';" },
    'src/b.ts',
  ],
  [
    'views that a test sends requests to',
    { 'shop/urls.py': 'urls = ["shop.pages"]', 'shop/pages.py': py('a'), 'tests/test_urls.py': 'self.client.get("/")' },
    'shop/pages.py',
  ],
  ['a script that works on the page', { 'src/a.ts': ts('a', 'document.title = window.name;') }, 'src/a.ts'],
  [
    'a Go method behind an interface',
    {
      'go.mod': 'module m',
      'a/a_test.go': 'package a\nimport "m/b"\nfunc TestA() { Use(b.New()) }',
      'a/use.go': go('Use', 's.Fee(n)'),
      'b/new.go': go('New'),
      'b/fee.go': go('(s S) Fee'),
    },
    'b/fee.go',
  ],
  ['a call to a service', { 'src/a.ts': 'export const a = async (n) => (await b(n * 3)) > 1;' }, 'src/a.ts'],
  ['a driver of pins', { 'a.py': py('a', 'import RPi.GPIO as GPIO') }, 'a.py'],
  ['a table with one loop', { 'src/a.ts': ts('a', `export const b = [\n${'  c,\n'.repeat(20)}];`) }, 'src/a.ts'],
  ['a copied library', { 'static/libs/a.ts': ts('a') }, 'static/libs/a.ts'],
  ['code that only passes values on', { 'src/a.ts': 'export const a = (b) => c.find(b);' }, 'src/a.ts'],
])('only a strict rulebook asks for a test of %s', (_, files, file) => {
  expect([untested(files, STRICT), untested(files, LENIENT)]).toEqual([[file], []]);
});

test.each([
  ['src/a.ts', "export const A = Object.freeze({ b: 1 }), C = new Set(['d']);"],
  ['src/a.ts', "export class A extends Error { constructor(b) { super(b); this.name = 'A'; } }"],
  ['a.py', 'A = 1\nclass B(Exception):\n    """C."""\n    def __init__(self, d):\n        self.d = d\n'],
  ['a/a.go', 'package a\nconst (\n\tB = 1\n)\ntype C struct {\n\tD int\n}\n'],
  ['A.java', '@Table(name = "a")\nclass A { int b; A(int b) { this.b = b; } int getB() { return this.b; } }'],
  ['A.java', 'public record A(int b) {}'],
])('only a strict pyramid of the rulebook asks for a test of %s with no logic %#', (file, text) => {
  const found = [STRICT, 'level: full', LENIENT].map((yaml) => untested({ [file]: text }, yaml));
  expect(found).toEqual([[file], [], []]);
});

test('a class under src/main is no test, whatever its name', () => {
  expect(untested({ 'src/main/java/TypeSpec.java': java('TypeSpec') }, STRICT)).toHaveLength(1);
});

test('a layer prescribes a test whatever reaches the file', () => {
  const yaml = 'testPyramid: { layers: [{ source: src/a.ts, test: "test/{name}.test.ts" }] }';
  expect(untested(THROUGH_ENTRY, yaml)).toContain('src/a.ts');
});

test('the gate and --since see through an entry point too', async () => {
  const { root } = scratchRepo(THROUGH_ENTRY);
  const asks = (file) =>
    gates.gateBeforeEdit(rulebookOf(STRICT), { root, file, before: '', after: ts('fee'), mayWrite: () => true });
  expect([asks('src/a.ts').length, asks('src/idle.ts').length]).toEqual([0, 1]);
  const repo = project({ 'docs/mault.yaml': STRICT });
  put(repo.root, THROUGH_ENTRY);
  repo.git('add', '-A');
  expect((await repo.check(['--staged'])).found).toEqual(['missing-test src/idle.ts']);
});

test('a long test is measured against code, and blamed on mocks only if it has them', () => {
  const messages = (source, text, yaml = '') =>
    detect({ 'src/a.ts': source, 'test/a.test.ts': text }, `${yaml}\ntestSize: true`).map(({ message }) =>
      message.includes('mocks'),
    );
  const mocks = 'vi.mock("b");\n'.repeat(30);
  expect(messages('export type A = 1;', lines(30))).toEqual([]);
  expect([messages(ts('a'), lines(30)), messages(ts('a'), mocks)]).toEqual([[false], [true]]);
  expect([messages(ts('a'), lines(30), 'strict: false'), messages(ts('a'), mocks, 'strict: false')]).toEqual([
    [],
    [true],
  ]);
});
