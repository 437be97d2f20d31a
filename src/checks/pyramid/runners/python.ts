// Where pytest, unittest and Django look for tests.
import { posix } from 'node:path';
import { nameOf } from '../../../support/paths';
import { folderOf, foldersAbove, TEST_FOLDER } from '../../code/kinds';
import { pathOf } from '../places';
import type { TestIndex } from '../test-index';

const SETTINGS = ['pytest.ini', 'pyproject.toml', 'tox.ini', 'setup.cfg', 'manage.py'];
const PYTEST_STYLE = /^(?:import pytest|from pytest|(?:async )?def test_)/m;
const MOST_SAMPLES = 20;

/** Those of `places`, and of the runner's own, in which it would find the test. */
export function pythonPlaces(source: string, places: string[], index: TestIndex): string[] {
  const settingsIn = (folder: string) => SETTINGS.map((name) => posix.join(folder, name)).filter(index.exists);
  const home = foldersAbove(source).find((folder) => settingsIn(folder).length > 0) ?? '.';
  const settings = settingsIn(home)
    .map((file) => index.open(file).text)
    .join('\n');
  const listed =
    /^testpaths *= *(\[[^\]]*|.*(?:\n[ \t]+\S.*)*)/m
      .exec(settings)?.[1]
      ?.replace(/#.*/g, '')
      .match(/[\w./*-]+/g) ?? [];
  const searched = listed.filter((path) => !/\*|\.\w+$/.test(path)).map((path) => posix.join(home, path, '.'));
  const tests = index.tests.filter((test) => test.endsWith('.py'));
  const isPackage = (folder: string) => index.exists(posix.join(folder, '__init__.py'));
  const isPytest =
    /pytest/.test(settings) || tests.slice(0, MOST_SAMPLES).some((test) => PYTEST_STYLE.test(index.open(test).text));
  const holdsTests = (folder: string) => tests.some((test) => test.startsWith(`${folder}/`));

  // Outside a package, pytest cannot load two tests of one name.
  const clashes = (path: string) =>
    !isPackage(folderOf(path)) && tests.some((test) => nameOf(test) === nameOf(path) && !isPackage(folderOf(test)));
  // unittest starts in the test folder, and goes deeper only through packages.
  const isTooDeep = (path: string) =>
    foldersAbove(folderOf(path)).some(
      (folder) => TEST_FOLDER.test(nameOf(folder)) && holdsTests(folder) && !isPackage(folder),
    );
  // A folder would hide the module of its name, such as a Django app's tests.py.
  const hidesModule = (path: string) => foldersAbove(path).some((folder) => index.exists(`${folder}.py`));
  const finds = (path: string) =>
    foldersAbove(path).some((folder) => (searched.length > 0 ? searched : [home]).includes(folder)) &&
    !hidesModule(path) &&
    (isPytest ? !clashes(path) : !isTooDeep(path) && nameOf(path).startsWith('test'));

  const own = [...searched, posix.join(home, holdsTests(posix.join(home, 'test')) ? 'test' : 'tests')];
  const inOwn = own.flatMap((folder) => ['test_*', '*_test'].map((form) => pathOf(source, { folder, form })));
  return [...places.slice(0, 1), ...inOwn, ...places].filter(finds);
}
