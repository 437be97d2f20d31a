// The copy of the plugin that Claude Code really loads, and the settings that could switch it off.
import { failed, type Result, warning } from '../../support/diagnosis';
import { realDisk } from '../../support/disk';
import { PACKAGE_ROOT } from '../../support/package';
import { keptRoot } from '../registration/kept-copy';
import { checkAge, INIT, proveRefusal } from '../registration/proof';
import { checkVersion } from '../version';
import { type Installation, installationFor, isEnabledIn, registeredHook, UPDATE_PLUGIN, writeEvent } from './plugin';
import { disablesHooks, settingsFiles } from './settings';

export async function checkClient(root: string): Promise<Result[]> {
  const off = settingsFiles(root).filter((file) => realDisk.kind(file) && disablesHooks(file));
  const cure = 'Make it valid JSON, without disableAllHooks and with the plugin enabled.';
  return [
    await checkVersion('claude', root),
    ...off.map((file) => failed(`${file} switches the hooks off, or cannot be read`, cure)),
  ];
}

export async function checkGuard(root: string, { isAlone }: { isAlone: boolean }): Promise<Result[]> {
  const installed = await installationFor(root);
  if (installed) return checkInstalled(installed);
  const results = [await provePlugin(PACKAGE_ROOT)];
  if (isEnabledIn(root)) results.push(failed('the settings enable the plugin, but the client does not load it', INIT));
  else if (isAlone)
    results.push(warning('the plugin is not registered here, so only sessions from mault start are guarded', INIT));
  return results;
}

async function checkInstalled({ root, isFolder, errors }: Installation): Promise<Result[]> {
  if (errors.length > 0)
    return [failed(`the client cannot load the plugin, so the guard is off: ${errors.join('; ')}`, INIT)];
  const isFragile = isFolder && root !== keptRoot();
  return [
    await provePlugin(root),
    ...checkAge(root, isFolder ? INIT : `Run ${UPDATE_PLUGIN}.`),
    ...(isFragile ? [warning(`the client loads ${root}; if that is moved or deleted, the guard is off`, INIT)] : []),
  ];
}

async function provePlugin(root: string): Promise<Result> {
  const command = registeredHook(root, 'PreToolUse');
  return command
    ? proveRefusal({ name: root, command, eventOf: writeEvent })
    : failed(`${root} registers no PreToolUse hook`, INIT);
}
