import type { ToolCall } from '../../effects/tools/call';
import { effectsOfCall } from '../../effects/tools/effects';
import type { Checkout } from '../../git/layout';
import { contextsOf } from '../../guard/contexts';
import { worldOf } from '../../guard/world';
import { supposedCall } from '../../hosts/adapters';
import type { Policy } from '../../policy/policy';
import { roleNamed } from '../../policy/policy';
import type { PolicyRule, RuleExample } from '../../policy/schema';
import { applyRule } from '../../rules/policy-rules';

interface ExampleResult {
  id: string;
  /** Where the example stands in its rule. */
  path: PropertyKey[];
  /** Undefined when the rule does what the example says. */
  fault?: string;
}

export function tryExamples(policy: Policy, checkout: Checkout): ExampleResult[] {
  return policy.rules.flatMap((rule) =>
    (['match', 'notMatch'] as const).flatMap((list) =>
      (rule.examples?.[list] ?? []).map((example, at) => {
        const mustMatch = list === 'match';
        const fault = `rule ${rule.id} ${mustMatch ? 'does not match' : 'matches'} its example ${JSON.stringify(example)}`;
        const isRight = refuses(rule, example, checkout, policy) === mustMatch;
        return { id: rule.id, path: ['examples', list, at], fault: isRight ? undefined : fault };
      }),
    ),
  );
}

/** An example tries what a rule is about, whether or not its marker files are there today. */
function refuses(rule: PolicyRule, example: RuleExample, checkout: Checkout, policy: Policy): boolean {
  const { root } = checkout;
  const world = { ...worldOf(root, process.env, root), runners: policy.safety.runners };
  const effects = effectsOfCall(callOf(rule, example), world);
  const role = roleNamed(policy, rule.roles?.[0] ?? 'worker');
  const assignment = {
    caller: { cwd: root, projectDir: root },
    env: process.env,
    checkout,
    policy,
    role,
    alsoBoundBy: [],
    task: undefined,
  };
  return contextsOf(assignment, world, effects).some((context) =>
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
