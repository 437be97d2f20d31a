import { stemOf } from '../code/kinds';
import { familyOf } from '../code/languages';
import { SourceFile } from '../code/source-file';
import { directoryReinforcement } from '../detectors/placement';
import type { Rules } from '../rulebook/matcher';
import { isComponent, testsComponents, worksOnPage } from './components';
import { layerPaths, looseFolder } from './layers';
import { customOf } from './names';
import { customaryPaths, habitualPaths, pathOf } from './places';
import { runnableFirst } from './runners/runnable';
import { countsAsTest, layerOf } from './sources';
import type { TestIndex } from './test-index';

/** The index is asked for only when the test is in none of the usual places. */
export function hasTest(
  file: SourceFile,
  index: () => TestIndex,
  exists: (path: string) => boolean,
  run: Rules,
): boolean {
  const { path } = file;
  const layer = layerOf(path, run);
  if (layer) {
    const [paths, folder] = [layerPaths(layer, path), looseFolder(layer)];
    if (paths.flatMap(spellings).some(exists)) return true;
    const names = paths.map(stemOf);
    return (
      folder !== undefined &&
      index()
        .namedAfter(path)
        .some((test) => test.startsWith(folder) && names.includes(stemOf(test)) && exists(test))
    );
  }
  if (file.language === 'rust' && file.outline?.inlineTests.length) return true;
  const serves = (test: string) => countsAsTest(test, run) && exists(test);
  const usual = [...customaryPaths(path), ...patternPaths(path, run)];
  if (usual.some(serves)) return true;
  return index().namedAfter(path).some(serves) || index().isImported(path);
}

/** For a source with no test of its own: whether it can do without. A layer prescribes one whatever else there is. */
export function isExcused(file: SourceFile, index: () => TestIndex, run: Rules, mayRead = () => true): boolean {
  if (layerOf(file.path, run)) return false;
  const { strict } = run.rulebook.detectors.testPyramid;
  const isOfPage = isComponent(file) || (!strict && worksOnPage(file));
  return (isOfPage && !testsComponents(index(), strict)) || (mayRead() && index().isReached(file.path));
}

/** Undefined when no place that would count is open to the writer. */
export function testToWrite(
  source: string,
  index: TestIndex,
  mayWrite: (path: string) => boolean,
  run: Rules,
): { path: string; layer?: string } | undefined {
  const isFree = (path: string) => !index.exists(path) && mayWrite(path);
  const layer = layerOf(source, run);
  if (layer) {
    const path = layerPaths(layer, source).find(isFree);
    return path === undefined ? undefined : { path, layer: layer.name };
  }
  const isInPlace = (path: string) => directoryReinforcement(SourceFile.of(path, ''), run).length === 0;
  const candidates = [
    ...habitualPaths(source, index),
    ...customaryPaths(source),
    ...patternPaths(source, run),
    ...expectedPaths(source, run),
  ];
  const path = runnableFirst(source, candidates, index).find(
    (one) => countsAsTest(one, run) && isInPlace(one) && isFree(one),
  );
  return path === undefined ? undefined : { path };
}

/** From the rulebook's `testPatterns`. */
function patternPaths(source: string, { rulebook }: Rules): string[] {
  const paths = rulebook.detectors.testPyramid.testPatterns.flatMap(({ text }) => {
    const test = text.includes('/') ? text.replace(/^\*\*\//, '{dir}/') : `{dir}/${text}`;
    return layerPaths({ name: '', source: [], test }, source);
  });
  return paths.filter(
    (path) => familyOf(path) === familyOf(source) && path !== source && path.includes(stemOf(source)),
  );
}

/** In the folders where the rulebook expects files with a test's name. */
function expectedPaths(source: string, { rulebook, matcher }: Rules): string[] {
  return rulebook.detectors.directoryReinforcement.rules.flatMap(({ files, folders }) =>
    folders
      .flatMap(({ text: folder }) => customOf(source).forms.map((form) => pathOf(source, { folder, form })))
      .filter((path) => !/[*?{]/.test(path) && matcher.matches(files, path)),
  );
}

/** A test in TypeScript serves a source in JavaScript, and the other way round. */
function spellings(test: string): string[] {
  if (familyOf(test) !== 'javascript') return [test];
  return [test, ...['ts', 'tsx', 'js', 'jsx', 'mjs'].map((extension) => test.replace(/\w+$/, extension))];
}
