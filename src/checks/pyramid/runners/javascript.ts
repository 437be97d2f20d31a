// Where a JavaScript project's runner looks for tests.

import { posix } from 'node:path';
import type * as Globs from '../../../support/glob-libraries';
import { loadBundle } from '../../../support/package';
import { escapeRegExp } from '../../../support/text';
import { foldersAbove, foldersOf } from '../../code/kinds';
import { pathOf } from '../places';
import type { TestIndex } from '../test-index';

/** Relative to the package. An empty list does not restrict. */
interface Search {
  folders: string[];
  globs: string[];
  expressions?: string[];
}

const STRING = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;
const EXTENSIONS = ['js', 'ts', 'cjs', 'mjs', 'mts', 'json', 'jsonc', 'yml', 'yaml'];
const FORMS = ['*.test', '*.spec', '*'];
const NODE_TESTS = ['**/*[._-]test.?([cm])[jt]s', '**/test/**/*.?([cm])[jt]s'];
const JEST_TESTS = /(?:__tests__\/.*|\.(?:test|spec))\.[jt]sx?$/.source;

/** Those of `places`, and of the runner's own, in which it would find the test. */
export function javascriptPlaces(source: string, places: string[], index: TestIndex): string[] {
  const above = foldersAbove(source);
  const holding = (name: string) => above.filter((folder) => index.exists(posix.join(folder, name)));
  // A component's extension does not say which language its test is in.
  const isPlain = /\.(?:vue|svelte|astro)$/.test(source) && holding('tsconfig.json').length === 0;
  const inLanguage = (paths: string[]) => (isPlain ? paths.map((path) => path.replace(/\.ts$/, '.js')) : paths);
  // A package that names no runner is tested by that of its workspace.
  const { home, search } =
    holding('package.json')
      .map((home) => ({ home, search: searchIn(home, index) }))
      .find(({ search }) => search) ?? {};
  if (!home || !search) return inLanguage(places);
  const roots = [...search.folders, ...search.globs.map((glob) => startOf(glob, posix.relative(home, source)))];
  const folders = roots.flatMap((root) => [posix.join(home, root), posix.join(home, root, '__tests__')]);
  const own = folders.flatMap((folder) => FORMS.map((form) => pathOf(source, { folder, form })));
  const candidates = inLanguage([...places, ...own]);
  // The runner may take fewer extensions than the sources have.
  const endings = [...(holding('tsconfig.json').length > 0 ? ['.ts'] : []), '.js', '.mjs'];
  const respelt = endings.flatMap((ending) => candidates.map((path) => path.replace(/\.\w+$/, ending)));
  const finds = finderOf(search);
  return [...candidates, ...respelt].filter((path) => finds(posix.relative(home, path)));
}

