import { may, namesAgent, type Policy, plainName, roleOfAgent } from '../policy/policy';
import type { Rule } from './context';
import { askFor } from './refusal';

/** The client's own agents that have no tool to write with. */
const READERS = ['Explore', 'Plan'];

/** Whether a list names the agent, or the role that it acts in. */
export function listsAgent(patterns: readonly string[], agent: string, policy: Policy): boolean {
  const role = roleOfAgent(policy, agent);
  const isNamed = namesAgent(patterns, agent) || (!/^mault:/i.test(agent) && namesAgent(patterns, plainName(agent)));
  return isNamed || (role !== undefined && patterns.includes(role.name));
}

export const allowedSubagents: Rule = (effect, { role, policy, isRoleOfSubagent, clientHabits }) => {
  if (effect.kind !== 'spawn') return undefined;
  const { agent } = effect;
  const itsRole = roleOfAgent(policy, agent);
  const refuse = (reason: string, instead: string) => ({
    rule: 'subagent',
    fact: `${role.name} may not start ${agent}: ${reason}.`,
    instead,
  });
  if (itsRole?.unrestricted) return refuse('only a person starts a supervisor', askFor('the supervisor'));
  if (effect.isTeammate && !may(role, 'client.start') && clientHabits?.().teammatesRunApart) {
    const fact = `${role.name} may not start ${agent} as a teammate: it would run in a pane of its own, with no role.`;
    return { rule: 'client.start', fact, instead: 'start it with no name and no team, as an ordinary subagent.' };
  }
  if (role.subagents && !listsAgent(role.subagents, agent, policy)) {
    if (role.subagents.length === 0) return refuse('the role starts no agents', 'do the work yourself.');
    return refuse(
      'it is not among the agents that the role may start',
      `start one of these: ${role.subagents.join(', ')}`,
    );
  }
  // The client does not tell whose child a subagent is, so this role could not bind it.
  const isBound = namesAgent(READERS, agent) || (itsRole && [role.name, ...role.delegates].includes(itsRole.name));
  if (isRoleOfSubagent && !isBound)
    return refuse("a subagent's own helper would not be bound by its role", 'do the work yourself.');
  return undefined;
};
