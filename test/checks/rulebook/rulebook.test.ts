import { expect, test } from 'vitest';
import { compileGlob } from '../../../src/checks/rulebook/compile';
import { activeDetectors } from '../../../src/checks/rulebook/levels';
import { Matcher } from '../../../src/checks/rulebook/matcher';
import { ROOT, read } from '../../support/scratch';
import { detect, rulebookOf, rulesIn } from '../support';

const LOOSE = `version: "1.0"
project: { name: shop }
conventions: { naming: [] }
detectors:
  UC06: { enabled: true, severity: high, patterns: "*.log" }
  UC07: { name: Something else, severity: high }
  deadEnds: { enabled: true }
  overcrowdedFolders:
    targets:
      - { path: a, maxFile: 1 }
      - { path: b, maxFile: 1 }
  fileProliferation: { threshold: many }
rules:
  no-only: { severity: warn, files: "*.js", assertions: [{ type: forbidden_pattern, pattern: '\\.only' }] }
  file_size: { max_lines: 200 }
governance:
  rules:
    - { id: G1, files: ["*.js"], assertions: [{ type: ast_skeleton }, { type: export_exists }] }
`;

test('a loose rulebook applies, with one notice for each key that is unused', () => {
  expect(rulebookOf(LOOSE).notices).toEqual([
    'docs/mault.yaml:2: project is not used: nothing reads this key',
    'docs/mault.yaml:3: conventions is not used: nothing reads this key',
    'docs/mault.yaml:6: detectors.UC07 is not used: it holds no setting of flatArchitecture',
    'docs/mault.yaml:7: detectors.deadEnds is not used: nothing reads this key',
    'docs/mault.yaml:10: detectors.overcrowdedFolders.targets[].maxFile is not used: did you mean maxFiles?',
    'docs/mault.yaml:12: detectors.fileProliferation.threshold is not used: it should be a number, 0 or more',
    'docs/mault.yaml:15: rules.file_size is not used: it has no assertions',
    'docs/mault.yaml:18: governance.rules[].assertions[] is not used: its type ast_skeleton is not forbidden_pattern or export_exists',
  ]);
  const found = detect({ 'a.log': '', 'a.js': 'it.only()' }, LOOSE).map(({ rule, severity }) => `${rule} ${severity}`);
  expect(found).toEqual(['G1 error', 'no-only warning', 'temp-file error']);
});

test.each(['', '# nothing\n', 'version: 1\nDetectors:\nrules:\ndeprecatedPatterns: []'])(
  '%j gives the defaults',
  (yaml) => {
    expect(rulebookOf(yaml)).toEqual(rulebookOf('version: 1'));
  },
);

test.each([
  ['a: 1\n\tb: [', /docs\/mault.yaml:2: not valid YAML/],
  ['- a', /docs\/mault.yaml:1: is not a map/],
])('%j is refused with its line', (yaml, message) => expect(() => rulebookOf(yaml)).toThrow(message));

test('a legacy code page earns a notice', () => {
  const text = Buffer.from('version: 1\n# café', 'latin1').toString();
  expect(rulebookOf(text).notices).toEqual([expect.stringMatching(/:2: .* save the file as UTF-8/)]);
});

test('the example in the manual loads whole', () => {
  const [, example] = /```yaml\n(.*?)```/s.exec(read(ROOT, 'docs/checks.md'));
  expect(rulebookOf(example)).toMatchObject({ notices: [], faults: [], gates: { test: 'block' } });
});

test('the levels run three, ten and fifteen detectors', () => {
  const counts = ['gentle', 'balanced', 'full'].map((level) => activeDetectors(rulebookOf(`level: ${level}`)).length);
  expect(counts).toEqual([3, 10, 15]);
});

test.each([
  ['', 'warn block warn'],
  ['level: gentle', 'off block off'],
  ['testPyramid: { sourcePatterns: src }', 'block block warn'],
  ['testPyramid: false\nmonolithDetection: { enabled: false }', 'off off warn'],
  ['gates: { test: block, size: false, hardCoded: off }', 'block off off'],
])('gates of %j', (yaml, modes) => expect(Object.values(rulebookOf(yaml).gates).join(' ')).toBe(modes));

test.each([
  ['*.tmp', 'a/.b/c.tmp', true],
  ['src/*.ts', 'src/a/b.ts', false],
  ['src/**/*.{ts,js}', 'src/a.js', true],
  ['src/legacy', 'src/legacy/a.ts', true],
  ['src/legacy/', 'src/legacy2/a.ts', false],
  ['.\\src\\**\\*.ts', 'src/a/b.ts', true],
  ['/a.ts', 'src/a.ts', false],
  ['**/[A-Z]*.ts', 'src/a.ts', false],
  ['app/(shop)/[id]/**', 'app/(shop)/[id]/page.tsx', true],
  ['**/*.@(ts|js)', 'a.js', true],
  ['!src/**', 'lib/a.ts', true],
])('glob %s on %s', (glob, path, expected) => {
  expect(new Matcher('', 1000).matches([compileGlob(glob, 1)], path)).toBe(expected);
});

test('an invalid pattern is named with its line, and its rule does not spread to other files', () => {
  const yaml =
    'deprecatedPatterns:\n  - { id: a, pattern: "(a" }\n  - { id: b, pattern: a, files: "src/{a" }\n  - { id: c, pattern: a }';
  expect(rulebookOf(yaml).faults).toMatchObject([
    { line: 2, message: expect.stringContaining('(a is not valid (Unterminated group)') },
    { line: 3, message: expect.stringContaining('src/{a is not valid') },
  ]);
  expect(rulesIn({ 'a.js': 'a' }, yaml)).toEqual(['c']);
});
