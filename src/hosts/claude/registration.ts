// Having Claude Code load the plugin in one repository, and taking it out again.
import * as z from 'zod/mini';
import { findCheckout } from '../../git/layout';
import { type Installed, type Removed, removeFile } from '../../support/file-change';
import type { Registration } from '../client';
import { readJsonFile, writeJsonFile } from '../registration/json-file';
import { keepCopy, noteNode } from '../registration/kept-copy';
import { clientVersion, notInstalled } from '../version';
import { checkClient, checkGuard } from './doctor';
import {
  installationFor,
  installations,
  installPlugin,
  isEnabledIn,
  isFromRepository,
  OUR_SETTINGS,
  pointMarketplaceAt,
  uninstallPlugin,
} from './plugin';
import { LOCAL_SETTINGS } from './settings';

export const claudeRegistration: Registration = {
  register: async (root, { plugin }) => (plugin ? [await registerPlugin(root)] : []),
  unregister: unregisterPlugin,
  isRegistered: isEnabledIn,
  checkClient,
  checkGuard,
};

async function registerPlugin(root: string): Promise<Installed> {
  const path = LOCAL_SETTINGS;
  // The client would start afresh over a file that it cannot read.
  const before = readJsonFile(`${root}/${path}`, z.looseObject({}));
  if ((await clientVersion('claude', root)) === undefined) {
    const { message, cure } = notInstalled('claude');
    return {
      path,
      outcome: 'kept',
      note: `the plugin is NOT registered: ${message}. ${cure}, then run mault init again`,
      incomplete: true,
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

async function unregisterPlugin(root: string): Promise<Removed[]> {
  const all = (await clientVersion('claude', root)) === undefined ? [] : await installations(root);
  const isOurs = (project?: string) => project !== undefined && findCheckout(project)?.main === root;
  const isRegistered = all.some(({ project }) => project === root);
  if (isRegistered) await uninstallPlugin(root, { isLastUse: all.every(({ project }) => isOurs(project)) });
  const path = `${root}/${LOCAL_SETTINGS}`;
  const settings = readJsonFile(path, z.record(z.string(), z.unknown())) ?? {};
  const before = JSON.stringify(settings);
  for (const [section, key] of OUR_SETTINGS) {
    const { [key]: ours, ...theirs } = z.record(z.string(), z.unknown()).safeParse(settings[section]).data ?? {};
    if (ours !== undefined || isRegistered) settings[section] = Object.keys(theirs).length > 0 ? theirs : undefined;
  }
  const after = JSON.stringify(settings);
  if (after === before) return isRegistered ? [{ path: LOCAL_SETTINGS, outcome: 'updated' }] : [];
  if (after === '{}') removeFile(root, LOCAL_SETTINGS);
  else writeJsonFile(path, settings);
  return [
    {
      path: LOCAL_SETTINGS,
      outcome: after === '{}' ? 'removed' : 'updated',
      note: 'the plugin is no longer registered',
    },
  ];
}
