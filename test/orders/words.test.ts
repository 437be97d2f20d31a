import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fromRoot } from '../../src/orders/typed-paths';
import { readWords } from '../../src/orders/words';
import { put, scratchFolder } from '../support/scratch';

test.each([
  [`a "b c" 'd e' it's src\\cart`, { paths: ['a', 'b c', 'd e', "it's", 'src\\cart'] }],
  ['“b c” —loc=5 --files 2 a', { paths: ['b c', 'a'], budget: { loc: 5, files: 2 } }],
  ['a --package @x/y z --loc 1 b', { paths: ['a', 'b'], packages: ['@x/y', 'z'] }],
])('the words %s', (text, words) => {
  expect(readWords(text, ['files', 'loc', 'package'], '')).toMatchObject(words);
});

const root = scratchFolder();
put(root, { 'apps/web/pages/home.ts': '', 'apps/web/src/a.ts': '', 'src/b.ts': '', 'docs/a.md': '' });
const read = (typed, prefer) => fromRoot([typed], { root, folder: join(root, 'apps/web'), prefer }).globs.join(' ');

test.each([
  ['pages/new.ts', 'root', 'apps/web/pages/new.ts'],
  ['!pages/**, docs', 'root', '!apps/web/pages/** docs'],
  ['docs/new.md', 'folder', 'docs/new.md'],
  ['src', 'root', 'src'],
  ['src', 'folder', 'apps/web/src'],
  ['./src', 'root', 'apps/web/src'],
  ['../api/*.{a,b}', 'root', 'apps/api/*.{a,b}'],
  ['.', 'root', 'apps/web'],
  ['/src', 'folder', '/src'],
  [`${root}/docs/**`, 'root', 'docs/**'],
])('%s typed in apps/web, preferring the %s, is %s', (typed, prefer, glob) => {
  expect(read(typed, prefer)).toBe(glob);
});

test.each(['../../../x', '~/x', scratchFolder()])('%s lies outside', (typed) => {
  expect(() => read(typed, 'root')).toThrow('lies outside');
});
