import { load } from 'js-yaml';
import { expect, it } from 'vitest';
import { parseRulebook } from '../../src/checks/rulebook/parse';
import { starterRulebook } from '../../src/setup/starter-rulebook';
import { rulesIn } from '../checks/support';
import { folderWith, PROJECTS } from '../ready/projects';
import { put, scratchRepo } from '../support/scratch';

const emptyFiles = (paths) => Object.fromEntries(paths.map((path) => [path, '']));
const SAMPLES = Object.entries(PROJECTS).map(([id, { code, test }]) => [id, { ...code, [test[0]]: test[1] }]);

it.each([...SAMPLES, ['an empty folder', {}], ['odd names', emptyFiles(['my "[app]" #1/a.py'])]])(
  'for %s is short, loads with no notice, and blocks only on size',
  (_, files) => {
    const text = starterRulebook(folderWith(files));
    expect(text.split('\n').length).toBeLessThan(40);
    for (const variant of [text, text.replace(/# (layers:| {2}- )/g, '$1')]) {
      const { notices, faults, gates } = parseRulebook(variant, 'docs/mault.yaml');
      expect([notices, faults, gates]).toEqual([[], [], { test: 'off', size: 'block', hardCoded: 'off' }]);
    }
  },
);

it.each([
  [['package.json', 'src/a.ts', 'src/b.tsx', 'scripts/c.js', 'test/a.ts'], ['src/**/*.{ts,tsx}'], 'test/**'],
  [['package.json', 'packages/a/src/a.js', 'packages/b/src/b.js'], ['packages/*/src/**/*.js'], '**/*.{test,spec}.*'],
  [['setup.py', 'shop/cart.py', 'tests/unit/test_cart.py'], ['shop/**/*.py'], 'tests/**'],
  [['go.mod', 'main.go', 'internal/a/a.go'], ['**/*.go'], '**/*_test.go'],
  [['web/package.json', 'web/src/a.js', 'api/go.mod', 'api/a.go'], ['web/src/**/*.js', 'api/**/*.go'], '**/*_test.go'],
])('follows the layout of %j', (paths, sourcePatterns, testPattern) => {
  const { testPyramid } = load(starterRulebook(folderWith(emptyFiles(paths))));
  expect(testPyramid.sourcePatterns).toEqual(sourcePatterns);
  expect(testPyramid.testPatterns).toContain(testPattern);
});

it('warns of untested source once its pyramid is enabled, and passes', async () => {
  const source = 'def total(n):\n    return n * 3\n';
  const { root, mault } = scratchRepo({ 'shop/cart.py': source, 'shop/tax.py': source, 'tests/test_cart.py': source });
  put(root, { 'docs/mault.yaml': starterRulebook(root).replace('enabled: auto', 'enabled: true') });
  const { code, stdout, stderr } = await mault(['check', '--json']);
  expect([code, stderr]).toEqual([0, '']);
  expect(JSON.parse(stdout).findings).toMatchObject([{ file: 'shop/tax.py', severity: 'warning' }]);
});

it.each([
  ['gentle', []],
  ['balanced', ['type-safety']],
  ['full', ['missing-test', 'type-safety']],
])('at level %s reports %j', (level, rules) => {
  const files = { '.gitignore': '', 'src/tax.ts': 'export const tax = (net: any) => net * 1.2 + 1;\n' };
  const text = starterRulebook(folderWith(files));
  expect(rulesIn(files, text.replace('level: gentle', `level: ${level}`))).toEqual(rules);
});
