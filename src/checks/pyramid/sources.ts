import { hasGeneratedPath } from '../code/generated';
import { hasTestName, isAuxiliary, isConfig, isDeclaration, isTest, stemOf } from '../code/kinds';
import { familyOf, languageOf } from '../code/languages';
import type { Rules } from '../rulebook/matcher';
import type { Layer } from '../rulebook/model';
import { hasTestCustom } from './names';

export function layerOf(path: string, { rulebook, matcher }: Rules): Layer | undefined {
  // src/** may hold a Python file too, which a layer of TypeScript tests is not meant for.
  const suits = (test: string) => (familyOf(test) ?? familyOf(path)) === familyOf(path);
  return rulebook.detectors.testPyramid.layers.find(({ source, test }) => suits(test) && matcher.matches(source, path));
}

/** Whether a file at `path` could count as the test of a source file. */
export function countsAsTest(path: string, { rulebook, matcher }: Rules): boolean {
  const { testPatterns } = rulebook.detectors.testPyramid;
  if (testPatterns.length > 0) return matcher.matches(testPatterns, path);
  const isSupport = !hasTestName(path) && /(?:^|\/)_*(?:mocks|fixtures|support|helpers|testdata)_*\//.test(path);
  return languageOf(path) !== undefined && isTest(path) && !isSupport;
}

/** Whether the pyramid covers this path. Cheap: it reads nothing. */
export function isCoveredSource(path: string, run: Rules): boolean {
  const { sourcePatterns, exclude } = run.rulebook.detectors.testPyramid;
  if (!languageOf(path) || isTest(path) || isConfig(path) || isDeclaration(path) || hasGeneratedPath(path))
    return false;
  if (countsAsTest(path, run) || run.matcher.matches(exclude, path) || run.matcher.matches(run.rulebook.exclude, path))
    return false;
  const globs = layerOf(path, run)?.source ?? sourcePatterns;
  if (globs.length === 0) return hasTestCustom(familyOf(path)) && !isScript(path) && !/\.(?:h|hh|hpp|hxx)$/.test(path);
  // A script or a migration is covered only by a pattern that names its folder.
  const wanted = globs.filter(({ text, negated }) => negated || !isScript(path) || isScript(text.replace(/\/?$/, '/')));
  return (
    wanted.some(({ negated }) => !negated) === globs.some(({ negated }) => !negated) &&
    run.matcher.matches(wanted, path)
  );
}

/** For a new file whose content is not known yet. */
export function isNamedAsInert(path: string): boolean {
  return (
    /(?:^|[._-])(?:types?|interfaces?)$|^(?:__init__|index)$/i.test(stemOf(path)) || /(?:^|\/)@?types\//.test(path)
  );
}

function isScript(path: string): boolean {
  return isAuxiliary(path) || path.startsWith('bin/');
}
