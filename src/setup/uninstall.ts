import { existsSync, rmSync } from 'node:fs';
import * as z from 'zod/mini';
import { BASELINE_FILE } from '../checks/ratchet/baseline';
import { type Removed, removeFile } from '../checks/setup/change';
import { removeCi } from '../checks/setup/ci';
import { starterRulebook } from '../checks/setup/starter-rulebook';
import { type Checkout, findCheckout } from '../git/layout';
import { tryGit } from '../git/run';
import { worktreeRoots } from '../git/worktrees';
import { installations, OUR_SETTINGS, uninstallPlugin } from '../hosts/claude/registration';
import { LOCAL_SETTINGS } from '../hosts/claude/settings';
import { clientVersion } from '../hosts/claude/version';
import { keptRoot } from '../hosts/kept-copy';
import { KIRO_AGENT_FILE, kiroAgentSchema, withoutOurHooks } from '../hosts/kiro/registration';
import { anchorPath, POLICY_FILE, RULEBOOK_FILE, statePath } from '../state/places';
import { isLive } from '../state/session';
import { listSessions } from '../state/sessions';
import { listFolder, readText } from '../support/files';
import { Problem } from '../support/problem';
import { unignoreState } from './gitignore';
import { readJsonFile, writeJsonFile } from './json-file';
import { starterPolicy } from './starter-policy';

/** Takes out what `mault init` put in. What people have written or recorded stays, unless `purge` says otherwise. */
export async function* uninstall(checkout: Checkout, { purge }: { purge?: boolean }): AsyncGenerator<Removed> {
  const { main } = checkout;
  const live = listSessions(checkout)
    .filter(isLive)
    .map(({ id }) => id);
  if (purge && live.length > 0)
    throw new Problem(`these sessions are still running: ${live.join(', ')}`, 'End them first.');
  const unregistered = [...(await unregisterPlugin(main)), ...unconfigureKiro(main)];
  yield* unregistered;
  yield* removeCi(main);
  yield* removeRulebook(main);
  if (!purge) yield* removeIfUntouched(main, POLICY_FILE, () => starterPolicy(checkout));
  yield* unignoreState(main);
  yield* removeState(checkout, purge);
  if (unregistered.length > 0 && existsSync(keptRoot()))
    yield {
      path: keptRoot(),
      outcome: 'kept',
      note: 'the copy that clients load; delete it once no repository uses mault',
    };
  for (const path of worktreeRoots(main).slice(1))
    yield { path, outcome: 'kept', note: 'a worktree; when you are done with it: git worktree remove' };
}

async function unregisterPlugin(root: string): Promise<Removed[]> {
  const all = (await clientVersion(root)) === undefined ? [] : await installations(root);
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

function unconfigureKiro(root: string): Removed[] {
  const before = readJsonFile(`${root}/${KIRO_AGENT_FILE}`, kiroAgentSchema);
  if (!before) return [];
  const after = withoutOurHooks(before);
  if (after) writeJsonFile(`${root}/${KIRO_AGENT_FILE}`, after);
  else removeFile(root, KIRO_AGENT_FILE);
  return [{ path: KIRO_AGENT_FILE, outcome: after ? 'updated' : 'removed' }];
}

/** A baseline that was never committed goes with the starter that it was recorded for. */
function removeRulebook(root: string): Removed[] {
  const removed = removeIfUntouched(root, RULEBOOK_FILE, () => starterRulebook(root));
  const asItIs = () => readText(`${root}/${BASELINE_FILE}`) ?? '';
  return removed[0]?.outcome === 'removed' ? [...removed, ...removeIfUntouched(root, BASELINE_FILE, asItIs)] : removed;
}

function removeIfUntouched(root: string, path: string, starter: () => string): Removed[] {
  const text = readText(`${root}/${path}`);
  if (text === undefined) return [];
  if (text !== starter() || tryGit(root, ['ls-files', '--', path]))
    return [{ path, outcome: 'kept', note: 'it has been edited or committed' }];
  removeFile(root, path);
  return [{ path, outcome: 'removed' }];
}

function removeState(checkout: Checkout, purge = false): Removed[] {
  const remove = (path: string) => rmSync(path, { recursive: true, force: true });
  const found = listFolder(statePath(checkout));
  if (found.length === 0) return [];
  for (const name of ['cache', 'schemas']) remove(statePath(checkout, name));
  const records = found.filter((name) => !['cache', 'schemas', '.gitignore', 'policy.yaml'].includes(name));
  if (!purge && records.length > 0)
    return [
      { path: '.mault', outcome: 'kept', note: 'tasks, receipts and the log; mault uninstall --purge removes them' },
    ];
  const worktrees = listFolder(`${checkout.commonDir}/worktrees`).map(
    (name) => `${checkout.commonDir}/worktrees/${name}/mault`,
  );
  for (const path of [anchorPath(checkout), ...worktrees]) remove(path);
  const keepsPolicy = !purge && found.includes('policy.yaml');
  remove(keepsPolicy ? statePath(checkout, '.gitignore') : statePath(checkout));
  return keepsPolicy ? [] : [{ path: '.mault', outcome: 'removed' }];
}
