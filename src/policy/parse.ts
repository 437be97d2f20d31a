// Reads the files that people type. Too heavy for every call: hooks reach it through the `parsing` bundle.

import { Problem } from '../support/problem';
import { readPasted } from '../support/syntax/pasted';
import { parseTypedYaml } from '../support/syntax/yaml';
import { faultAt, parseJson, refuseGarbled, refuseSlips, type Source, validate, withoutNulls } from './faults';
import { demandRole, mergeRoles } from './merge-roles';
import type { Policy } from './policy';
import { type PolicyFile, type PolicyRule, policyFileSchema } from './schema';
import type { Task } from './task';
import { TASK_KEYS, taskSchema } from './task-schema';

export interface Layer {
  file: string;
  text: string;
}

const DEFAULTS: Policy = {
  protectedBranches: ['main', 'master'],
  checks: [],
  checkTimeout: 600,
  postMergeChecks: [],
  generated: [],
  widenBlockedTasks: true,
  chime: true,
  enforceDeclaredTools: false,
  resident: true,
  retentionDays: 90,
  queue: { backend: 'local', remote: 'origin' },
  worktrees: { path: '../{repo}-worker-{slot}' },
  safety: { guarded: [], secrets: [], keyFiles: [], scratch: [], runners: [] },
  roles: [],
  rules: [],
};

/** Each layer is laid over those before it. Throws a Problem with file, line and cure. */
export function parsePolicy(layers: readonly Layer[]): Policy {
  return layers.reduce((below, { file, text }) => {
    const { value, lineOf } = parseTypedYaml(text, file);
    const source = { file, lineOf };
    refuseGarbled(value, source);
    return layOver(below, validate(policyFileSchema, withoutNulls(value ?? {}), source), source);
  }, DEFAULTS);
}

function layOver(below: Policy, file: PolicyFile, source: Source): Policy {
  const { version: _version, lint: _lint, sandbox, ...rest } = file;
  const { queue, worktrees, safety, roles: entries, rules = [], ...settings } = rest;
  const roles = mergeRoles(below.roles, entries ?? {}, source);
  const names = roles.map(({ name }) => name);
  for (const index of rules.keys()) checkRule(rules, index, names, source);
  const extended = (list: keyof Policy['safety']) => [...below.safety[list], ...(safety?.[list] ?? [])];
  return {
    ...below,
    ...given(settings),
    queue: { ...below.queue, ...given(queue) },
    worktrees: { ...below.worktrees, ...given(worktrees) },
    sandbox: sandbox === undefined ? below.sandbox : sandboxOf(sandbox),
    safety: {
      guarded: extended('guarded'),
      secrets: extended('secrets'),
      keyFiles: extended('keyFiles'),
      scratch: extended('scratch'),
      runners: extended('runners'),
    },
    roles,
    rules: [...below.rules, ...rules],
  };
}

function sandboxOf(typed: NonNullable<PolicyFile['sandbox']>): Policy['sandbox'] {
  return typed ? { write: [], required: true, ...(typed === true ? {} : given(typed)) } : undefined;
}

function given<Fields extends object>(fields: Fields | undefined): Partial<Fields> {
  return Object.fromEntries(Object.entries(fields ?? {}).filter(([, value]) => value !== undefined)) as Partial<Fields>;
}

function checkRule(rules: readonly PolicyRule[], index: number, roleNames: readonly string[], source: Source): void {
  const rule = rules[index] as PolicyRule;
  const fault = (key: string, reason: string, cure: string) =>
    faultAt(source, ['rules', index, key], `rule ${rule.id} ${reason}`, cure);
  for (const name of rule.roles ?? []) demandRole(name, roleNames, source, ['rules', index, 'roles']);
  if (rules.findIndex(({ id }) => id === rule.id) < index) throw fault('id', 'stands twice', 'Give it another id.');
  if (!rule.command && !rule.tool && !rule.path && !rule.spawn) {
    throw fault('id', 'does not say what it refuses', 'Add command, tool, path or spawn.');
  }
  if (rule.access && !rule.path) throw fault('access', 'has access but no path', 'Add path.');
  for (const key of ['denyFlags', 'requireFlags'] as const) {
    if (rule[key] && !rule.command) throw fault(key, `has ${key} but no command`, 'Add command.');
    const bare = rule[key]?.find((flag) => !flag.startsWith('-'));
    if (bare) throw fault(key, `lists "${bare}", which is no flag`, 'Write it with its dashes.');
  }
}

export function parseTask({ file, text }: Layer, roleNames: readonly string[]): Task {
  const { value, source } = readPasted(text, (meant) => {
    if (meant.trim() !== '') return parseJson(meant, file);
    throw Problem.at(
      file,
      1,
      'is empty',
      'Write a task in it, such as { "role": "worker", "zone": ["src/**"] }, or delete it.',
    );
  });
  refuseGarbled(value, source);
  refuseSlips(value, TASK_KEYS, source);
  const task = validate(taskSchema, withoutNulls(value), source);
  demandRole(task.role, roleNames, source, ['role']);
  return task;
}
