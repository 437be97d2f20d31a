import { byPlace } from '../../findings/finding';
import { SourceFile } from '../code/source-file';
import { type Detected, detectInFile } from '../detectors/all';
import { compare } from '../ratchet/compare';
import { asReported } from '../ratchet/growth';
import type { Rulebook } from '../rulebook/model';
import type { Check } from '../run/examine';
import { readStored, readWorkingFile } from '../run/snapshot';
import {
  asGateFinding,
  type Edit,
  type GateFinding,
  isChecked,
  pathOf,
  patternWarnings,
  startGate,
  withSwitch,
} from './gate';

/** What the edit brought into this one file. When `after` is undefined, the file is read. */
export function gateAfterEdit(rulebook: Rulebook, edit: Edit): GateFinding[] {
  const [check, path] = [startGate(edit.root, rulebook), pathOf(edit)];
  const { size, hardCoded } = rulebook.gates;
  const detectors = withSwitch(
    withSwitch(check.detectors, 'monolithDetection', size !== 'off'),
    'hardCoded',
    hardCoded !== 'off',
  );
  const after =
    edit.after === undefined
      ? new SourceFile(path, () => readWorkingFile(edit.root, path))
      : SourceFile.of(path, edit.after);
  const hits = detectInFile(after, detectors, check);
  const earlier =
    hits.length > 0 && edit.before !== undefined
      ? hitsBefore(SourceFile.of(path, edit.before), { ...check, detectors })
      : [];
  // A long file is said to be long once, not at every line that it gains.
  const fresh = asReported(compare(hits, earlier, rulebook).fresh, rulebook).filter(
    ({ was, severity }) => was === undefined || severity === 'error',
  );
  const findings = fresh.sort(byPlace).map((hit) => asGateFinding(hit, blocks(hit, rulebook) ? 'block' : 'warn'));
  return [...(findings.length > 0 && isChecked(path, check) ? findings : []), ...patternWarnings(check.matcher.faults)];
}

/** A file gets past its limit only through a command whose result the size gate could not know beforehand. */
function blocks({ detector, rule, severity }: Detected, { gates }: Rulebook): boolean {
  if (detector === 'hardCoded') return gates.hardCoded === 'block';
  return rule === 'file-length' && severity === 'error' && gates.size === 'block';
}

/** Half-way through a change a file may not parse. What it held at the last commit is then not new either. */
function hitsBefore(before: SourceFile, check: Check): Detected[] {
  const hits = detectInFile(before, check.detectors, check);
  if (!before.syntaxFault) return hits;
  const committed = new SourceFile(before.path, () => readStored(check.root, 'HEAD', before.path));
  return [...hits, ...compare(detectInFile(committed, check.detectors, check), hits).fresh];
}
