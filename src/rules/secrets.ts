// Files that hold secrets: no role but the supervisor sees into them, or destroys one that git cannot bring back.
import type { FileEffect } from '../effects/effect';
import { BUILD_OUTPUT, DEPENDENCIES, filesUnder } from '../effects/listing';
import { isWithin, relativeTo } from '../support/paths';
import { isEnvFile } from '../support/syntax/env-file';
import { shellQuote } from '../support/text';
import { type Context, display, type Rule } from './context';
import { locationOf } from './location';
import { isMemory } from './own-files';
import { fitsPathOrName, isListed, listedUnder } from './path-list';
import { askFor, blockedReceipt } from './refusal';

export const secretFiles: Rule = (effect, context) => {
  const secret = effect.kind === 'read' && !effect.unseen ? secretIn(effect, context) : undefined;
  if (secret === undefined) return undefined;
  const path = display(secret, context);
  const refuse = (deed: string, instead: string) => ({
    rule: 'secret',
    fact: `${context.role.name} may not ${deed}.`,
    instead,
  });
  if (isMemory(secret, context))
    return refuse(`read ${path}: it is an agent's memory, which this role works without`, 'go on without it.');
  if (!isEnvFile(secret))
    return refuse(
      `read ${path}: it holds secrets`,
      `work without it, or ask a person: ${blockedReceipt(`needs something from ${path}`)}`,
    );
  return refuse(
    `read ${path} in a way that could show a secret`,
    `load it for a command with source, or grep one plain setting. To see all names, with secret values masked: mault env ${shellQuote(relativeTo(context.world.cwd, secret, context.world.style) ?? secret)}`,
  );
};

/** In armour, or bare, as Rails keeps its master.key. */
const KEY = /PRIVATE KEY|^[\w+/=-]{32,}\s*$/;

function isSecret(path: string, context: Context): boolean {
  const { secrets, keyFiles } = context.policy.safety;
  if (isListed(secrets, path, context, fitsPathOrName)) return true;
  if (!isListed(keyFiles, path, context, fitsPathOrName)) return false;
  const text = context.world.disk.text(path);
  return text === undefined || KEY.test(text);
}

function secretIn({ path, extent }: FileEffect, context: Context): string | undefined {
  if (isSecret(path, context)) return path;
  // A search of the project is ordinary work; one that sweeps the home folder is not.
  if (extent !== 'tree' || isWithin(context.root, path, context.world.style)) return undefined;
  const anchored = context.policy.safety.secrets.filter((entry) => /^!?[~/]/.test(entry));
  return listedUnder(anchored, path, context);
}

export const keptSecrets: Rule = (effect, context) => {
  if (!('path' in effect) || !effect.wipes) return undefined;
  const lost = filesAt(effect, context).find((path) => isIrreplaceable(path, context));
  if (lost === undefined || effect.result?.()?.startsWith(context.world.disk.text(lost) ?? '')) return undefined;
  const [path, held] = [display(effect.path, context), display(lost, context)];
  const deed = `${effect.kind === 'delete' ? 'delete' : 'overwrite'} ${path}`;
  const keep = isEnvFile(lost)
    ? 'add lines to it with >> (a later line wins), or give a setting to the one command that needs it, as in PORT=1 npm test'
    : 'make the new file under another name';
  return {
    rule: 'secret.loss',
    fact: `${context.role.name} may not ${deed}: ${path === held ? 'it holds secrets' : `it holds ${held}`}, which git cannot bring back.`,
    instead: `${path === held ? keep : 'delete the other files in it by name'}. Otherwise ${askFor(`a change to ${held}`)}`,
  };
};

/** What a build or an install has put in its folder, it can put there again. */
function isRemade(name: string): boolean {
  return DEPENDENCIES.test(name) || BUILD_OUTPUT.test(name) || /^\.?te?mp$/.test(name);
}

function filesAt({ kind, path, extent }: FileEffect, context: Context): string[] {
  if (extent === 'file') return isSecret(path, context) && !isSpare(path, context) ? [path] : [];
  if (kind !== 'delete' || extent !== 'tree' || isSpare(path, context)) return [];
  return filesUnder(context.world.disk, path, isRemade).files.filter((file) => isSecret(file, context));
}

function isSpare(path: string, context: Context): boolean {
  const location = locationOf(path, context);
  return location.kind === 'scratch' || (location.kind === 'own' && location.path.split('/').some(isRemade));
}

function isIrreplaceable(path: string, context: Context): boolean {
  const { disk } = context.world;
  const text = disk.kind(path) === 'file' ? disk.text(path) : undefined;
  if (!text?.trim() || isMemory(path, context)) return false;
  const samples = ['example', 'sample', 'template'].flatMap((kind) => [
    `${path}.${kind}`,
    path.replace(/[^/]+$/, `.env.${kind}`),
  ]);
  return !samples.some((sample) => disk.text(sample) === text) && !context.isTracked(path);
}
