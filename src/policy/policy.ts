import type { ClientName } from '../hosts/table';
import { nearest } from '../support/nearest';
import { Problem } from '../support/problem';
import { fitsAny } from '../support/syntax/wildcard';
import type { Action } from './actions';
import { normalizeRole } from './role-name';
import type { PolicyRule } from './schema';

/** A role with all that it inherits worked in. */
export interface Role {
  name: string;
  /** Its own name, then those of the roles that it extends. */
  lineage: string[];
  about: string;
  agents: string[];
  host?: ClientName;
  write: string[];
  zone: boolean;
  can: Action[];
  delegates: string[];
  /** Undefined when it may start any agent. */
  subagents?: string[];
  receipt: boolean;
  next: string;
  unrestricted: boolean;
}

/** The project's policy laid over the shipped one. Plain data, so that it can be cached as JSON. */
export interface Policy {
  protectedBranches: string[];
  base?: string;
  checks: string[];
  checkTimeout: number;
  postMergeChecks: string[];
  generated: string[];
  widenBlockedTasks: boolean;
  chime: boolean;
  enforceDeclaredTools: boolean;
  resident: boolean;
  retentionDays: number;
  queue: { backend: 'local' | 'github'; repo?: string; remote: string; trustedBots?: string[]; mergeWait?: number };
  worktrees: { path: string; setup?: string; inputs?: string[] };
  safety: { guarded: string[]; secrets: string[]; keyFiles: string[]; scratch: string[]; runners: string[] };
  /** Undefined when commands run without walls. */
  sandbox?: { write: string[]; required: boolean };
  roles: Role[];
  rules: PolicyRule[];
}

export function findRole(policy: Policy, name: string): Role | undefined {
  return policy.roles.find((role) => role.name === name);
}

export function roleNamed(policy: Policy, typed: string): Role {
  const role = findRole(policy, normalizeRole(typed));
  if (role) return role;
  const names = policy.roles.map(({ name }) => name);
  throw new Problem(
    `there is no role "${typed}"`,
    `Did you mean ${nearest(typed, names)}? The roles are ${names.join(', ')}.`,
  );
}

/** The role that an agent acts in by its name alone. */
export function roleOfAgent(policy: Policy, agent: string): Role | undefined {
  const name = agent.trim().toLowerCase();
  if (name.startsWith('mault:')) return findRole(policy, name.slice('mault:'.length));
  const lists = (role: Role, spelling: string) => namesAgent(role.agents, spelling);
  // An agent from a plugin arrives as plugin:name. Its plain name can bind it, but never set it free.
  const plain = plainName(name);
  return (
    policy.roles.find((role) => lists(role, name)) ??
    policy.roles.find((role) => !role.unrestricted && lists(role, plain))
  );
}

/** An agent's name without that of its plugin. */
export function plainName(agent: string): string {
  return agent.slice(agent.lastIndexOf(':') + 1);
}

/** The client finds an agent whatever the case of its name, so patterns do too. */
export function namesAgent(patterns: readonly string[], agent: string): boolean {
  const lowered = patterns.map((pattern) => pattern.toLowerCase());
  return fitsAny(lowered, agent.trim().toLowerCase());
}

/** The role of an ordinary session that a person has given a zone. */
export const SOLO = 'solo';

export function isSolo({ lineage }: Role): boolean {
  return lineage.includes(SOLO);
}

export function may(role: Role, action: Action): boolean {
  return role.unrestricted || role.can.includes(action);
}
