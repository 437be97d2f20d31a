// Copilot CLI reads every file in .github/hooks/ of a folder that it trusts.
import { failed, ok } from '../../support/diagnosis';
import { system } from '../../support/system/system';
import { textAt } from '../payload';
import type { HookFile } from '../registration/hook-file';
import { HOOK_TIMEOUT_S, hookLine } from '../registration/hook-line';
import { registrationIn } from '../registration/in-file';
import { COPILOT_EVENTS } from './events';
import { isTrusted, switchedOff } from './trust';

/** Set in a session that brings the hooks in a plugin. The project's then step aside, or each call would be judged twice. */
export const BRINGS_HOOKS = 'MAULT_PLUGIN_HOOKS';

const isWindows = () => system().name === 'windows';

export function hooksRunning(line: () => string): HookFile {
  const lineKey = isWindows() ? 'powershell' : 'bash';
  return {
    client: 'copilot',
    path: '.github/hooks/mault.json',
    events: Object.keys(COPILOT_EVENTS),
    handler: () => ({ type: 'command', [lineKey]: line(), timeoutSec: HOOK_TIMEOUT_S }),
    lineKey,
    isGrouped: false,
    fresh: { version: 1 },
  };
}

function projectLine(): string {
  const aside = isWindows() ? `if ($env:${BRINGS_HOOKS}) { exit 0 }` : `[ -z "$${BRINGS_HOOKS}" ] || exit 0`;
  return `${aside}; ${hookLine('copilot')}`;
}

export const copilotRegistration = registrationIn({
  file: hooksRunning(projectLine),
  before: 'PreToolUse',
  trustStep: 'Copilot CLI skips these hooks until you open copilot here and trust the folder for future sessions',
  checkTrust(root) {
    const off = switchedOff(root);
    if (off) return [failed(off.message, off.cure)];
    if (isTrusted(root)) return [ok('Copilot CLI trusts the project')];
    const cure = `Open copilot in ${root}, and trust the folder for future sessions. For one copilot -p, pass --trust-folder.`;
    return [failed(`Copilot CLI does not trust ${root}, so only its sessions from mault start are guarded`, cure)];
  },
  eventOf(cwd, path) {
    const event = { hook_event_name: 'PreToolUse', session_id: 'doctor', cwd, tool_name: 'Write' };
    return { input: JSON.stringify({ ...event, tool_input: { path, file_text: '' } }) };
  },
  reasonIn: (json) => textAt(json, 'permissionDecisionReason'),
});
