import { hasGeneratedPath } from '../code/generated';
import { hasTestName, isAuxiliary, isConfig, isDeclaration, isTest, stemOf } from '../code/kinds';
import { familyOf, languageOf } from '../code/languages';
import type { SourceFile } from '../code/source-file';
import type { Run } from '../detectors/detector';
import type { Layer } from '../rulebook/model';
import { hasTestCustom } from './names';

export function layerOf(path: string, { rulebook, matcher }: Run): Layer | undefined {
  // src/** may hold a Python file too, which a layer of TypeScript tests is not meant for.
  const suits = (test: string) => (familyOf(test) ?? familyOf(path)) === familyOf(path);
  return rulebook.detectors.testPyramid.layers.find(({ source, test }) => suits(test) && matcher.matches(source, path));
}

/** Whether a file at `path` could count as the test of a source file. */
export function countsAsTest(path: string, { rulebook, matcher }: Run): boolean {
  const { testPatterns } = rulebook.detectors.testPyramid;
  if (testPatterns.length > 0) return matcher.matches(testPatterns, path);
  const isSupport = !hasTestName(path) && /(?:^|\/)_*(?:mocks|fixtures|support|helpers|testdata)_*\//.test(path);
  return languageOf(path) !== undefined && isTest(path) && !isSupport;
}

/** Whether the pyramid covers this path. Cheap: it reads nothing. */
export function isCoveredSource(path: string, run: Run): boolean {
  const { sourcePatterns, exclude } = run.rulebook.detectors.testPyramid;
  if (!languageOf(path) || isTest(path) || isConfig(path) || isDeclaration(path) || hasGeneratedPath(path))
    return false;
  if (countsAsTest(path, run) || run.matcher.matches(exclude, path) || run.matcher.matches(run.rulebook.exclude, path))
    return false;
  const globs = layerOf(path, run)?.source ?? sourcePatterns;
  if (globs.length === 0)
    return hasTestCustom(familyOf(path)) && !isAuxiliary(path) && !/\.(?:h|hh|hpp|hxx)$/.test(path);
  // A script or a migration is covered only by a pattern that names its folder.
  const wanted = globs.filter(
    ({ text, negated }) => negated || !isAuxiliary(path) || isAuxiliary(text.replace(/\/?$/, '/')),
  );
  return (
    wanted.some(({ negated }) => !negated) === globs.some(({ negated }) => !negated) &&
    run.matcher.matches(wanted, path)
  );
}

/** False for what is generated, empty, or only types and re-exports. May load a parser. */
export function hasBehaviour(file: SourceFile): boolean {
  return !file.isSkipped && (file.outline?.hasBehaviour ?? true);
}

const MAKES_CONSTANT = /^(?:Object\.freeze|frozenset|re\.compile|(?:\w+\.)?(?:auto|field|[A-Z]\w*)|\?)$/;
const ARITHMETIC = /[\w)\]](?: (?:[-+*/%]|[-+*]=) |[+*%])[\w(]/;
const CHOICE =
  /\b(?:if|elif|unless|switch|case|match|when|for|foreach|while|catch|except|rescue)\b(?!.*\berr != nil)|\.(?:filter|reduce|replace(?:All)?|sort)\(|[\w)\]] (?:[?<>]|[<>=!]==?) (?!nil)[a-z\d("'`]/g;

/** Whether a test of it could find a fault. Unless strict, code that only passes values on has none to find. */
export function isWorthTesting(file: SourceFile, { rulebook }: Run): boolean {
  if (!hasBehaviour(file) || /^#![/ ]/.test(file.text)) return false;
  const { hasLogic = true, calls = [], exports } = file.outline ?? {};
  // Only a parser, which knows the exports too, tells a call from a declaration.
  if (rulebook.detectors.testPyramid.strict)
    return hasLogic || (exports !== undefined && calls.some(({ name }) => !MAKES_CONSTANT.test(name)));
  return hasLogic && !isProgram(file) && (ARITHMETIC.test(file.code) || (file.code.match(CHOICE)?.length ?? 0) > 1);
}

/** It is run, and offers nothing that a test could call. */
function isProgram({ language, outline, text }: SourceFile): boolean {
  if (language === 'python') return /^if __name__ ==/m.test(text) || outline?.functions.length === 0;
  if (language === 'go') return /^func main\(/m.test(text);
  return outline?.exports?.length === 0 && !/\bexports\b/.test(text);
}

/** For a new file whose content is not known yet. */
export function isNamedAsInert(path: string): boolean {
  return (
    /(?:^|[._-])(?:types?|interfaces?)$|^(?:__init__|index)$/i.test(stemOf(path)) || /(?:^|\/)@?types\//.test(path)
  );
}
