// The files that people type.

import { loadRulebook } from '../../checks/rulebook/load';
import type { Checkout } from '../../git/layout';
import { POLICY_FILE, RULEBOOK_FILE } from '../../state/places';
import { loadPolicy, policyPath, readTyped } from '../../state/policy-file';
import { demandTrustedPolicy } from '../../state/policy-trust';
import { readTask } from '../../state/task-file';
import { failed, ok, orFailure, type Result, warning } from '../../support/diagnosis';
import { realDisk } from '../../support/disk';
import { isBlank } from '../../support/syntax/pasted';
import { plural } from '../../support/text';
import { tryExamples } from './examples';

export function checkPolicy(checkout: Checkout): Result[] {
  demandTrustedPolicy(checkout);
  const policy = loadPolicy(checkout, { keep: false });
  if (!realDisk.kind(policyPath(checkout)))
    return [warning(`there is no ${POLICY_FILE}; the shipped roles apply`, 'Run mault init.')];
  if (isBlank(readTyped(policyPath(checkout)) ?? ''))
    return [warning(`${POLICY_FILE} is empty; the shipped roles apply`, 'Delete it and run mault init.')];
  const results = tryExamples(policy, checkout);
  const wrong = results.flatMap(({ fault }) => fault ?? []);
  if (wrong.length === 0)
    return [
      ok(
        `${POLICY_FILE}: ${plural(policy.roles.length, 'role')}, ${plural(policy.rules.length, 'rule')}, ${plural(results.length, 'example')} tried`,
      ),
    ];
  return wrong.map((fault) => failed(fault, `Correct the rule or the example in ${POLICY_FILE}.`));
}

export function checkTypedFiles(checkout: Checkout, checkouts: readonly Checkout[]): Result[] {
  const policy = loadPolicy(checkout, { keep: false });
  const tasks = checkouts.flatMap((one) =>
    orFailure(() => (readTask(one, policy, { keep: false }) ? [ok(`the task file of ${one.root}`)] : [])),
  );
  const rulebook = orFailure(() => {
    if (!realDisk.kind(`${checkout.root}/${RULEBOOK_FILE}`)) return [];
    const { faults, notices } = loadRulebook(checkout.root);
    if (faults.length === 0 && notices[0])
      return [warning(notices[0], `Correct ${RULEBOOK_FILE}; mault check lists every notice.`)];
    return faults.length > 0
      ? faults.map(({ file, line, message, fix }) => failed(`${file}:${line}: ${message}`, fix))
      : [ok(RULEBOOK_FILE)];
  });
  return [...tasks, ...rulebook];
}
