import { expect, test } from 'vitest';
import { asGlob, asSentences } from '../../editor/src/text';
import { fromRoot } from '../../src/orders/typed-paths';
import { normalizeGlob, Zone } from '../../src/policy/zone';
import { ROOT } from '../support/scratch';

test.each(['**', 'src/*', '!a.ts', 'a,src', '{src,b}', 'src\\a.ts', 'src ', ' src', 'b\nsrc', 'app/[id]/(x) y.ts'])(
  'a file called %j is granted alone',
  (path) => {
    const { globs } = fromRoot([asGlob(path)], { root: ROOT, folder: ROOT, prefer: 'root' });
    const zone = new Zone(globs.map(normalizeGlob));
    expect([zone.has(path), zone.has('src/a.ts'), globs.length]).toEqual([true, false, 1]);
  },
);

test.each([
  ['mault: "../x" is not a zone\nGive a glob: src/**\n', '"../x" is not a zone. Give a glob: src/**'],
  ['mault: npm test failed:\n\n  1 of 3\nMend it.', 'npm test failed: 1 of 3. Mend it.'],
  ['No Node is here.', 'No Node is here.'],
])('a failure of several lines reads as sentences: %j', (printed, shown) => {
  expect(asSentences(printed)).toBe(shown);
});
