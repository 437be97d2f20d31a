// The files that people type.

import { loadRulebook } from '../../checks/rulebook/load';
import type { ToolCall } from '../../effects/tools/call';
import { effectsOfCall } from '../../effects/tools/effects';
import type { Checkout } from '../../git/layout';
import { contextsOf, worldOf } from '../../guard/world';
import { supposedCall } from '../../hosts/adapters';
import type { Policy } from '../../policy/policy';
import { roleNamed } from '../../policy/policy';
import type { PolicyRule, RuleExample } from '../../policy/schema';
import { applyRule } from '../../rules/policy-rules';
import { POLICY_FILE, RULEBOOK_FILE } from '../../state/places';
import { loadPolicy, policyPath, readTyped } from '../../state/policy-file';
import { demandTrustedPolicy } from '../../state/suspect-policy';
import { readTask } from '../../state/task-file';
import { attempt, type Finding, failed, ok, warning } from '../../support/diagnosis';
import { realDisk } from '../../support/disk';
import { isBlank } from '../../support/pasted';
import { plural } from '../../support/text';

export function checkPolicy(checkout: Checkout): Finding[] {
  demandTrustedPolicy(checkout);
  const policy = loadPolicy(checkout, { keep: false });
  if (!realDisk.kind(policyPath(checkout)))
    return [warning(`there is no ${POLICY_FILE}; the shipped roles apply`, 'Run mault init.')];
  if (isBlank(readTyped(policyPath(checkout)) ?? ''))
    return [warning(`${POLICY_FILE} is empty; the shipped roles apply`, 'Delete it and run mault init.')];
  const trials = policy.rules.flatMap((rule) => [
    ...(rule.examples?.match ?? []).map((example) => ({ rule, example, mustMatch: true })),
    ...(rule.examples?.notMatch ?? []).map((example) => ({ rule, example, mustMatch: false })),
  ]);
  const wrong = trials.filter(({ rule, example, mustMatch }) => refuses(rule, example, checkout, policy) !== mustMatch);
  if (wrong.length === 0)
    return [
      ok(
        `${POLICY_FILE}: ${plural(policy.roles.length, 'role')}, ${plural(policy.rules.length, 'rule')}, ${plural(trials.length, 'example')} tried`,
      ),
    ];
  return wrong.map(({ rule, example, mustMatch }) =>
    failed(
      `rule ${rule.id} ${mustMatch ? 'does not match' : 'matches'} its example ${JSON.stringify(example)}`,
      `Correct the rule or the example in ${POLICY_FILE}.`,
    ),
  );
}

/** An example tries what a rule is about, whether or not its marker files are there today. */
function refuses(rule: PolicyRule, example: RuleExample, checkout: Checkout, policy: Policy): boolean {
  const { root } = checkout;
  const world = { ...worldOf(root, process.env, root), runners: policy.safety.runners };
  const effects = effectsOfCall(callOf(rule, example), world);
  const role = roleNamed(policy, rule.roles?.[0] ?? 'worker');
  const stance = {
    caller: { cwd: root, projectDir: root },
    env: process.env,
    checkout,
    policy,
    role,
    alsoBoundBy: [],
    task: undefined,
  };
  return contextsOf(stance, world, effects).some((context) =>
    effects.some((effect) => applyRule({ ...rule, requires: undefined }, effect, context)),
  );
}

/** A bare example is whatever the rule is about: a command, an agent, a tool or a path. */
function callOf(rule: PolicyRule, example: RuleExample): ToolCall {
  if (typeof example === 'string') {
    if (rule.command || (rule.path && example.includes(' '))) return callOf(rule, { command: example });
    if (rule.spawn || rule.tool) return callOf(rule, rule.spawn ? { spawn: example } : { tool: example });
    return callOf(rule, rule.access?.includes('read') ? { read: example } : { write: example });
  }
  const { command, write, read, spawn, tool = '' } = example;
  if (command) return supposedCall('shell', command);
  if (spawn) return supposedCall('spawn', spawn);
  if (write) return supposedCall('write', write);
  return read ? supposedCall('read', read) : { tool, kind: 'inert' };
}

export function checkTypedFiles(checkout: Checkout, checkouts: readonly Checkout[]): Finding[] {
  const policy = loadPolicy(checkout, { keep: false });
  const tasks = checkouts.flatMap((one) =>
    attempt(() => (readTask(one, policy, { keep: false }) ? [ok(`the task file of ${one.root}`)] : [])),
  );
  const rulebook = attempt(() => {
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
