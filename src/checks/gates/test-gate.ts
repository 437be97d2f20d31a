import { realDisk } from '../../support/disk';
import { childOf } from '../../support/paths';
import { shellQuote } from '../../support/text';
import { hasGeneratedPath } from '../code/generated';
import { SourceFile } from '../code/source-file';
import { hasBehaviour, isWorthTesting } from '../pyramid/logic';
import { isCoveredSource, isNamedAsInert } from '../pyramid/sources';
import { TestIndex } from '../pyramid/test-index';
import { hasTest, isExcused, testToWrite } from '../pyramid/tests-of';
import type { Rulebook } from '../rulebook/model';
import type { Check } from '../run/examine';
import { listWorkingFiles, readWorkingFile } from '../run/snapshot';
import type { GateFinding } from './gate';

const COMMENTS = /\/\*[\s\S]*?(?:\*\/|$)|"""[\s\S]*?"""|(?:\/\/|#).*/g;

/** Before an edit, the imports of a larger project take too long to follow. */
const MOST_SOURCES_READ = 5000;

export interface Subject {
  path: string;
  /** Undefined for a new file whose content is not known. */
  file: SourceFile | undefined;
  /** A test file may be begun empty, but finished work needs something in it. */
  isFinished?: boolean;
}

export function testGate(
  { path, file, isFinished }: Subject,
  index: () => TestIndex,
  mayWrite: (path: string) => boolean,
  check: Check,
): GateFinding[] {
  const mode = check.rulebook.gates.test;
  if (mode === 'off' || !isCoveredSource(path, check)) return [];
  const empty: string[] = [];
  const serves = (test: string) => {
    if (!realDisk.kind(childOf(check.root, test))) return false;
    if (!isFinished || !mayWrite(test) || !isEmpty(childOf(check.root, test))) return true;
    empty.push(test);
    return false;
  };
  const source = file ?? SourceFile.of(path, '');
  if (hasTest(source, index, serves, check)) return [];
  // A gate that blocks is for writing the test first, before there is any logic to see.
  const needsOne = file && (mode === 'block' ? hasBehaviour(file) : isWorthTesting(file, check));
  if (!(needsOne ?? !isNamedAsInert(path))) return [];
  const mayRead = () => isFinished === true || index().sources.length <= MOST_SOURCES_READ;
  if (empty.length === 0 && isExcused(source, index, check, mayRead)) return [];
  const finding = (test: string, fact: string, instead: string) => [{ rule: 'test-gate', mode, fact, instead, test }];
  if (empty[0])
    return finding(empty[0], `${path} has only an empty test.`, `Write a test of what you changed in ${empty[0]}.`);
  const test = testToWrite(path, index(), mayWrite, check);
  if (!test) return [];
  const fact = `${path} has no ${test.layer ? `${test.layer} ` : ''}test.`;
  const start = `You can start it with \`mault new test ${shellQuote(path)}\`.`;
  return finding(test.path, fact, `Write ${test.path} first, with a test of what you are changing. ${start}`);
}

function isEmpty(test: string): boolean {
  return realDisk.text(test)?.replace(COMMENTS, '').trim() === '';
}

/** Asks git once, and only when a test is in none of the usual places. */
export function lazyIndex(check: Check): () => TestIndex {
  const list = () => listWorkingFiles(check.root).filter((path) => !hasGeneratedPath(path));
  const open = (path: string) => new SourceFile(path, () => readWorkingFile(check.root, path));
  let index: TestIndex | undefined;
  return () => {
    index ??= new TestIndex(list(), open, check);
    return index;
  };
}

/** What an agent should know before its first edit. */
export function describeLayers({ gates, detectors: { testPyramid } }: Rulebook): string[] {
  const layers = testPyramid.layers.map(
    ({ name, source, test }) => `  ${name}: ${source.map(({ text }) => text).join(', ')} is tested in ${test}`,
  );
  const rule = {
    block: ['Write the test first: an edit to source that has no test is refused.'],
    warn: ['Each source file that you change should have a test.'],
    off: [],
  }[gates.test];
  if (layers.length > 0) return [...rule, 'Test layers:', ...layers];
  const patterns = testPyramid.testPatterns.map(({ text }) => text).join(', ');
  return rule.length > 0 && patterns ? [...rule, `Tests match ${patterns}.`] : rule;
}
