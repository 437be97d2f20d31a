import type { Effect } from '../effects/effect';
import { allowedActions } from './actions';
import { ownBranch, ownCheckout } from './branches';
import type { Context, Rule } from './context';
import { fileRights, insideZone } from './files';
import { generatedFiles } from './generated';
import { isOwnFile } from './own-files';
import { teamRules } from './policy-rules';
import type { Refusal } from './refusal';
import { guardedFiles, knowable } from './safety';
import { keptSecrets, secretFiles } from './secrets';
import { allowedSubagents } from './spawn';
import { ownStash } from './stash';

/** The first to object is the one that the agent hears from, so the most telling come first. */
const RULES: readonly Rule[] = [
  knowable,
  guardedFiles,
  secretFiles,
  teamRules,
  generatedFiles,
  insideZone,
  fileRights,
  keptSecrets,
  allowedActions,
  ownCheckout,
  ownBranch,
  ownStash,
  allowedSubagents,
];

/** A call is refused if any rule objects to any of its effects, in any of the roles that bind it. */
export function judge(effects: readonly Effect[], contexts: readonly Context[]): Refusal | undefined {
  for (const context of contexts) {
    for (const rule of context.role.unrestricted ? [teamRules] : RULES) {
      for (const effect of effects) {
        const refusal = objection(rule, effect, context);
        if (refusal) return refusal;
      }
    }
  }
  return undefined;
}

/** What could let an effect through after all costs a look at the disk, so it is asked only once a rule objects. */
function objection(rule: Rule, effect: Effect, context: Context): Refusal | undefined {
  const refusal = rule(effect, context);
  if (refusal && rule !== teamRules && isOwnFile(effect, context)) return undefined;
  const files = refusal && effect.kind === 'write' ? effect.touches?.() : undefined;
  if (!files) return refusal;
  return files.some((path) => rule({ kind: 'write', path, extent: 'file' }, context)) ? refusal : undefined;
}
