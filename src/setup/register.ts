// Having Claude Code load the plugin in one repository.
import * as z from 'zod/mini';
import type { Installed } from '../checks/setup/change';
import { CLIENT } from '../hosts/claude/launch';
import { installationFor, installPlugin, isFromRepository, pointMarketplaceAt } from '../hosts/claude/registration';
import { LOCAL_SETTINGS } from '../hosts/claude/settings';
import { clientVersion } from '../hosts/claude/version';
import { keepCopy, noteNode } from '../hosts/kept-copy';
import { readJsonFile } from './json-file';

export async function registerPlugin(root: string): Promise<Installed> {
  const path = LOCAL_SETTINGS;
  // The client would start afresh over a file that it cannot read.
  const before = readJsonFile(`${root}/${path}`, z.looseObject({}));
  if ((await clientVersion(root)) === undefined) {
    const cure = `${CLIENT.install}, then run mault init again`;
    return {
      path,
      outcome: 'kept',
      note: `the plugin is NOT registered: ${CLIENT.program} is not on the PATH. ${cure}`,
    };
  }
  // A marketplace that the client has cloned is the person's choice, and the client keeps that copy itself.
  const kept = (await isFromRepository(root)) ? undefined : keepCopy();
  const installed = await installationFor(root);
  if (installed?.errors.length === 0 && (kept ?? installed.root) === installed.root) {
    noteNode(installed.root);
    return { path, outcome: 'kept', note: 'the plugin is registered' };
  }
  if (kept) await pointMarketplaceAt(root, kept);
  await installPlugin(root);
  return { path, outcome: before ? 'updated' : 'written', note: `registered the plugin${kept ? ` in ${kept}` : ''}` };
}
