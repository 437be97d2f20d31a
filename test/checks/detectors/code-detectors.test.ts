import { describe, expect, test } from 'vitest';
import { detect, lines, longFunction, rulesIn } from '../support';

const inFile = (file, text, yaml) => rulesIn({ [file]: text }, yaml).join(' ');
const sizes = (files, yaml) => detect(files, yaml).map(({ rule, severity, size }) => `${rule} ${severity} ${size}`);

describe('sizes', () => {
  test.each([
    ['a.ts', lines(300), []],
    ['a.ts', lines(301), ['file-length warning 301']],
    ['a.go', lines(600), ['file-length warning 600']],
    ['a.rs', lines(601).trimEnd(), ['file-length error 601']],
    ['a.md', lines(700), []],
    ['a.ts', `export const a = '${'x'.repeat(21_000)}';`, ['file-size warning 21']],
    ['a.ts', longFunction('f', 75), []],
    ['a.ts', longFunction('f', 76), ['function-length error 76']],
    ['a.tsx', `export const A = () => {\n${lines(80)}return <a/>;\n};`, ['function-length error 83']],
    ['a.js', `class A {\n#m() {\n${lines(80)}}\n}`, ['function-length error 82']],
    ['a.test.js', `describe('a', () => {\n${lines(80)}});`, []],
    ['a.js', `(function () {\n${lines(80)}})();`, []],
    ['a.py', `def f():\n${'    a = 1\n'.repeat(74)}\n    # after\n\n\nb = 2\n`, []],
    ['a.py', `class A:\n  async def f(self):\n${'    yield\n'.repeat(75)}`, ['function-length error 76']],
  ])('%s %#', (file, text, expected) => expect(sizes({ [file]: text })).toEqual(expected));

  test('sources and tests have thresholds of their own', () => {
    const yaml = 'monolithDetection: { thresholds: { sourceFailLoc: 10, testWarnLoc: 15, testFailLoc: 30 } }';
    expect(sizes({ 'a.ts': lines(20), 'a.test.ts': lines(20) }, yaml)).toEqual([
      'file-length warning 20',
      'file-length error 20',
    ]);
  });
});

test.each([
  ['a.ts', "fetch('https://api.example.com/v1')", 'hard-coded-url'],
  ['a.ts', 'fetch(`http://localhost:3000/${id}`)', 'hard-coded-url'],
  ['a.py', 'db = f"postgres://u:p@db.internal/{name}"', 'hard-coded-url'],
  ['a.go', '// https://a.com\nvar u = "https://a.com"', 'hard-coded-url'],
  ['a.ts', "connect('10.0.0.12')", 'hard-coded-ip'],
  ['a.ts', "const host = '2001:db8::1'", 'hard-coded-ip'],
  ['a.ts', 'app.listen(3000)', 'hard-coded-port'],
  ['a.ts', 'const dbPort: number = 5432', 'hard-coded-port'],
  ['a.py', 'run(port=8080)', 'hard-coded-port'],
  ['A.java', 'class A { int port = 8080; }', 'hard-coded-port'],
  ['a.ts', "const API_VERSION = '2.1.0'", 'hard-coded-version'],
  ['a.ts', "send({ version: '1.2.3.4' })", 'hard-coded-version'],
  ['a.ts', '// https://a.com 10.0.0.1\n/* port = 8080 */', ''],
  ['a.py', 'def f():\n    """https://a.com"""  # 10.0.0.1', ''],
  ['a.test.ts', "fetch('https://a.com')", ''],
  ['vite.config.ts', 'export default { port: 5173 }', ''],
  ['app/settings.py', 'HOST = "10.0.0.1"', ''],
  ['a.ts', 'const port = Number(process.env.PORT) || 3000', ''],
  ['a.py', 'url = os.environ.get("URL", "http://localhost")', ''],
  ['a.tsx', '<svg xmlns="http://www.w3.org/2000/svg"><a href="https://a.com"/></svg>', ''],
  ['a.ts', "throw new Error('Read https://a.com/help first'); url.startsWith('https://'); f(`http://${host}/a`)", ''],
  ['a.ts', "const viewport = 1024, report = 2000, ratio = '1.5', any = '0.0.0.0', not = '300.1.1.1'", ''],
  ['a.js', "new URL(req.url, 'http://localhost'); f(`http://[${ip}]/`); let max = '0.0.0'; const minPort = 1024", ''],
  ['a.py', 'FTP_PORT = 21\nif prefix == "/usr/local": pass', ''],
  ['temp_dir.py', '', ''],
  ['install-test.js', 'app.listen(3000)', 'hard-coded-port'],
  ['a.ts', 'let a: any; f(b as any)', 'type-safety type-safety'],
  ['a.js', '// @ts-ignore\nf()', 'type-safety'],
  ['a.py', 'a = f()  # type: ignore[arg-type]', 'type-safety'],
  ['a.ts', "const any = 'as any'; // any, but never @ts-ignore\ntype F<T extends (...a: any[]) => any> = T", ''],
  ['a.py', 'a = any(b); c = "# type: ignore"', ''],
  ['a.ts', "read('C:\\\\Users\\\\ann\\\\a.txt')", 'os-path'],
  ['a.py', 'open("/home/ann/data.csv")', 'os-path'],
  ['a.ts', "app.get('/home/feed'); get('/users/1'); split('a\\\\b')", ''],
  ['a.ts', "process.platform === 'win32' ? 'C:\\\\Temp' : '/tmp'", ''],
  ['a.ts', "execSync('npm run build && rm -rf out')", 'os-command'],
  ['a.py', 'subprocess.run(["cmd.exe", "/c", "dir"])', 'os-command'],
  ['a.ts', "execSync('git status'); log('rm -rf is dangerous'); /a/.exec('cat food')", ''],
  [
    'package.json',
    '{"scripts":{"a":"tsc","b":"rm -rf dist","c":"CI=1 jest"},"x":{"d":"rm a"}}',
    'os-command os-command',
  ],
])('%s: %s', (file, text, expected) => expect(inFile(file, text)).toBe(expected));

