// Whether Copilot CLI will run our hooks, by the files that it goes by. Nothing is granted here.
import { homedir } from 'node:os';
import { real } from '../../support/disk';
import { isWithin } from '../../support/paths';
import { Problem } from '../../support/problem';
import { listAt } from '../payload';
import { readLoosely } from '../registration/json-file';
import { userFolderOf } from '../table';

/** An earlier release kept the settings in the second. */
function userFiles(): string[] {
  return ['settings.json', 'config.json'].map((name) => `${userFolderOf('copilot', process.env, homedir())}/${name}`);
}

export function isTrusted(folder: string): boolean {
  const listed = userFiles().flatMap((file) =>
    ['trustedFolders', 'trusted_folders'].flatMap((key) => listAt(readLoosely(file), key)),
  );
  const holds = (path: unknown) => typeof path === 'string' && isWithin(real(path), folder);
  return process.env.COPILOT_ALLOW_ALL === 'true' || listed.some(holds);
}

/** The first file that says anything decides. A project's count only where it is trusted. */
export function switchedOff(folder: string): Problem | undefined {
  const own = ['.github/copilot', '.claude'].flatMap((name) => [
    `${folder}/${name}/settings.local.json`,
    `${folder}/${name}/settings.json`,
  ]);
  const file = [...(isTrusted(folder) ? own : []), ...userFiles()].find(
    (one) => readLoosely(one).disableAllHooks !== undefined,
  );
  if (!file || readLoosely(file).disableAllHooks !== true) return undefined;
  return new Problem(`${file} switches Copilot CLI's hooks off`, 'Take disableAllHooks out of it.');
}
