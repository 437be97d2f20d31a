// The `rules` of .mault/policy.yaml.
import type { Effect, FileEffect, RunEffect } from '../effects/effect';
import type { PolicyRule } from '../policy/schema';
import { childOf } from '../support/paths';
import { fitsAny } from '../support/syntax/wildcard';
import { argumentsOf, hasFlag, matchesCommand } from './command-match';
import { type Context, display, type Rule } from './context';
import { isListed, listedUnder } from './path-list';
import type { Refusal } from './refusal';
import { listsAgent } from './spawn';

export const teamRules: Rule = (effect, context) => {
  for (const rule of context.policy.rules) {
    const refusal = binds(rule, context) ? applyRule(rule, effect, context) : undefined;
    if (refusal) return refusal;
  }
  return undefined;
};

function binds({ roles }: PolicyRule, { role }: Context): boolean {
  return roles ? roles.some((name) => role.lineage.includes(name)) : !role.unrestricted;
}

export function applyRule(rule: PolicyRule, effect: Effect, context: Context): Refusal | undefined {
  const deed = deedOf(rule, effect, context);
  if (deed === undefined) return undefined;
  const missing = rule.requires?.flatMap((requirement) => unmet(requirement, context) ?? []);
  if (missing?.length === 0) return undefined;
  const reason = missing ? ` yet: ${missing.join('; ')}` : '';
  return { rule: rule.id, fact: `${context.role.name} may not ${deed}${reason}.`, instead: rule.instead };
}

/** What the effect does that the rule is about; undefined when it is about something else. */
function deedOf(rule: PolicyRule, effect: Effect, context: Context): string | undefined {
  switch (effect.kind) {
    case 'tool':
      return rule.tool && effect.names.some((name) => namesTool(rule.tool ?? [], name))
        ? `use the tool ${effect.names[0]}`
        : undefined;
    case 'spawn':
      return rule.spawn && listsAgent(rule.spawn, effect.agent, context.policy) ? `start ${effect.agent}` : undefined;
    case 'run':
      return runDeed(rule, effect);
    case 'read':
    case 'write':
    case 'delete':
      return touchesPath(rule, effect, context) ? `${effect.kind} ${display(effect.path, context)}` : undefined;
    default:
      return undefined;
  }
}

/** `mcp__server` stands for all the tools of that server. */
export function namesTool(patterns: readonly string[], tool: string): boolean {
  return (
    fitsAny(patterns, tool) ||
    patterns.some((pattern) => /^(mcp__|@)/.test(pattern) && /^(__|\/)/.test(tool.replace(pattern, '')))
  );
}

function runDeed({ command, denyFlags, requireFlags }: PolicyRule, { argv, help }: RunEffect): string | undefined {
  const named = help ? undefined : command?.find((pattern) => matchesCommand(pattern, argv));
  if (named === undefined) return undefined;
  if (!denyFlags && !requireFlags) return `run ${named}`;
  const args = argumentsOf(argv);
  const denied = denyFlags?.find((flag) => hasFlag(args, flag, true));
  if (denied) return `run ${named} with ${denied}`;
  const lacking = requireFlags?.find((choice) => !choice.split('|').some((flag) => hasFlag(args, flag, false)));
  return lacking && `run ${named} without ${lacking}`;
}

function touchesPath(
  { path: listed, access = ['write', 'delete'] }: PolicyRule,
  effect: FileEffect,
  context: Context,
): boolean {
  if (!listed || !access.includes(effect.kind)) return false;
  if (isListed(listed, effect.path, context)) return true;
  return effect.extent === 'tree' && effect.kind !== 'read' && listedUnder(listed, effect.path, context) !== undefined;
}

function unmet({ file, firstLine }: NonNullable<PolicyRule['requires']>[number], context: Context): string | undefined {
  const path = file.replaceAll('\\', '/');
  const text = context.typedText(childOf(path.startsWith('.mault/') ? context.main : context.root, path));
  if (text === undefined) return `${file} does not exist${firstLine ? `, and must begin with ${firstLine}` : ''}`;
  return firstLine === undefined || text.split('\n', 1)[0]?.trim() === firstLine
    ? undefined
    : `${file} does not begin with ${firstLine}`;
}
