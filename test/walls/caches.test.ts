import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { makeCaches, packageCaches } from '../../src/walls/caches';
import { put, scratchFolder, scratchRepo } from '../support/scratch';

test("a project in any folder gets its caches made, and no other tool's", () => {
  const { root } = scratchRepo({ 'services/pay/Cargo.toml': '' });
  const home = scratchFolder();
  makeCaches(root, {}, home);
  expect([readdirSync(home), readdirSync(`${home}/.cargo`)]).toEqual([
    ['.cache', '.cargo', '.npm'],
    ['git', 'registry'],
  ]);
});

test('caches are found where a variable or .npmrc has put them, and programs are not among them', () => {
  const home = scratchFolder();
  put(home, { '.npmrc': 'cache = ~/packs\n', 'rust/registry/x': '', 'rust/bin/cargo': '' });
  const caches = packageCaches([], { CARGO_HOME: `${home}/rust`, GOMODCACHE: `${home}/mods`, GOCACHE: 'off' }, home);
  expect(caches.map((path) => path.replace(home, '~'))).toEqual([
    '~/mods',
    '~/packs',
    '~/.cache/.',
    '~/.npm',
    '~/rust/registry',
  ]);
});
