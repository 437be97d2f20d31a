// Codex reads .codex/hooks.json of the main checkout, in its worktrees too.
import { failed, ok, warning } from '../../support/diagnosis';
import { fieldsAt, textAt } from '../payload';
import { registrationIn } from '../registration/in-file';
import { CODEX_HOOKS, trustIn } from './trust';

export const codexRegistration = registrationIn({
  file: CODEX_HOOKS,
  before: 'PreToolUse',
  trustStep: 'Codex skips these hooks until you open codex here, trust the project, and review them with /hooks',
  async checkTrust(root) {
    const trust = await trustIn(root);
    if (trust.state === 'trusted') return [ok('Codex trusts the project and the hooks')];
    return [(trust.state === 'unknown' ? warning : failed)(trust.problem.message, trust.problem.cure)];
  },
  eventOf(cwd, path) {
    const tool_input = { command: `*** Begin Patch\n*** Add File: ${path}\n+text\n*** End Patch\n` };
    const event = { hook_event_name: 'PreToolUse', session_id: 'doctor', cwd, tool_name: 'apply_patch', tool_input };
    return { input: JSON.stringify({ ...event, tool_use_id: 'doctor' }) };
  },
  reasonIn: (json) => textAt(fieldsAt(json, 'hookSpecificOutput'), 'permissionDecisionReason'),
});
