// The policy's `generated`: files that a program may change, in or out of a zone, and an agent may not edit.
import type { FileEffect } from '../effects/effect';
import type { Policy } from '../policy/policy';
import { Zone } from '../policy/zone';
import { relativeTo } from '../support/paths';
import type { Context, Rule } from './context';
import { askFor } from './refusal';

const zones = new WeakMap<Policy, Zone>();

/** `path` is relative to the checkout. */
export function isGenerated(policy: Policy, path: string): boolean {
  if (policy.generated.length === 0) return false;
  const zone = zones.get(policy) ?? new Zone(policy.generated);
  zones.set(policy, zone);
  return zone.has(path);
}

function generatedPath({ path }: FileEffect, { root, world, policy }: Context): string | undefined {
  const inside = policy.generated.length > 0 ? relativeTo(root, path, world.style) : undefined;
  return inside && isGenerated(policy, inside) ? inside : undefined;
}

/** A program makes the text: one that has run, git, or one that prints into the file. */
export function isRegeneration(effect: FileEffect, context: Context): boolean {
  if (generatedPath(effect, context) === undefined) return false;
  const isPrintedByProgram = effect.redirect && !effect.printed && context.runsProgram;
  return Boolean(effect.isPast || effect.restores !== undefined || isPrintedByProgram);
}

export const generatedFiles: Rule = (effect, context) => {
  if (effect.kind !== 'write' || effect.extent !== 'file' || isRegeneration(effect, context)) return undefined;
  const path = generatedPath(effect, context);
  if (path === undefined) return undefined;
  return {
    rule: 'generated',
    fact: `${context.role.name} may not edit ${path}: a tool of the project regenerates it.`,
    instead: `change what it is made from, and run that tool. If no tool can make the change, ${askFor(`${path} edited by hand`)}`,
  };
};
