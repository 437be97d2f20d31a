// Runs the detectors. The hooks, the terminal and CI all come through here.
import { isSideCode } from '../code/side-code';
import type { SourceFile } from '../code/source-file';
import type { DetectorName } from '../rulebook/model';
import { configChaos } from './configs';
import { fileProliferation } from './copies';
import { deprecatedPatterns } from './deprecated';
import { atOffset, type FileDetector, type Hit, type Run, type Tree, type TreeDetector } from './detector';
import { environmentReinforcement } from './environment';
import { flatArchitecture, overcrowdedFolders } from './folders';
import { hardCoded } from './hard-coded';
import { namingConvention } from './naming';
import { ownRules } from './own-rules';
import { directoryReinforcement, tempFiles } from './placement';
import { monolithDetection } from './sizes';
import { testPyramid, testSize } from './tests';
import { typeSafety } from './type-safety';

export const PARSE_RULE = 'parse-error';

/** A scaffold's template, or Qt's translations in a .ts file: named as code, and not meant to parse. */
const NOT_CODE = /<%.*%>|\{%.*%\}|\{\{ ?cookiecutter\.|^<\?xml/;

/** A hit, and who found it. */
export interface Detected extends Hit {
  detector: DetectorName | 'parser';
}

const FILE_DETECTORS: Partial<Record<DetectorName, FileDetector>> = {
  monolithDetection,
  tempFiles,
  hardCoded,
  typeSafety,
  environmentReinforcement,
  directoryReinforcement,
  deprecatedPatterns,
  rules: ownRules,
  namingConvention,
};

const TREE_DETECTORS: Partial<Record<DetectorName, TreeDetector>> = {
  fileProliferation,
  overcrowdedFolders,
  flatArchitecture,
  configChaos,
  testPyramid,
  testSize,
};

export function readsOneFile(detector: string): boolean {
  return detector === 'parser' || Object.hasOwn(FILE_DETECTORS, detector);
}

export function detectInFile(file: SourceFile, names: readonly DetectorName[], run: Run): Detected[] {
  const hits = names.flatMap((name) => {
    const detect = FILE_DETECTORS[name];
    return detect && !isExcluded(file.path, name, run) ? labelled(detect(file, run), name, run) : [];
  });
  // A swap file is binary, and no less a leftover for that.
  if (hits.length > 0 && file.isSkipped) return hits.filter(({ detector }) => detector === 'tempFiles');
  if (!file.syntaxFault || NOT_CODE.test(file.text) || (!run.rulebook.strict && isSideCode(file))) return hits;
  const message = `The file does not parse (${file.syntaxFault.reason}), so its imports, calls, names and functions are not checked.`;
  const fix = 'Correct the syntax; if the file is not meant to parse, list it under exclude in the rulebook.';
  return [
    ...hits,
    { ...atOffset(file, file.syntaxFault.offset, { rule: PARSE_RULE, message, fix }), detector: 'parser' },
  ];
}

export function detectInTree(tree: Tree, names: readonly DetectorName[], run: Run): Detected[] {
  return names.flatMap((name) => {
    const detect = TREE_DETECTORS[name];
    if (!detect) return [];
    // A test that is excluded from the sources is still a test.
    const files = name === 'testPyramid' ? tree.files : tree.files.filter((file) => !isExcluded(file, name, run));
    const hits = detect({ ...tree, files }, run).filter(({ file }) => !isExcluded(file, name, run));
    return labelled(hits, name, run);
  });
}

/** The rulebook's `severity` replaces the detector's own, but the two thresholds of a file's length keep theirs. */
export function labelled(hits: Hit[], detector: DetectorName, { rulebook }: Run): Detected[] {
  const { severity } = rulebook.detectors[detector];
  const keepsOwn = ({ rule }: Hit) => rule === 'file-length' && severity === 'error';
  return hits.map((hit) => ({ ...hit, severity: severity && !keepsOwn(hit) ? severity : hit.severity, detector }));
}

function isExcluded(path: string, name: DetectorName, { rulebook, matcher }: Run): boolean {
  return matcher.matches(rulebook.detectors[name].exclude, path);
}
