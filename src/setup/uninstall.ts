import { existsSync, rmSync } from 'node:fs';
import { BASELINE_FILE } from '../checks/ratchet/baseline';
import type { Checkout } from '../git/layout';
import { tryGit } from '../git/run';
import { worktreeRoots } from '../git/worktrees';
import { registrationOf } from '../hosts/clients';
import { keptRoot } from '../hosts/registration/kept-copy';
import { CLIENT_NAMES } from '../hosts/table';
import { anchorPath, POLICY_FILE, RULEBOOK_FILE, statePath } from '../state/places';
import { isLive } from '../state/session';
import { listSessions } from '../state/sessions';
import { type Removed, removeFile } from '../support/file-change';
import { listFolder, readText } from '../support/files';
import { Problem } from '../support/problem';
import { removeCi } from './ci/ci';
import { unignoreState } from './gitignore';
import { starterPolicy } from './starter-policy';
import { starterRulebook } from './starter-rulebook';

/** Takes out what `mault init` put in. What people have written or recorded stays, unless `purge` says otherwise. */
export async function* uninstall(checkout: Checkout, { purge }: { purge?: boolean }): AsyncGenerator<Removed> {
  const { main } = checkout;
  const live = listSessions(checkout)
    .filter(isLive)
    .map(({ id }) => id);
  if (purge && live.length > 0)
    throw new Problem(`these sessions are still running: ${live.join(', ')}`, 'End them first.');
  const unregistered: Removed[] = [];
  for (const name of CLIENT_NAMES) unregistered.push(...(await registrationOf(name).unregister(main)));
  yield* unregistered;
  yield* removeCi(main);
  yield* removeRulebook(main);
  if (!purge)
    yield* removeIfUntouched(main, POLICY_FILE, (text) =>
      CLIENT_NAMES.some((host) => text === starterPolicy(checkout, host)),
    );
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

/** A baseline that was never committed goes with the starter that it was recorded for. */
function removeRulebook(root: string): Removed[] {
  const removed = removeIfUntouched(root, RULEBOOK_FILE, (text) => text === starterRulebook(root));
  return removed[0]?.outcome === 'removed'
    ? [...removed, ...removeIfUntouched(root, BASELINE_FILE, () => true)]
    : removed;
}

function removeIfUntouched(root: string, path: string, isStarter: (text: string) => boolean): Removed[] {
  const text = readText(`${root}/${path}`);
  if (text === undefined) return [];
  if (!isStarter(text) || tryGit(root, ['ls-files', '--', path]))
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
