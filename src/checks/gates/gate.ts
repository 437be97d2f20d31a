import type { Finding } from '../../findings/finding';
import { runGit } from '../../git/run';
import { relativeTo } from '../../support/paths';
import type { DetectorName, Rulebook } from '../rulebook/model';
import { type Check, checkedAmong, startCheck } from '../run/examine';

export interface GateFinding {
  rule: string;
  mode: 'block' | 'warn';
  fact: string;
  instead: string;
  /** The file that the test gate asks for. */
  test?: string;
}

export interface Edit {
  root: string;
  /** Relative to `root`, or absolute. */
  file: string;
  /** Undefined for a new file. */
  before: string | undefined;
  /** Undefined when the result is not known. */
  after: string | undefined;
}

/** Short, since a hook must answer even if several patterns use it up. */
const PATTERN_LIMIT_MS = 400;

export function startGate(root: string, rulebook: Rulebook): Check {
  return { ...startCheck(root, rulebook, PATTERN_LIMIT_MS), judgesChange: true };
}

export function withSwitch(detectors: DetectorName[], name: DetectorName, isOn: boolean): DetectorName[] {
  const others = detectors.filter((other) => other !== name);
  return isOn ? [...others, name] : others;
}

export function pathOf({ root, file }: Edit): string {
  return relativeTo(root, file) ?? file;
}

/** Asked last, when there is something to say, since it runs git. */
export function isChecked(path: string, check: Check): boolean {
  return (
    checkedAmong([path], check).length > 0 && runGit(check.root, ['check-ignore', '-q', '--', `./${path}`]).status !== 0
  );
}

export function asGateFinding(finding: Finding & { was?: number }, mode: GateFinding['mode']): GateFinding {
  const { rule, file, line, message, fix, was } = finding;
  return { rule, mode, fact: `${file}:${line}: ${message}${was === undefined ? '' : ` It was ${was}.`}`, instead: fix };
}

/** They only warn: an agent may not edit the rulebook, so it could do nothing about a refusal. */
export function patternWarnings(faults: readonly Finding[]): GateFinding[] {
  const instead = 'Go on, and tell the person you work for: only they can correct the rulebook.';
  return faults.map((fault) => ({ ...asGateFinding(fault, 'warn'), instead }));
}
