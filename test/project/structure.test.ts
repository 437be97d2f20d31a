import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { preProcessFile } from 'typescript';
import { expect, test } from 'vitest';
import { jsonSchemas } from '../../src/lsp/settings/json-schemas';
import { ROOT, read } from '../support/scratch';

/** A folder may import only from those after it. */
const ORDER =
  'bundles resident cli lsp orders setup ready events flow guard hosts walls checks definitions state rules effects git policy findings support'.split(
    ' ',
  );
/** Plain data that imports nothing, so any folder may read it. */
const TABLE = 'src/hosts/table';
const DO_NO_IO = /^src\/(rules|effects|policy)\//;

function codeIn(...folders) {
  return folders.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { withFileTypes: true }).flatMap((entry) => {
      const path = `${folder}/${entry.name}`;
      if (entry.isDirectory()) return entry.name === 'node_modules' ? [] : codeIn(path);
      return /\.(ts|[cm]js)$/.test(path) ? path : [];
    }),
  );
}

const sources = codeIn('src');

/** Of every form: static, of types alone, dynamic, and by require. */
const imports = sources.flatMap((file) => {
  const text = read(ROOT, file);
  return preProcessFile(text, true, true).importedFiles.map(({ fileName: target, pos }) => {
    const statement = text.slice(text.lastIndexOf(';', pos) + 1, pos);
    return {
      ...{ file, statement, isType: /^(import|export) type /m.test(statement) },
      target: target.startsWith('.') ? join(dirname(file), target) : target,
    };
  });
});
const inner = imports.filter(({ target }) => target.startsWith('src/'));

test('imports point one way', () => {
  const rank = (path) => (path.startsWith(TABLE) ? ORDER.length : ORDER.indexOf(path.split('/')[1]));
  expect(sources.filter((file) => rank(file) === -1)).toEqual([]);
  expect(inner.length).toBeGreaterThan(1000);
  expect(inner.filter(({ file, target }) => rank(target) < rank(file))).toEqual([]);
});

test('what is loaded from a bundle is imported as a type too, so that its edge is among those', () => {
  const loads = sources
    .filter((file) => !/^src\/(bundles\/|support\/package)/.test(file))
    .flatMap((file) => [...read(ROOT, file).matchAll(/loadBundle[<(].*/g)].map(([call]) => ({ file, call })));
  const isSeen = ({ file, call }) => {
    const [, type, bundle] = /^loadBundle<typeof (\w+)>\('([\w-]+)'\)/.exec(call) ?? [];
    const wanted = inner.find((one) => one.file === file && one.statement.includes(`* as ${type} from`));
    return inner.some((one) => one.file === `src/bundles/${bundle}.ts` && one.target === wanted?.target);
  };
  expect(loads.length).toBeGreaterThan(10);
  expect(loads.filter((one) => !isSeen(one))).toEqual([]);
});

test('no import, even of a type, leads back to its own file', () => {
  const targets = new Map(sources.map((file) => [file, []]));
  for (const { file, target } of inner) targets.get(file).push(`${target}.ts`);
  const [visited, cycles] = [new Set(), []];
  const visit = (file, path) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    if (visited.has(file)) return;
    visited.add(file);
    for (const next of targets.get(file) ?? []) visit(next, [...path, file]);
  };
  for (const file of sources) visit(file, []);
  expect(cycles).toEqual([]);
});

test('rules, effects and the policy reach the machine only through what they are handed', () => {
  const doesIo = ({ target, statement }) =>
    /^node:(fs|child_process|os)|^src\/(git|state|support\/files)/.test(target) || statement.includes('realDisk');
  expect(imports.filter((one) => DO_NO_IO.test(one.file) && !one.isType && doesIo(one))).toEqual([]);
});

test('whatever the source exports is named somewhere else', () => {
  const words = codeIn('src', 'editor/src', 'hooks', 'bin', 'scripts', 'bench', 'test').flatMap((file) => [
    ...new Set(read(ROOT, file).match(/\w+/g)),
  ]);
  const inFiles = new Map();
  for (const word of words) inFiles.set(word, (inFiles.get(word) ?? 0) + 1);
  const exported = sources.flatMap((file) =>
    [...read(ROOT, file).matchAll(/^export (?:async )?\w+\*? (\w+)/gm)].map(([, name]) => ({ file, name })),
  );
  expect(exported.length).toBeGreaterThan(1000);
  expect(exported.filter(({ name }) => inFiles.get(name) < 2)).toEqual([]);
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
