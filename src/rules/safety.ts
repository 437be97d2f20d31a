// What no role but the supervisor may do, whatever its zone.

import type { FileEffect, UnknowableEffect } from '../effects/effect';
import { ofAnyClient } from '../hosts/table';
import { isWithin, relativeTo } from '../support/paths';
import { deletionAdvice } from './advice';
import { type Context, display, type Rule } from './context';
import { locationOf } from './location';
import { isMemory } from './own-files';
import { isListed, listedUnder } from './path-list';
import { askFor } from './refusal';

const UNKNOWABLE: Record<UnknowableEffect['reason'], [fact: string, instead: string]> = {
  program: ['may not run a program that cannot be known beforehand', 'write out the name of the program.'],
  script: [
    'may not run code that cannot be seen beforehand',
    'run a script that is already there by its name. Save other code to the temp folder, read it, then run the commands that you need, written out.',
  ],
  target: [
    'may not delete recursively a target that cannot be known beforehand',
    'write the path out. To see what git would clear away: git clean -nd',
  ],
  input: [
    'may not open a program that takes commands as they are typed, since those cannot be judged',
    "give it its commands in the call itself, with -c or -e, or as a here-document (<<'EOF'). Edit files with a patch.",
  ],
  syntax: ['may not run a command that does not parse', 'correct the syntax and run it again.'],
};

export const knowable: Rule = (effect, { role }) => {
  if (effect.kind !== 'unknowable') return undefined;
  const [fact, instead] = UNKNOWABLE[effect.reason];
  return { rule: `unknown.${effect.reason}`, fact: `${role.name} ${fact}: ${effect.what}`, instead };
};

const SETTINGS_FOLDERS = ['.mault', ...ofAnyClient('folder')];

export const guardedFiles: Rule = (effect, context) => {
  if (effect.kind !== 'write' && effect.kind !== 'delete') return undefined;
  // Making .mault/ on the way to a report harms nothing.
  if (
    effect.extent === 'folder' &&
    effect.kind === 'write' &&
    SETTINGS_FOLDERS.some((name) => effect.path.endsWith(`/${name}`))
  )
    return undefined;
  const guarded = isGuarded(effect.path, context) ? effect.path : guardedUnder(effect, context);
  if (guarded === undefined) return undefined;
  if (isMemory(effect.path, context)) {
    const fact = `${context.role.name} may not ${effect.kind} ${display(effect.path, context)}: this role keeps no memory.`;
    return { rule: 'guarded', fact, instead: 'go on without it, and put what is worth keeping in your last message.' };
  }
  const [path, held] = [display(effect.path, context), display(guarded, context)];
  const reason = guarded === effect.path ? 'only a person or the supervisor changes it' : `it holds ${held}`;
  return {
    rule: 'guarded',
    fact: `${context.role.name} may not ${effect.kind} ${path}: ${reason}.`,
    instead:
      guarded !== effect.path && effect.kind === 'delete' ? deletionAdvice(context) : askFor(`a change to ${path}`),
  };
};

function isGuarded(path: string, context: Context): boolean {
  const { pluginRoot, policy, world } = context;
  if (isWithin(pluginRoot, path, world.style) || isListed(policy.safety.guarded, path, context)) return true;
  const gitFolder = world.style.ignoreCase ? /\/\.git(\/|$)/i : /\/\.git(\/|$)/;
  return gitFolder.test(path) && locationOf(path, context).kind !== 'scratch';
}

function guardedUnder({ kind, path, extent, creates }: FileEffect, context: Context): string | undefined {
  const { root, main, pluginRoot, policy, world } = context;
  if (extent !== 'tree') return undefined;
  // Formatting a whole checkout or unpacking into /tmp leaves these alone, or is caught afterwards.
  if (
    kind === 'write' &&
    (relativeTo(root, path, world.style) === '' || (creates && !isWithin(root, path, world.style)))
  )
    return undefined;
  const precious = [`${root}/.git`, `${main}/.git`, pluginRoot, world.home];
  return precious.find((one) => isWithin(path, one, world.style)) ?? listedUnder(policy.safety.guarded, path, context);
}