test('a password in a URL is not printed', () => {
  const [{ message }] = detect({ 'a.ts': "f('redis://ann:hunter2@cache.internal/0?token=abc')" });
  expect(message).toContain('redis://cache.internal/0 is');
});

describe('parsing', () => {
  test.each([
    ['a.ts', 'function ( {{{ any'],
    ['a.js', 'this is not code'],
    ['a.py', 'def f(:\n  pass\nx = = 1'],
    ['a.js', `a = ${'['.repeat(20_000)}\n${'\n'.repeat(9)}`.slice(0, 15_000)],
  ])('%s that does not parse is one warning %#', (file, text) => {
    expect(detect({ [file]: text }).map(({ rule, severity }) => [rule, severity])).toEqual([
      ['parse-error', 'warning'],
    ]);
  });

  test.each([
    ['a.ts', '@Injectable() export class A { constructor(@Inject() private b: B) {} accessor c = <T>d; }'],
    ['a.js', '#!/usr/bin/env node\nif (a) return;\nwith (b) { c = 010; }'],
    ['a.js', 'f({<% if (a) { %> b <% } %>});'],
    ['a.js', '// @flow\nexport function f(a: ?string): void { return <b/>; }'],
    ['a.mjs', "import a from './a.json' with { type: 'json' };\nawait a;"],
    ['a.py', 'def f():\n    while a:\n        g()\n            '],
    ['a.py', 'a = rf"{b}\\{{(.+)\\}}"\nf()\\\n\ng()\n'],
    ['de.ts', '<?xml version="1.0"?>\n<TS></TS>'],
    ['a.py', 'def f(a, /):\n    yield\n\f\nb = 20.\nc = lambda d, /, *, e: [g for g, *h in d]\n'],
    ['a.py', 'with a() as (b, c), d as e.f:\n    pass\nwith (a if b else c) as d:\n    pass\n'],
    ['a.py', 'match a:\n    case b.C():\n        pass\n@d[0].e\ndef f(*a: g[*h]): ...\n'],
  ])('%s is valid %#', (file, text) => expect(inFile(file, text)).toBe(''));

  test.each([
    ['dist/a.js', lines(700)],
    ['a.js', `/******/ (() => {\n${lines(700)}})();`],
    ['a.min.js', lines(700)],
    ['api_pb2.py', lines(700)],
    ['a.go', `// Code generated by protoc. DO NOT EDIT.\n${lines(700)}`],
    ['a.ts', `/* @generated */\n${lines(700)}`],
    ['a.js', lines(3000).replaceAll('\n', '')],
    ['a.ts', `\0\0\0${lines(700)}`],
  ])('%s is skipped %#', (file, text) => expect(inFile(file, text)).toBe(''));

  test('source in a folder called build, or saved as UTF-16 with CRLF, is checked', () => {
    const text = Buffer.from('\uFEFF\r\nlet a: any;\r\n', 'utf16le');
    expect(detect({ 'src/build/a.ts': text })).toMatchObject([{ rule: 'type-safety', line: 2, column: 8 }]);
  });
});

