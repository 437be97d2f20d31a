// The findings that show only in the whole tree: a missing test, a crowded folder, a second version of a file.
import type { Detected } from '../../checks/detectors/all';
import type { Rulebook } from '../../checks/rulebook/model';
import { allHits, type Examined, startCheck } from '../../checks/run/examine';
import type { Finding } from '../../findings/finding';
import type { Drafts } from './drafts';
import { draftSnapshot } from './drafts';

export interface TreeRequest {
  files: string[];
  examined: Omit<Examined, 'hits'>[];
  drafts: Drafts;
  /** What was learnt of the tests for the last request will do. Editing a file does not change what tests it. */
  mayReuse: boolean;
}

export interface TreeResult {
  hits: Detected[];
  faults: Finding[];
}

export function treeChecker(root: string, rulebook: Rulebook): (request: TreeRequest) => TreeResult {
  const check = { ...startCheck(root, rulebook), indexes: new Map() };
  let latest: Drafts = new Map();
  return ({ files, examined, drafts, mayReuse }) => {
    latest = drafts;
    if (!mayReuse) check.indexes.clear();
    const snapshot = draftSnapshot(root, files, () => latest);
    const results = examined.map((result) => ({ ...result, hits: [] }));
    return { hits: allHits(snapshot, files, results, check), faults: check.matcher.faults.splice(0) };
  };
}
