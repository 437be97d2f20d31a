// Under these names Copilot sends its events with Claude Code's fields and tool names, but its own arguments.

import type { Adapter, Answer, Caller, Environment, Happening, Kind, Reply } from '../host';
import { demandFields, demandText, type Fields, fieldsAt, stringAt, textAt } from '../payload';
import { callerOfHook, isNamedIn, isRefusal, jsonReply, kindIn } from '../shared/events';
import { idByArguments } from '../shared/tools';
import { toolCallOf } from './tools';
import { lastMessageIn } from './transcript';

export const COPILOT_EVENTS: Readonly<Record<string, Kind>> = {
  SessionStart: 'start',
  SubagentStart: 'subagent-start',
  UserPromptSubmit: 'prompt',
  PreToolUse: 'before',
  PostToolUse: 'after',
  PostToolUseFailure: 'after',
  Stop: 'stop',
  SubagentStop: 'stop',
};

/** SubagentStart alone comes without its name, and partly in camel case. */
function kindOf(payload: unknown): Kind {
  const isSubagentStart = !textAt(payload, 'hook_event_name') && textAt(payload, 'agentName');
  return isSubagentStart ? 'subagent-start' : kindIn(COPILOT_EVENTS, payload);
}

/** A subagent's session id is its own, and leads to no record. */
function callerOf(payload: unknown, env: Environment): Caller {
  const caller = callerOfHook(payload, env);
  const parent = caller.agent && textAt(payload, 'parent_agent_id');
  return { ...caller, hostSession: parent ?? caller.hostSession ?? textAt(payload, 'sessionId') };
}

function parse(payload: unknown, kind: Kind): Happening {
  const event = demandFields(payload);
  if (kind === 'start') return { kind, isFresh: true };
  if (kind === 'subagent-start') return { kind };
  if (kind === 'prompt') {
    const text = textAt(event, 'prompt') ?? '';
    const isMachines = Boolean(event.agent_id) || isRefusal(text) || /^\s*<system_notification>/.test(text);
    return { kind, text, isFromPerson: !isMachines, mayEchoStop: true };
  }
  if (kind === 'stop') {
    const lastMessage =
      stringAt(event, 'last_assistant_message') ??
      lastMessageIn(textAt(event, 'transcript_path'), textAt(event, 'timestamp'));
    return { kind, lastMessage, isWaiting: false, isRepeat: event.stop_hook_active === true };
  }
  const call = toolCallOf(demandText(event, 'tool_name'), event.tool_input);
  if (kind !== 'after') return { kind: 'before', call, ...idByArguments(event) };
  return { kind, call, ...idByArguments(event), ...endOf(event, call.kind === 'shell') };
}

/** A command is a success whatever its exit code, and also when the client has stopped waiting for it. */
function endOf(event: Fields, isCommand: boolean): { failed: boolean; isRunning?: boolean } {
  const failed = event.hook_event_name === 'PostToolUseFailure';
  const result = textAt(fieldsAt(event, 'tool_result'), 'text_result_for_llm');
  if (failed || !isCommand || result === undefined) return { failed };
  const [, code] = /exit code (-?\d+)>\s*$/.exec(result.slice(-200)) ?? [];
  return code === undefined ? { failed, isRunning: true } : { failed: code !== '0' };
}

function reply(answer: Answer, kind: Kind): Reply {
  return jsonReply(answer, kind, {
    denial: (permissionDecisionReason) => ({ permissionDecision: 'deny', permissionDecisionReason }),
    context: (additionalContext) => ({ additionalContext }),
  });
}

function isOwnEvent(payload: unknown): boolean {
  return textAt(payload, 'timestamp') !== undefined && isNamedIn(COPILOT_EVENTS, payload);
}

export const copilot: Adapter = { isOwnEvent, kindOf, callerOf, parse, reply };
