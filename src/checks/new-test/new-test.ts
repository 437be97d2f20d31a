// The test that the gate asks for, as a file that fails until it is written.
import { mkdirSync, writeFileSync } from 'node:fs';
import { realDisk } from '../../support/disk';
import { childOf, parentOf } from '../../support/paths';
import { errorCode, messageOf, Problem } from '../../support/problem';
import { foldersOf, isTest } from '../code/kinds';
import { familyOf, languageOf } from '../code/languages';
import { lazyIndex } from '../gates/test-gate';
import { layerPaths } from '../pyramid/layers';
import { countsAsTest, layerOf } from '../pyramid/sources';
import type { TestIndex } from '../pyramid/test-index';
import { testToWrite } from '../pyramid/tests-of';
import type { Check } from '../run/examine';
import { contextOf, wordsOf } from './context';
import { frameworksOf } from './frameworks';
import { BROWSER_FRAMEWORKS, IN_BROWSER, JAVASCRIPT_FRAMEWORKS, USES_BROWSER } from './javascript';
import { type Framework, frameworkFor, type TestContext } from './template';

interface NewTest {
  /** Relative to the root, as `source` is. */
  file: string;
  layer?: string;
  framework: string;
  /** The test first, then any file without which its runner would not find it. */
  files: { path: string; text: string }[];
}

/** Writes nothing. `source` need not exist yet. Throws a Problem when there is no test to write. */
export function planTest(source: string, check: Check, mayWrite: (path: string) => boolean = () => true): NewTest {
  if (!languageOf(source))
    throw new Problem(`${source} is not program code`, 'Name the source file that needs a test.');
  if (isTest(source)) throw new Problem(`${source} is a test itself`, 'Name the source file that it is for.');
  const index = lazyIndex(check)();
  const place = begunTest(source, index, check) ?? testToWrite(source, index, mayWrite, check);
  if (!place || !mayWrite(place.path)) {
    const cure = 'Have the zone cover its tests, or give the rulebook a layer for it: mault guide test-pyramid';
    throw new Problem(`there is no place for a test of ${source} that counts and that you may write`, cure);
  }
  const context = contextOf(check.root, source, place, index);
  const framework = chooseFramework(context);
  if (!framework)
    throw new Problem(`there is no template for a test like ${place.path}`, `Write ${place.path} by hand.`);
  const test = { path: place.path, text: framework.write(wordsOf(context), context) };
  const markers = packageMarkers(place.path, framework, check.root).filter(mayWrite);
  const files = [test, ...markers.map((path) => ({ path, text: '' }))];
  return { file: place.path, layer: place.layer, framework: framework.name, files };
}

/** Replaces nothing but a blank file. */
export function writeTest(root: string, { files }: NewTest): void {
  for (const { path, text } of files) {
    const target = childOf(root, path);
    try {
      mkdirSync(parentOf(target), { recursive: true });
      writeFileSync(target, text, { flag: isBlank(root, path) ? 'w' : 'wx' });
    } catch (error) {
      throw new Problem(`${path} cannot be written: ${errorCode(error) ?? messageOf(error)}`, 'Write it by hand.');
    }
  }
}

/** A test that exists but is blank. One that holds anything is left to its author. */
function begunTest(source: string, index: TestIndex, check: Check): { path: string; layer?: string } | undefined {
  const layer = layerOf(source, check);
  const own = layer ? layerPaths(layer, source) : index.namedAfter(source).filter((test) => countsAsTest(test, check));
  const existing = own.filter(index.exists);
  const written = existing.find((path) => !isBlank(check.root, path));
  if (written) throw new Problem(`${source} has a test already: ${written}`, 'Add your case to it.');
  return existing[0] === undefined ? undefined : { path: existing[0], layer: layer?.name };
}

function isBlank(root: string, path: string): boolean {
  return realDisk.text(childOf(root, path))?.trim() === '';
}

function chooseFramework(context: TestContext): Framework | undefined {
  const { test, layer = '', neighbours } = context;
  if (familyOf(test) !== 'javascript') return frameworkFor(frameworksOf(languageOf(test) ?? '', test), context);
  if (IN_BROWSER.test(test) || IN_BROWSER.test(layer))
    return frameworkFor([...BROWSER_FRAMEWORKS, ...JAVASCRIPT_FRAMEWORKS], {
      ...context,
      neighbours: neighbours.filter(({ path }) => IN_BROWSER.test(path)),
    });
  const others = neighbours.filter(({ text }) => !USES_BROWSER.test(text));
  return frameworkFor(JAVASCRIPT_FRAMEWORKS, { ...context, neighbours: others });
}

/** A new folder is searched for tests only if it is a package, except by pytest outside any package. */
function packageMarkers(test: string, { name }: Framework, root: string): string[] {
  if (languageOf(test) !== 'python') return [];
  const folders = foldersOf(test).map((_, at, names) => names.slice(0, at + 1).join('/'));
  const firstNew = folders.findIndex((folder) => !realDisk.kind(childOf(root, folder)));
  const isInPackage = firstNew > 0 && realDisk.kind(childOf(root, `${folders[firstNew - 1]}/__init__.py`));
  return firstNew !== -1 && (isInPackage || name !== 'pytest')
    ? folders.slice(firstNew).map((folder) => `${folder}/__init__.py`)
    : [];
}
