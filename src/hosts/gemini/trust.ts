// Whether Gemini CLI will run our hooks in a folder, by the files that it goes by. Nothing is granted here.
import { homedir } from 'node:os';
import { dirname } from 'node:path';
import { real } from '../../support/disk';
import { isWithin } from '../../support/paths';
import { Problem } from '../../support/problem';
import { fieldsAt, listAt } from '../payload';
import type { HookFile } from '../registration/hook-file';
import { HOOK_TIMEOUT_S, hookLine } from '../registration/hook-line';
import { readLoosely } from '../registration/json-file';
import { userFolderOf } from '../table';
import { GEMINI_EVENTS } from './events';

/** One name for all, so that they are switched off together or not at all. */
const NAME = 'mault';

export const GEMINI_HOOKS: HookFile = {
  client: 'gemini',
  path: '.gemini/settings.json',
  events: Object.keys(GEMINI_EVENTS),
  handler: () => ({ name: NAME, type: 'command', command: hookLine('gemini'), timeout: HOOK_TIMEOUT_S * 1000 }),
  lineKey: 'command',
  isGrouped: true,
  allowsComments: true,
};

function userFile(name = 'settings.json'): string {
  return `${userFolderOf('gemini', process.env, homedir())}/${name}`;
}

/** Undefined where nobody has decided, and Gemini asks if it has a terminal. */
export function isTrusted(folder: string): boolean | undefined {
  const { GEMINI_CLI_TRUST_WORKSPACE: said, GEMINI_RESTRICTED_MODE: restricted } = process.env;
  if (restricted === 'true' || said === 'false') return false;
  if (said === 'true' || fieldsAt(fieldsAt(readLoosely(userFile()), 'security'), 'folderTrust').enabled === false)
    return true;
  const rules = Object.entries(
    readLoosely(process.env.GEMINI_CLI_TRUSTED_FOLDERS_PATH || userFile('trustedFolders.json')),
  );
  const holds = ([path, level]: [string, unknown]) =>
    isWithin(real(level === 'TRUST_PARENT' ? dirname(path) : path), folder);
  const [nearest] = rules.filter(holds).sort(([a], [b]) => b.length - a.length);
  return nearest && nearest[1] !== 'DO_NOT_TRUST';
}

export function distrusted(folder: string, main: string): Problem {
  const step =
    folder === main
      ? `Open gemini in ${main} and trust the folder (or type /permissions trust there).`
      : `Trust the folder that holds the worktrees: open gemini in ${dirname(folder)} and trust it.`;
  const cure = `${step} For one command, set GEMINI_CLI_TRUST_WORKSPACE=true.`;
  return new Problem(`Gemini CLI does not trust ${folder}, so it skips mault's hooks there`, cure);
}

/** A project's settings outrank the user's, but their lists of disabled hooks add up. */
export function switchedOff(folder: string): Problem | undefined {
  const layers = [`${folder}/${GEMINI_HOOKS.path}`, userFile()].map((file) => ({
    file,
    config: fieldsAt(readLoosely(file), 'hooksConfig'),
  }));
  const deciding = layers.find(({ config }) => config.enabled !== undefined);
  if (deciding?.config.enabled === false)
    return new Problem(`${deciding.file} switches Gemini CLI's hooks off`, 'Take hooksConfig.enabled out of it.');
  const listing = layers.find(({ config }) => listAt(config, 'disabled').includes(NAME));
  return (
    listing && new Problem(`${listing.file} switches mault's hooks off`, `Take ${NAME} out of hooksConfig.disabled.`)
  );
}
