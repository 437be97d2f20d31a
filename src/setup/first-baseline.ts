import { existsSync } from 'node:fs';
import { BASELINE_FILE } from '../checks/ratchet/baseline';
import { recordBaseline } from '../checks/ratchet/ratchet';
import { loadRulebook } from '../checks/rulebook/load';
import { faultsOf, surveyWorkingTree } from '../checks/run/check';
import { startCheck } from '../checks/run/examine';
import type { Installed } from '../support/file-change';
import { childOf } from '../support/paths';
import { isProblem } from '../support/problem';
import { plural } from '../support/text';

/** Accepts what a project holds already, if its first check would fail on that. */
export async function recordFirstBaseline(root: string): Promise<Installed[]> {
  const path = BASELINE_FILE;
  if (existsSync(childOf(root, path))) return [];
  const unrecorded: Installed = {
    path,
    outcome: 'kept',
    note: 'NOT recorded: correct the rulebook, then run mault check --baseline',
    incomplete: true,
  };
  try {
    const check = startCheck(root, loadRulebook(root));
    const survey = await surveyWorkingTree(check, { paths: [], manifest: undefined, onProgress: () => {} });
    if (faultsOf(check).length > 0) return [unrecorded];
    if (!survey.hits.some(({ severity }) => severity === 'error')) return [];
    recordBaseline(survey, check);
    const note = `accepts the ${plural(survey.hits.length, 'finding')} of today, so that only new ones show; commit it too`;
    return [{ path, outcome: 'written', note }];
  } catch (error) {
    if (isProblem(error)) return [unrecorded];
    throw error;
  }
}
