import type * as Crypto from 'node:crypto';
import type { Finding } from '../../findings/finding';
import { isWrittenIn } from '../code/languages';
import type { SourceFile } from '../code/source-file';
import type { TestIndex } from '../pyramid/test-index';
import type { Rules } from '../rulebook/matcher';
import type { Scope } from '../rulebook/model';

/** A finding, with what the ratchet needs to know it again. */
export interface Hit extends Finding {
  /** Tells it from the rule's other findings in the file, and stays the same when lines move. */
  key?: string;
  /** For what can get worse: lines, kilobytes, files. */
  size?: number;
  /** The most that a file or a function may measure. */
  limit?: number;
}

export interface Run extends Rules {
  /** Set where one version is held against an earlier one: in the gates, --since and --staged. */
  judgesChange?: boolean;
  /** Where each detector keeps what it knows of the tests, for a caller that asks again after every edit. */
  indexes?: Map<string, TestIndex>;
}

/** One version of a whole project: the working tree, the index or a commit. */
export interface Tree {
  /** Less those that are generated or excluded. */
  files: readonly string[];
  /** The files that were looked into, which in a partial check are not all. */
  examined: ReadonlyMap<string, { needsTest: boolean }>;
  has(path: string): boolean;
  open(path: string): SourceFile;
  /** Says what will be opened, so that git is asked once. */
  expect(paths: readonly string[]): void;
}

export type FileDetector = (file: SourceFile, run: Run) => Hit[];
export type TreeDetector = (tree: Tree, run: Run) => Hit[];

type Unplaced = Omit<Hit, 'file' | 'line' | 'column' | 'severity'> & Partial<Pick<Hit, 'severity'>>;

export function aboutPath(file: string, remark: Unplaced): Hit {
  const { rule, severity = 'warning', ...rest } = remark;
  return { rule, severity, file, line: 1, ...rest };
}

export function atOffset(file: SourceFile, offset: number, remark: Unplaced): Hit {
  const { rule, severity = 'warning', ...rest } = remark;
  return { rule, severity, file: file.path, ...file.placeOf(offset), ...rest };
}

/**
 * A hash, so that a baseline holds no copy of the code. Layout and quoting do not change it.
 * Baselines are committed, so this may never change. node:crypto is slow to load, and most edits have no finding.
 */
export function fingerprint(code: string): string {
  const { createHash }: typeof Crypto = require('node:crypto');
  return createHash('sha256')
    .update(code.replace(/[\s'"`;,]/g, ''))
    .digest('hex')
    .slice(0, 16);
}

export function isInScope({ path }: SourceFile, { files, exclude, languages }: Scope, { matcher }: Run): boolean {
  if (languages.length > 0 && !languages.some((language) => isWrittenIn(path, language))) return false;
  return (files.length === 0 || matcher.matches(files, path)) && !matcher.matches(exclude, path);
}
