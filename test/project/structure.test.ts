import { execFileSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { jsonSchemas } from '../../src/lsp/settings/json-schemas';
import { ROOT, read } from '../support/scratch';

/** A folder may import only from those after it. */
const ORDER =
  'bundles resident cli lsp orders setup events flow guard hosts walls checks definitions state rules effects git policy findings support'.split(
    ' ',
  );
/** Plain data that imports nothing, so any folder may read it. */
const TABLE = 'src/hosts/table';
const DO_NO_IO = /^src\/(rules|effects|policy)\//;

const sources = execFileSync('find', ['src', '-name', '*.ts'], { cwd: ROOT, encoding: 'utf8' }).trim().split('\n');

const imports = sources.flatMap((file) =>
  [...read(ROOT, file).matchAll(/^(?:import|export) (type )?[^;]*?from '([^']+)';/gm)].map(
    ([statement, isType, target]) => ({
      ...{ file, statement, isType },
      target: target.startsWith('.') ? join(dirname(file), target) : target,
    }),
  ),
);

test('imports point one way', () => {
  const rank = (path) => ORDER.indexOf(path.split('/')[1]);
  expect(sources.filter((file) => rank(file) === -1)).toEqual([]);
  // The type of a bundle is how loadBundle knows what it returns; it loads nothing.
  const inner = imports.filter(
    ({ target, isType }) =>
      target.startsWith('src/') && !(isType && target.startsWith('src/bundles/')) && target !== TABLE,
  );
  expect(imports.filter(({ file }) => file === `${TABLE}.ts`)).toEqual([]);
  expect(inner.length).toBeGreaterThan(1000);
  expect(inner.filter(({ file, target }) => rank(target) < rank(file))).toEqual([]);
});

test('rules, effects and the policy reach the machine only through what they are handed', () => {
  const doesIo = ({ target, statement }) =>
    /^node:(fs|child_process|os)|^src\/(git|state|support\/files)/.test(target) || statement.includes('realDisk');
  expect(imports.filter((one) => DO_NO_IO.test(one.file) && !one.isType && doesIo(one))).toEqual([]);
});

test('the bundles of every call hold no heavy library', () => {
  for (const name of ['hook', 'shell'])
    expect(read(ROOT, `dist/${name}.cjs`)).not.toMatch(/ZodMini|YAMLException|ExecaError|onCompromised/);
  expect(read(ROOT, 'dist/cli.cjs')).toMatch(/ZodMini/);
});

test('schemas/ is what npm run schemas would write', () => {
  for (const [name, schema] of Object.entries(jsonSchemas()))
    expect(JSON.parse(read(ROOT, 'schemas', name))).toEqual(schema);
});

test('the package installs no library, and carries the notices of those in its bundles', () => {
  expect(JSON.parse(read(ROOT, 'package.json')).dependencies).toBeUndefined();
  for (const name of ['zod', 'micromatch', 'execa', 'proper-lockfile', '@babel/parser'])
    expect(read(ROOT, 'dist/THIRD-PARTY-NOTICES.txt')).toMatch(new RegExp(`^==== ${name} .*\\n\\n[^=]*Copyright`, 'm'));
});

test('the plugin and the package have one version', () => {
  const [plugin, npm] = ['.claude-plugin/plugin.json', 'package.json'].map((file) => JSON.parse(read(ROOT, file)));
  expect(plugin.version).toBe(npm.version);
});
