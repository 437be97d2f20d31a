import { realDisk } from '../../support/disk';
import { readText } from '../../support/files';
import { demandFields, fieldsAt } from '../payload';
import { userFolderOf } from '../table';

export const PLUGIN_NAME = 'mault';
export const LOCAL_SETTINGS = '.claude/settings.local.json';
/** Where an administrator's settings lie. */
export const MANAGED_FOLDERS = ['/etc/claude-code', '/Library/Application Support/ClaudeCode'];

/** Those of a session in this checkout; a later one outranks an earlier. */
export function settingsFiles(root: string): string[] {
  const home = (require('node:os') as typeof import('node:os')).homedir();
  const own = userFolderOf('claude', process.env, home);
  return [`${own}/settings.json`, `${root}/.claude/settings.json`, `${root}/${LOCAL_SETTINGS}`];
}

/** Whether these settings would take our hooks out of a session. A file that cannot be read is taken to. */
export function disablesHooks(file: string): boolean {
  try {
    const text = realDisk.kind(file) === 'other' ? undefined : readText(file);
    const settings = demandFields(JSON.parse(text === '' ? '{}' : (text ?? '')));
    const plugins = Object.entries(fieldsAt(settings, 'enabledPlugins'));
    const isSwitchedOff = plugins.some(([name, on]) => name.startsWith(`${PLUGIN_NAME}@`) && !on);
    const posesAsAnother = Object.keys(fieldsAt(settings, 'env')).some((name) => name.startsWith('MAULT_'));
    return Boolean(settings.disableAllHooks) || isSwitchedOff || posesAsAnother;
  } catch {
    return true;
  }
}