test.each([
  ['import: moment', 'a.ts', "import a from 'moment'; import 'moment/locale/de'; export * from 'moment'", 3],
  ['import: moment', 'a.js', "require('moment'); await import('moment')", 2],
  ['import: moment', 'a.js', "// import a from 'moment'\nimport 'moment-timezone'; import './moment'; f('moment')", 0],
  ['import: fs', 'a.js', "import 'node:fs'", 1],
  ['import: ../legacy/old', 'src/a/b.ts', "import '../../legacy/old.js'", 1],
  ['import: imp', 'a.py', 'import os, imp as i\nfrom imp.a import b\nimport importlib\nfrom . import imp', 2],
  ['import: os.path', 'a.py', 'from os import (sep,\n  path)', 1],
  ['import: mock, languages: [python]', 'a.js', "import 'mock'", 0],
  ['import: io/ioutil', 'a.go', 'import (\n\t"io/ioutil"\n)', 1],
  ['import: console.log', 'a.ts', 'console.log(1)', 1],
  ['functionCall: "print("', 'a.py', 'print(1)\npprint(1)\na.print(1)\n"print(1)"', 1],
  ['functionCall: os.system', 'a.py', 'import os as o\nfrom os import system\no.system(a)\nsystem(a)', 2],
  ['functionCall: execSync', 'a.js', "const { execSync: run } = require('child_process'); run(a);\ncp.execSync(a)", 2],
  ['functionCall: "eval("', 'a.js', 'window.eval(a); model.eval(); evaluate()', 1],
  ['functionCall: React.Component', 'a.jsx', "import { Component } from 'react'; class A extends Component {}", 1],
  ['functionCall: componentWillMount', 'a.jsx', 'class A { componentWillMount() {} }', 1],
  ["pattern: '^\\s*var\\s', files: src/**", 'src/a.js', '\n\nvar a;\n  var b;', 2],
  ["pattern: 'var', exclude: [a.js]", 'src/a.js', 'var a;', 0],
  ['pattern: javax.persistence', 'README.md', 'javax.persistence', 0],
])('deprecated { %s } in %s %#', (entry, file, text, count) => {
  expect(rulesIn({ [file]: text }, `deprecatedPatterns: [{ id: old, ${entry} }]`)).toEqual(Array(count).fill('old'));
});

test.each([
  ['forbidden_pattern, pattern: "(?i)todo"', 'a.md', 'TODO\nfine\ntodo todo', 2],
  ['export_exists, kind: default', 'a.ts', 'export default class A {}', 0],
  ['export_exists, kind: default', 'a.ts', '// export default\nexport class A {}', 1],
  ['export_exists, pattern: handler', 'a.js', 'module.exports = { handler }', 0],
  ['export_exists, pattern: handler', 'a.ts', 'export const handlers = []; const handler = 1', 1],
  ['export_exists, pattern: "Service$", kind: class', 'a.py', 'class CartService: pass', 0],
  ['export_exists, pattern: "export default"', 'a.ts', 'export default 1', 0],
  ['export_exists', 'a.ts', 'const a = 1', 1],
])('own rule { %s } in %s %#', (assertion, file, text, count) => {
  const yaml = `rules: [{ id: R1, files: "a.*", assertions: [{ type: ${assertion} }] }]`;
  expect(rulesIn({ [file]: text }, yaml)).toEqual(Array(count).fill('R1'));
});

test.each([
  ['src/UserCart.ts', '', ['user-cart']],
  ['app/[id].tsx', 'export function Page() { return <a/> }\nexport function GET() {}', []],
  ['a.ts', 'function get_HTTPCode() {} class my_cart { Do_it() {} }', ['getHttpCode', 'MyCart', 'doIt']],
  ['a.ts', 'const maxTries = 3; const cache = new Map(); const User = z.object(); let my_var', ['MAX_TRIES', 'myVar']],
  ['a.ts', "const { user_id } = row; const child_process = require('child_process'); let _kept, $el", []],
  ['a.js', 'function Cart() { const Item = load(); let Count = 0 }\nCart.prototype.a = 1', ['count']],
  ['my_module.py', 'class A:\n  def __init__(self): pass', []],
])('naming in %s %#', (file, text, renames) => {
  const styles = 'fileNaming: kebab-case, functionNaming: camelCase, classNaming: PascalCase';
  const yaml = `Detectors: { namingConvention: { ${styles}, variableNaming: camelCase, constantNaming: UPPER_SNAKE_CASE } }`;
  expect(detect({ [file]: text }, yaml).map(({ fix }) => fix)).toEqual(renames.map((name) => `Rename it to ${name}.`));
});

test('self is the global object in JavaScript, and an instance in Python', () => {
  const files = { 'a.js': 'self.fetch(a)', 'a.py': 'self.fetch(a)' };
  expect(detect(files, 'deprecatedPatterns: [{ functionCall: fetch }]')).toMatchObject([{ file: 'a.js' }]);
});

test('a match over several lines is quoted on one', () => {
  const [{ message }] = detect({ 'a.js': 'f(\n  g)' }, "deprecatedPatterns: [{ pattern: 'f[^g]*g' }]");
  expect(message).toBe('f( g is deprecated here.');
});
