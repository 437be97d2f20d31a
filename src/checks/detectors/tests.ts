import { shellQuote } from '../../support/text';
import { isAuxiliary, isTest } from '../code/kinds';
import { hasBehaviour } from '../pyramid/logic';
import { subjectsOf } from '../pyramid/names';
import { TestIndex } from '../pyramid/test-index';
import { hasTest, isExcused, testToWrite } from '../pyramid/tests-of';
import { aboutPath, type Run, type Tree, type TreeDetector } from './detector';

/** Below this, a test is mostly set-up, however small its source. */
const MIN_TEST_LINES = 20;
const MOCKING = /^.*(?:mock|stub|\bspy|\bpatch\b|\b(?:vi|jest)\.fn\b|thenReturn).*$/gim;
const MOCK_SHARE = 1 / 5;
const ABOVE_UNIT =
  /(?:^|[/._-])(?:integration|int|e2e|acceptance|functional|system|smoke|cy|cypress)[/._-]|IntegrationTests?\.|IT\./;

export const testPyramid: TreeDetector = (tree, run) => {
  const index = indexOf('testPyramid', tree, run);
  return [...tree.examined].flatMap(([path, { needsTest }]) => {
    const file = index.open(path);
    if (!needsTest || hasTest(file, () => index, index.exists, run) || isExcused(file, () => index, run)) return [];
    const test = testToWrite(path, index, () => true, run);
    const message = `The file has no ${test?.layer ? `${test.layer} ` : ''}test, so nothing shows when it breaks.`;
    return [
      aboutPath(path, {
        rule: 'missing-test',
        message,
        fix: test
          ? `Write ${test.path}. You can start it with \`mault new test ${shellQuote(path)}\`.`
          : 'Write a test that is named after it.',
      }),
    ];
  });
};

export const testSize: TreeDetector = (tree, run) => {
  const index = indexOf('testSize', tree, run);
  const { maxRatio, strict } = run.rulebook.detectors.testSize;
  return [...tree.examined.keys()].flatMap((path) => {
    const source = isTest(path) && !ABOVE_UNIT.test(path) ? index.sourceOf(path) : undefined;
    // A test named after an index file tests all that lies behind it.
    if (!source || isAuxiliary(source) || subjectsOf(source).length > 1) return [];
    const [size, sourceLines] = [tree.open(path).lineCount, tree.open(source).lineCount];
    if (sourceLines === 0 || size < MIN_TEST_LINES || size <= sourceLines * maxRatio) return [];
    if (!hasBehaviour(tree.open(source))) return [];
    const isOfMocks = (tree.open(path).text.match(MOCKING)?.length ?? 0) >= size * MOCK_SHARE;
    if (!strict && !isOfMocks) return [];
    const message = `The unit test has ${size} lines, over ${maxRatio} times the ${sourceLines} of ${source}${isOfMocks ? '; it spends many of them on mocks' : ''}.`;
    const fix = 'Test the logic without its surroundings, put the cases in a table, or make it an integration test.';
    return [aboutPath(path, { rule: 'test-size', size, message, fix })];
  });
};

function indexOf(detector: string, tree: Tree, run: Run): TestIndex {
  const index = run.indexes?.get(detector) ?? new TestIndex(tree.files, tree.open, run, tree.expect);
  run.indexes?.set(detector, index);
  return index;
}
