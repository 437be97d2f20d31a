import { isTest } from '../code/kinds';
import { SourceFile } from '../code/source-file';
import { type Detected, detectInFile } from '../detectors/all';
import { lineLimits } from '../detectors/sizes';
import { compare } from '../ratchet/compare';
import { isModest, reportedOnce } from '../ratchet/growth';
import type { Rulebook } from '../rulebook/model';
import type { Check } from '../run/examine';
import { asGateFinding, type Edit, type GateFinding, isChecked, pathOf, patternWarnings, startGate } from './gate';
import { lazyIndex, testGate } from './test-gate';

/** The test gate and the size gate. */
export function gateBeforeEdit(rulebook: Rulebook, edit: Edit & { mayWrite(path: string): boolean }): GateFinding[] {
  const [check, path] = [startGate(edit.root, rulebook), pathOf(edit)];
  const [before, after] = [edit.before, edit.after].map((text) =>
    text === undefined ? text : SourceFile.of(path, text),
  );
  const findings = [
    ...testGate({ path, file: after ?? before }, lazyIndex(check), edit.mayWrite, check),
    ...(after ? sizeGate(before, after, check) : []),
  ];
  return [...(findings.length > 0 && isChecked(path, check) ? findings : []), ...patternWarnings(check.matcher.faults)];
}

function sizeGate(before: SourceFile | undefined, after: SourceFile, check: Check): GateFinding[] {
  const mode = check.rulebook.gates.size;
  const isShrinking = before !== undefined && isShrinkingLarge(before, after, check);
  if (mode === 'off' || (isShrinking && check.rulebook.detectors.monolithDetection.strict)) return [];
  const measure = (file: SourceFile) => detectInFile(file, ['monolithDetection'], check);
  const hits = measure(after).filter(isPastLimit);
  if (hits.length === 0) return [];
  const earlier = before ? measure(before) : [];
  // Unless strict, a file of many lines need not be oversized: they may be comments.
  if (isShrinking && earlier.some(({ rule }) => rule.startsWith('file-'))) return [];
  const { fresh } = compare(hits, earlier, check.rulebook);
  const growth = after.text.length - (before?.text.length ?? 0);
  const grown = fresh
    .filter(({ rule }) => rule !== 'function-length' || !before?.syntaxFault)
    .filter(({ rule, was }) => rule !== 'file-size' || was === undefined || growth >= 1024);
  const isError = (hit: Detected) => !isModest(hit, check.rulebook);
  return reportedOnce(grown, isError).map((hit) => {
    const { fact, instead } = asGateFinding(hit, mode);
    const finding = { rule: 'size-gate', fact: `after this edit, ${fact}` };
    if (!isError(hit))
      return { ...finding, mode: 'warn', instead: `The edit goes through. Before you add much more: ${instead}` };
    const next = hit.was === undefined ? instead : `${instead} An edit that does not make it larger is allowed.`;
    return { ...finding, mode, instead: next };
  });
}

/** The lower of a file's two line thresholds is advice, which comes after the edit. */
function isPastLimit({ size = 0, limit }: Detected): boolean {
  return limit !== undefined && size > limit;
}

function isShrinkingLarge(before: SourceFile, after: SourceFile, { rulebook }: Check): boolean {
  const sizes = rulebook.detectors.monolithDetection;
  const isLong = before.lineCount > lineLimits(isTest(before.path), sizes).warn;
  const isHeavy = Buffer.byteLength(before.text) > sizes.maxFileKb * 1024;
  if (isLong && after.lineCount < before.lineCount) return true;
  return isHeavy && after.text.length < before.text.length && after.lineCount <= before.lineCount;
}
