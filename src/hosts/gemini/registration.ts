// Gemini CLI reads .gemini/settings.json of the folder that it opens in, if it trusts that folder.
import { tryGit } from '../../git/run';
import { failed, ok, type Result, warning } from '../../support/diagnosis';
import { Problem } from '../../support/problem';
import { textAt } from '../payload';
import { isComplete } from '../registration/hook-file';
import { registrationIn } from '../registration/in-file';
import { distrusted, GEMINI_HOOKS, isTrusted, switchedOff } from './trust';

export const UNCOMMITTED = new Problem(
  `${GEMINI_HOOKS.path} is committed without mault's hooks, so Gemini CLI has none in a worktree`,
  'Run mault init --host gemini, and commit that file to the base branch.',
);

export const geminiRegistration = registrationIn({
  file: GEMINI_HOOKS,
  before: 'BeforeTool',
  trustStep: 'Gemini CLI skips these hooks in a folder that you have not trusted; if git tracks this file, commit it',
  checkTrust,
  eventOf(cwd, file_path) {
    const event = { hook_event_name: 'BeforeTool', session_id: 'doctor', cwd, tool_name: 'write_file' };
    return { input: JSON.stringify({ ...event, tool_input: { file_path, content: '' } }) };
  },
  reasonIn: (json) => (textAt(json, 'decision') === 'deny' ? textAt(json, 'reason') : undefined),
});

function checkTrust(root: string, worktrees: readonly string[]): Result[] {
  const committed = tryGit(root, ['show', `HEAD:${GEMINI_HOOKS.path}`]);
  const faults = [switchedOff(root), !isTrusted(root) && distrusted(root, root)];
  const slot = worktrees.find((folder) => !isTrusted(folder));
  const forWorkers = [
    slot && distrusted(slot, root),
    committed !== undefined && !isComplete(committed, GEMINI_HOOKS) && UNCOMMITTED,
  ];
  const results = [
    ...faults.flatMap((fault) => (fault ? failed(fault.message, fault.cure) : [])),
    ...forWorkers.flatMap((fault) => (fault ? warning(fault.message, fault.cure) : [])),
  ];
  return results.length > 0 ? results : [ok('Gemini CLI trusts the project and its worktrees')];
}
