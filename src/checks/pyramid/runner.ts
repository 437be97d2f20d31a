// Where a JavaScript project's runner looks for tests. A test anywhere else would never run, and so never fail.
import { posix } from 'node:path';
import type * as Globs from '../../support/glob-libraries';
import { loadBundle } from '../../support/package';
import { foldersOf } from '../code/kinds';
import { familyOf } from '../code/languages';
import { pathOf } from './places';
import type { TestIndex } from './test-index';

/** Relative to the package. An empty list does not restrict. */
interface Search {
  folders: string[];
  globs: string[];
  expressions?: string[];
}

const STRING = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;
const EXTENSIONS = ['js', 'ts', 'cjs', 'mjs', 'mts', 'json', 'jsonc', 'yml', 'yaml'];
const FORMS = ['*.test', '*.spec', '*'];

/** `places` and the runner's own, with those first in which it would find the test. */
export function runnableFirst(source: string, places: string[], index: TestIndex): string[] {
  const homes = foldersOf(source).map((_, at, names) => names.slice(0, names.length - at).join('/'));
  const home = [...homes, '.'].find((folder) => index.exists(posix.join(folder, 'package.json')));
  const search = familyOf(source) === 'javascript' && home && searchIn(home, index);
  if (!search) return places;
  const roots = [...search.folders, ...search.globs.map((glob) => glob.replace(/\/?[^/]*[*?{([].*/, ''))];
  const folders = roots.flatMap((root) => [posix.join(home, root), posix.join(home, root, '__tests__')]);
  const own = folders.flatMap((folder) => FORMS.map((form) => pathOf(source, { folder, form })));
  const finds = finderOf(search);
  return [...[...places, ...own].filter((path) => finds(posix.relative(home, path))), ...places];
}

/** Settings are read as text, since a config file is a program. What is computed there goes unseen. */
function searchIn(home: string, index: TestIndex): Search | undefined {
  const read = (name: string) => (index.exists(posix.join(home, name)) ? index.open(posix.join(home, name)).text : '');
  const config = (stem: string) => EXTENSIONS.map((extension) => read(`${stem}.${extension}`)).join('');
  const manifest = read('package.json');
  const script = /"test"\s*:\s*"((?:[^"\\]|\\.)*)"/.exec(manifest)?.[1] ?? '';
  if (/"vitest"\s*:/.test(manifest)) {
    const globs = listed('include', config('vitest.config') || config('vite.config'));
    return restricting({ folders: [], globs: globs.filter((glob) => /test|spec/.test(glob)) });
  }
  if (/\b(?:react-scripts|craco|ng) test\b/.test(script)) return { folders: ['src'], globs: [] };
  if (/"(?:ts-)?jest"\s*:/.test(manifest)) return ofJest(config('jest.config') || manifest);
  return /"mocha"\s*:/.test(manifest) ? ofMocha(script, config('.mocharc') || manifest) : undefined;
}

function ofJest(settings: string): Search | undefined {
  if (/\bprojects["']?\s*:/.test(settings)) return undefined;
  const [top = '.'] = listed('rootDir', settings);
  const placed = (path: string) => posix.join(top, path.replace('<rootDir>', '.'));
  const roots = listed('roots', settings).map(placed);
  return restricting({
    folders: (roots.length > 0 ? roots : [top]).filter((folder) => !/^\.\/?$/.test(folder)),
    globs: listed('testMatch', settings).map(placed),
    expressions: listed('testRegex', settings),
  });
}

/** Unasked, Mocha reads the top of test/ and no deeper. */
function ofMocha(script: string, settings: string): Search {
  const words = /\bmocha\b([^&|;]*)/.exec(script)?.[1] ?? '';
  const paths = words.replace(/[\\"']|\s(?:-r|--require|--file|--config)[ =]\S+/g, '').split(/\s+/);
  const specs = [...listed('spec', settings), ...paths.filter((word) => /^[^-].*[/*]|^(?:tests?|spec)$/.test(word))];
  const depth = /--recursive|recursive["']?\s*:\s*true/.test(`${words} ${settings}`) ? '**/*' : '*';
  const globs = (specs.length > 0 ? specs : ['test']).map((spec) =>
    posix.join(spec, /\*|\.\w+$/.test(spec) ? '' : depth),
  );
  return { folders: [], globs };
}

function restricting(search: Search): Search | undefined {
  return Object.values(search).flat().length > 0 ? search : undefined;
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