/** The folder in which a glob starts. A `*` that stands for a package is that of `source`. */
function startOf(glob: string, source: string): string {
  const own = foldersOf(source);
  const filled = glob.split('/').map((part, at, parts) => (part === '*' && at < parts.length - 1 && own[at]) || part);
  return filled.join('/').replace(/\/?[^/]*[*?{([].*/, '');
}

/** Settings are read as text, since a config file is a program. What is computed there goes unseen. */
function searchIn(home: string, index: TestIndex): Search | undefined {
  const read = (name: string) => (index.exists(posix.join(home, name)) ? index.open(posix.join(home, name)).text : '');
  const config = (stem: string) => EXTENSIONS.map((extension) => read(`${stem}.${extension}`)).join('');
  const manifest = read('package.json');
  const script = testScript(manifest);
  const has = (name: string) => new RegExp(`"${name}"\\s*:`).test(manifest);
  const byNode = /\b(?:node|tsx)\b[^&|;]*? --test\s(.*?)(?:[&|;]|$)/.exec(`${script} `)?.[1];
  if (byNode !== undefined) return ofPaths(pathsIn(byNode), '**/*.test.?([cm])[jt]s', NODE_TESTS);
  if (has('vitest')) {
    const globs = listed('include', config('vitest.config') || config('vite.config'));
    return { folders: [], globs: globs.filter((glob) => /test|spec/.test(glob)) };
  }
  if (/\b(?:react-scripts|craco|ng) test\b/.test(script)) return { folders: ['src'], globs: [] };
  if (has('(?:ts-)?jest')) return ofJest(config('jest.config') || manifest);
  if (has('mocha')) return ofMocha(script, config('.mocharc') || manifest);
  if (has('jasmine')) return ofJasmine(config('spec/support/jasmine'));
  const paths = pathsIn(/\b(?:ava|tape?)\s([^&|;]*)/.exec(script)?.[1] ?? '');
  if (has('ava'))
    return ofPaths(paths, '**/*', listed('files', config('ava.config') || (manifest.split(/"ava"\s*:\s*\{/)[1] ?? '')));
  return has('tape?') ? ofPaths(paths, '**/*', []) : undefined;
}

/** The scripts that run the unit tests, and those that they call by name. */
function testScript(manifest: string): string {
  const bodyOf = (name: string) =>
    new RegExp(`"${escapeRegExp(name)}"\\s*:\\s*"((?:[^"\\\\]|\\\\.)*)"`).exec(manifest)?.[1] ?? [];
  const own = ['test:unit', 'test'].flatMap(bodyOf).join('; ');
  const called = [...own.matchAll(/\b(?:npm run|pnpm(?: run)?|yarn(?: run)?) ([\w:-]+)/g)];
  return [own, ...called.flatMap(([, name = '']) => bodyOf(name))].join('; ');
}

/** The files, folders and globs among a runner's arguments. */
function pathsIn(words: string): string[] {
  return words
    .replace(/[\\"']|(?:^|\s)(?:-r|--(?:require|import|loader|file|config|env-file|test-reporter[\w-]*))[ =]\S+/g, '')
    .split(/\s+/)
    .filter((word) => /^[^-].*[/*]|^\*|^(?:tests?|spec|src|lib)$/.test(word));
}

/** `inFolder` is what the runner takes from a folder, and `usual` what it takes when it is given no path. */
function ofPaths(paths: string[], inFolder: string, usual: string[]): Search {
  const globs = paths.map((path) => posix.join(path, /\*|\.\w+$/.test(path) ? '' : inFolder));
  return { folders: [], globs: globs.length > 0 ? globs : usual };
}

function ofJasmine(settings: string): Search {
  const [folder = 'spec'] = listed('spec_dir', settings);
  const names = listed('spec_files', settings);
  return {
    folders: [],
    globs: (names.length > 0 ? names : ['**/*[sS]pec.?(m)js']).map((name) => posix.join(folder, name)),
  };
}

function ofJest(settings: string): Search {
  if (/\bprojects["']?\s*:/.test(settings)) return { folders: [], globs: [] };
  const [top = '.'] = listed('rootDir', settings);
  const placed = (path: string) => posix.join(top, path.replace('<rootDir>', '.'));
  const roots = listed('roots', settings).map(placed);
  const [globs, expressions] = [listed('testMatch', settings).map(placed), listed('testRegex', settings)];
  return {
    folders: (roots.length > 0 ? roots : [top]).filter((folder) => !/^\.\/?$/.test(folder)),
    globs,
    expressions: globs.length + expressions.length > 0 ? expressions : [JEST_TESTS],
  };
}

/** Unasked, Mocha reads the top of test/ and no deeper. */
function ofMocha(script: string, settings: string): Search {
  const words = /\bmocha\b([^&|;]*)/.exec(script)?.[1] ?? '';
  const depth = /--recursive|recursive["']?\s*:\s*true/.test(`${words} ${settings}`) ? '**/*' : '*';
  return ofPaths([...listed('spec', settings), ...pathsIn(words)], depth, [`test/${depth}`]);
}

/** The strings that `key` is set to, in JSON, JavaScript or one line of YAML. */
function listed(key: string, settings: string): string[] {
  const value = `\\[(?:${STRING.source}|[\\s,])*\\]|${STRING.source}|[\\w./*-]+$`;
  const settled = [...settings.matchAll(new RegExp(`^(?!\\s*//).*?\\b${key}["']?\\s*:\\s*(${value})`, 'gm'))];
  return settled
    .flatMap(([, written = '']) => written.match(STRING)?.map((text) => text.slice(1, -1)) ?? written)
    .map((text) => text.replaceAll('\\\\', '\\').replace(/^\.\//, ''))
    .filter((text) => !/^[![]/.test(text));
}

function finderOf({ folders, globs, expressions = [] }: Search): (path: string) => boolean {
  const { makeRe } = loadBundle<typeof Globs>('globs');
  try {
    const names = [...globs.map((glob) => makeRe(glob)), ...expressions.map((source) => new RegExp(source))];
    const isInside = (path: string) => folders.some((folder) => path.startsWith(posix.join(folder, '/')));
    // Jest holds its expressions against the absolute path.
    const isNamed = (path: string) => names.some((name) => name.test(path) || name.test(`/${path}`));
    return (path) => (folders.length === 0 || isInside(path)) && (names.length === 0 || isNamed(path));
  } catch {
    return () => false;
  }
}
