// Claude Code's `mcp_tool` hooks. They pass no whole event: each field is named, and arrives as text.
import { tryJson } from '../../state/stored';
import type { Reply } from '../host';
import { type Fields, fieldsAt, textAt } from '../payload';

export const SERVER_NAME = 'mault-guard';

/** The events that the resident guard takes, each with the entry script's name for it. */
export const TOOL_EVENTS: Readonly<Record<string, string>> = {
  PreToolUse: 'PreToolUse',
  PreSkillShellCommand: 'PreToolUse',
  PostToolUse: 'PostToolUse',
  PostToolUseFailure: 'PostToolUse',
};

/** All that events.ts reads of those events. Of a result only a command's output is needed; an Edit's holds the whole file. */
export const TOOL_FIELDS =
  `hook_event_name session_id prompt_id cwd agent_id agent_type tool_name tool_input tool_use_id
  duration_ms error tool_response.stdout tool_response.stderr`.split(/\s+/);
const NOT_TEXT = ['tool_input', 'duration_ms'];

function eventOf(given: Fields): { entry: string; input: string } {
  const event: Record<string, unknown> = {};
  // An absent field arrives empty.
  for (const name of TOOL_FIELDS.filter((one) => given[one] !== '' && given[one] !== undefined)) {
    const [outer = name, inner] = name.split('.');
    const value = NOT_TEXT.includes(name) ? (tryJson(String(given[name])) ?? given[name]) : given[name];
    event[outer] = inner ? { ...fieldsAt(event, outer), [inner]: value } : value;
  }
  return { entry: entryOf(given), input: JSON.stringify(event) };
}

function entryOf(given: Fields): string {
  const name = textAt(given, 'hook_event_name') ?? '';
  return (Object.hasOwn(TOOL_EVENTS, name) && TOOL_EVENTS[name]) || 'PreToolUse';
}

/** A refusal in the form that needs no exit code. */
export function verdictOf(hookEventName: string | undefined, reason: string): object {
  return hookEventName === 'PreToolUse'
    ? { hookSpecificOutput: { hookEventName, permissionDecision: 'deny', permissionDecisionReason: reason } }
    : { decision: 'block', reason };
}

function textOf({ code, stdout, stderr = '' }: Reply, given: Fields): string | undefined {
  if (code === 0 || stdout) return stdout;
  return JSON.stringify(verdictOf(textAt(given, 'hook_event_name') ?? entryOf(given), stderr));
}

export const claudeResident = { eventOf, textOf, hookEnvironment: () => ({ CLAUDE_PID: String(process.ppid) }) };
