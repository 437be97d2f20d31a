// What a merge will rest on: the checks, and the base.

import { behindUpstream } from '../../flow/queue/upstream';
import { baseBranch, defaultBranch } from '../../git/base';
import type { Checkout } from '../../git/layout';
import type { Policy } from '../../policy/policy';
import { openProject } from '../../ready/project';
import { POLICY_FILE } from '../../state/places';
import { loadPolicy } from '../../state/policy-file';
import { ok, type Result, warning } from '../../support/diagnosis';
import { plural } from '../../support/text';
import { projectCommands } from '../project-commands/project-commands';

export function checkFlow(checkout: Checkout): Result[] {
  const policy = loadPolicy(checkout, { keep: false });
  return [checkChecks(checkout, policy), ...checkBase(checkout, policy)];
}

function checkChecks({ main }: Checkout, { checks }: Policy): Result {
  if (checks.length > 0) return ok(`${plural(checks.length, 'check')} for each receipt and merge`);
  const found = projectCommands(openProject(main)).checks;
  const example = JSON.stringify(found.length > 0 ? found : ['make test']);
  return warning('the policy has no checks, so work merges untested', `Add to ${POLICY_FILE}: checks: ${example}`);
}

function checkBase({ root }: Checkout, policy: Policy): Result[] {
  const [base, usual] = [baseBranch(root, policy), defaultBranch(root, policy.queue.remote)];
  const isOther = !policy.base && base && usual && base !== usual;
  return [
    ...(isOther
      ? [
          warning(
            `tasks merge into ${base}, but the default branch is ${usual}`,
            `Say which is meant, as base in ${POLICY_FILE}.`,
          ),
        ]
      : []),
    ...behindUpstream(root, policy, { asksRemote: true }).map((note) => {
      const at = note.indexOf('. To catch up');
      return warning(note.slice(0, at), note.slice(at + 2));
    }),
  ];
}
