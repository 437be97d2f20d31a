// What the files of agents and skills declare, where the policy makes that binding.
import type * as Declared from '../definitions/declared';
import type { Checkout } from '../git/layout';
import type { Caller, Environment } from '../hosts/host';
import { ACTIONS, type Action } from '../policy/actions';
import { type Policy, type Role, roleOfAgent } from '../policy/policy';
import { type Declaration, hasWriteTool } from '../rules/declared';
import { activeSkills } from '../state/skills';
import { loadBundle, PACKAGE_ROOT } from '../support/package';
import { Problem } from '../support/problem';
import { conversationOf } from './actor';
import { homeOf } from './world';

interface Place {
  caller: Caller;
  env: Environment;
  checkout: Checkout;
  policy: Policy;
}

/** The role that the policy gives an agent by its name, and a read-only one if it declares no tool to write with. */
export function rolesByName(agent: string, place: Place): Role[] {
  const named = roleOfAgent(place.policy, agent);
  if (!named && agent.startsWith('mault:')) {
    throw new Problem(
      `the agent ${agent} has no role in the policy`,
      'A person must add that role to .mault/policy.yaml.',
    );
  }
  // Our own agents write their plans and reports by the policy, whatever tools they list.
  const declared = agent.startsWith('mault:') ? undefined : declarationOf('agent', agent, place);
  return [named ?? [], declared && !hasWriteTool(declared) ? readOnlyRole(agent) : []].flat();
}

/** Leaves to the agent's own list of tools what it may run, short of what no role may. */
export function readOnlyRole(agent: string): Role {
  const changesFiles =
    /^(file\.(?!ignored)|git\.(force-push|config|skip-hooks|discard|rewrite|hide|stash|integrate|worktree)|package\.|pr\.admin|shell\.|process\.|client\.|guard\.)/;
  const can = ACTIONS.filter((action: Action) => !changesFiles.test(action));
  const name = agent.toLowerCase();
  const nothing = { agents: [], write: [], delegates: [], zone: false, receipt: false, unrestricted: false, next: '' };
  return { ...nothing, name, lineage: [name], about: 'declares no tool to write with', can };
}

/** Those of the acting agent, and of the skills that it or the main conversation has activated in this turn. */
export function declarationsOf(place: Place): Declaration[] {
  if (!place.policy.enforceDeclaredTools) return [];
  const { caller, checkout } = place;
  const active = activeSkills(checkout, conversationOf(caller)).filter(
    ({ agent }) => agent === undefined || agent === caller.agent?.id,
  );
  const skills = active.flatMap(({ skill }) => declarationOf('skill', skill, place) ?? []);
  return [caller.agent ? (declarationOf('agent', caller.agent.type, place) ?? []) : [], skills].flat();
}

const found = new Map<string, Declaration | undefined>();

export function declarationOf(
  kind: 'agent' | 'skill',
  name: string,
  { caller, env, checkout, policy }: Place,
): Declaration | undefined {
  if (!policy.enforceDeclaredTools || name === '') return undefined;
  const owner = `the ${kind} ${name}`;
  const key = `${checkout.root} ${owner}`;
  if (!found.has(key)) {
    const where = {
      projects: [...new Set([caller.projectDir, checkout.root, checkout.main])],
      home: homeOf(env),
      pluginRoots: [PACKAGE_ROOT],
    };
    const tools = loadBundle<typeof Declared>('definitions').declaredTools(kind, name, where);
    found.set(key, tools && (tools.allowed || tools.disallowed.length > 0) ? { owner, ...tools } : undefined);
  }
  return found.get(key);
}
