import fc from 'fast-check';
import { expect, test } from 'vitest';
import { zonesOverlap } from '../../src/policy/overlap';
import { normalizeGlob, Zone } from '../../src/policy/zone';

const zone = (text) => text.split(' ').map(normalizeGlob);

test.each([
  ['src/cart/**', 'src/cartography/**', false],
  ['src/cart', 'src/cartography', false],
  ['src/**/*.ts', 'src/**/*.css', false],
  ['src/** !src/auth/**', 'src/auth/**', false],
  ['src/** !src/auth', 'src/auth/login.ts', false],
  ['src/** !**/*.test.*', '**/*.test.*', false],
  ['src/*.ts', 'src/cart/**', false],
  ['src/{a,b}/**', 'src/{c,d}/**', false],
  ['src/a?.ts', 'src/a.ts', false],
  ['app/[id]/**', 'app/i/**', false],
  ['packages/*/src', 'packages/*/test', false],
  ['src/** !src/a/** !src/b/**', 'src/{a,b}/*.ts', false],
  ['src/Cart/**', 'src/cart/**', false],
  ['src/cart', 'src/cart/total.ts', true],
  ['src/**', 'src/cart/**', true],
  ['src/**/*.ts', 'src/cart/**', true],
  ['src/a*', 'src/*b', true],
  ['**/test/**', 'src/**/*.ts', true],
  ['src/** !src/auth/*.ts', 'src/auth/**', true],
  ['src/{a,b}/**', 'src/{b,c}/**', true],
  ['app/(shop)/[id]/**', 'app/*/*/page.tsx', true],
  ['*.*', 'a.', true],
  ['** !*/**/**', 'a', true],
  ['**', '.github/workflows/ci.yml', true],
  ['docs/** src/a.ts', 'test/** src/*.ts', true],
])('%s against %s: %s', (a, b, expected) => {
  expect(zonesOverlap(zone(a), zone(b))).toBe(expected);
  expect(zonesOverlap(zone(b), zone(a))).toBe(expected);
});

test('names that differ in case are one where the file system takes them so', () => {
  expect(zonesOverlap(['src/Cart/**'], ['src/cart/a.ts'], true)).toBe(true);
});

test('zones too intricate to settle count as overlapping', () => {
  const tail = '?'.repeat(20);
  expect(zonesOverlap([`*a${tail}`, `!*a${tail}`], ['*'])).toBe(true);
});

const PIECES = ['a', 'b', '.', '*', '*', '?', '{a,b}', '{a/b,}', '[a]', '(b)', '**'];
const name = fc.oneof(
  fc.constantFrom('**', '*', 'a', 'b'),
  fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 3 }).map((pieces) => pieces.join('')),
);
const glob = fc.array(name, { minLength: 1, maxLength: 3 }).map((names) => normalizeGlob(names.join('/')));
const zones = fc
  .tuple(fc.array(glob, { minLength: 1, maxLength: 2 }), fc.array(glob, { maxLength: 2 }))
  .map(([added, cut]) => [...added, ...cut.map((one) => `!${one}`)]);

const NAMES = ['a', 'b', 'c', 'ab', 'ba', 'a.', '.a', 'a.b', 'a..', '...', '[a]', '(b)'];
const deeper = (paths) => paths.flatMap((path) => NAMES.map((last) => `${path}/${last}`));
const PATHS = [...NAMES, ...deeper(NAMES), ...deeper(deeper(NAMES.slice(0, 2)))];

test('never misses a path that both zones match', () => {
  let apart = 0;
  const property = fc.property(zones, zones, (a, b) => {
    if (zonesOverlap(a, b)) return;
    apart++;
    const [one, other] = [new Zone(a), new Zone(b)];
    expect(PATHS.find((path) => one.has(path) && other.has(path))).toBeUndefined();
  });
  fc.assert(property, { seed: 4, numRuns: 1000 });
  expect(apart).toBeGreaterThan(250);
});

test('reads each glob as a zone does, added or subtracted', () => {
  const property = fc.property(glob, (one) => {
    const zone = new Zone([one]);
    const misses = (path) => !zonesOverlap(zone.has(path) ? [one] : ['**', `!${one}`], [path, `!${path}/?*/**`]);
    expect(PATHS.find(misses)).toBeUndefined();
  });
  fc.assert(property, { seed: 4, numRuns: 150 });
});
