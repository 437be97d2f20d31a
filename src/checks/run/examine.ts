import { realDisk } from '../../support/disk';
import { childOf, nameOf } from '../../support/paths';
import { hasGeneratedPath, markedGenerated } from '../code/generated';
import { SourceFile } from '../code/source-file';
import { type Detected, detectInFile, detectInTree } from '../detectors/all';
import type { Run } from '../detectors/detector';
import { isWorthTesting } from '../pyramid/logic';
import { countsAsTest, isCoveredSource } from '../pyramid/sources';
import { activeDetectors } from '../rulebook/levels';
import { Matcher } from '../rulebook/matcher';
import type { DetectorName, Rulebook } from '../rulebook/model';
import type { Snapshot } from './snapshot';

/** All that one check works with. */
export interface Check extends Run {
  root: string;
  detectors: DetectorName[];
}

export interface Examined {
  path: string;
  hits: Detected[];
  needsTest: boolean;
}

const PATTERN_LIMIT_MS = 1000;

export function startCheck(root: string, rulebook: Rulebook, patternLimitMs = PATTERN_LIMIT_MS): Check {
  return { root, rulebook, matcher: new Matcher(rulebook.file, patternLimitMs), detectors: activeDetectors(rulebook) };
}

/** Less the files that are generated or that the rulebook excludes. */
export function checkedAmong(files: readonly string[], { root, rulebook, matcher }: Check): string[] {
  const isExcluded =
    rulebook.exclude.length > 0 ? matcher.map(files, (path) => matcher.matches(rulebook.exclude, path)) : [];
  const kept = files.filter((path, at) => !isExcluded[at] && !hasGeneratedPath(path));
  const attributes = ['.gitattributes', ...files.filter((path) => nameOf(path) === '.gitattributes')];
  if (!attributes.some((path) => realDisk.text(childOf(root, path))?.includes('linguist-'))) return kept;
  const marked = markedGenerated(root, kept);
  return kept.filter((path) => !marked.has(path));
}

export function examine(file: SourceFile, check: Check): Examined {
  const needsTest =
    check.detectors.includes('testPyramid') && isCoveredSource(file.path, check) && isWorthTesting(file, check);
  return { path: file.path, hits: detectInFile(file, check.detectors, check), needsTest };
}

export function openIn(snapshot: Snapshot, path: string): SourceFile {
  return new SourceFile(path, () => snapshot.read(path));
}

/** What was found in single files, and with it what shows only in the whole tree. */
export function allHits(snapshot: Snapshot, files: string[], results: Examined[], check: Check): Detected[] {
  if (results.some(({ needsTest }) => needsTest)) snapshot.expect(files.filter((path) => countsAsTest(path, check)));
  const tree = {
    files,
    examined: new Map(results.map((result) => [result.path, result])),
    has: snapshot.has,
    expect: snapshot.expect,
    open: (path: string) => openIn(snapshot, path),
  };
  const inTree = detectInTree(tree, check.detectors, check).filter(
    ({ detector, file }) => detector !== 'fileProliferation' || !openIn(snapshot, file).isSkipped,
  );
  return [...results.flatMap(({ hits }) => hits), ...inTree];
}
