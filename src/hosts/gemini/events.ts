import type { Adapter, Answer, Happening, Kind, Reply } from '../host';
import { demandFields, demandText, fieldsAt, textAt } from '../payload';
import { callerOfHook, isNamedIn, isRefusal, jsonReply, kindIn } from '../shared/events';
import { idByArguments } from '../shared/tools';
import { toolCallOf } from './tools';

export const GEMINI_EVENTS: Readonly<Record<string, Kind>> = {
  SessionStart: 'start',
  BeforeAgent: 'prompt',
  BeforeTool: 'before',
  AfterTool: 'after',
  AfterAgent: 'stop',
};

function parse(payload: unknown, kind: Kind): Happening {
  const event = demandFields(payload);
  const text = (key: string) => textAt(event, key) ?? '';
  if (kind === 'start') return { kind, isFresh: true };
  if (kind === 'prompt')
    return { kind, text: text('prompt'), isFromPerson: !isRefusal(text('prompt')), mayEchoStop: true };
  if (kind === 'stop')
    return { kind, lastMessage: text('prompt_response'), isWaiting: false, isRepeat: event.stop_hook_active === true };
  const call = toolCallOf(demandText(event, 'tool_name'), demandFields(event.tool_input ?? {}, 'tool_input'), {
    project: text('cwd'),
    mcp: fieldsAt(event, 'mcp_context'),
  });
  if (kind !== 'after') return { kind: 'before', call, ...idByArguments(event), hearsOnlyAfter: true };
  const response = fieldsAt(event, 'tool_response');
  // How a command ended is only in the last lines of its text.
  const ending = call.kind === 'shell' ? (textAt(response, 'llmContent') ?? '').slice(-400) : '';
  const failed = Boolean(response.error) || /^(Exit Code: -?[1-9]|Signal: )/m.test(ending);
  const isRunning = /moved to background|^Background PIDs: /m.test(ending);
  return { kind, call, ...idByArguments(event), failed, isRunning };
}

function reply(answer: Answer, kind: Kind): Reply {
  const hookEventName = Object.keys(GEMINI_EVENTS).find((name) => GEMINI_EVENTS[name] === kind);
  return jsonReply(answer, kind, {
    denial: (reason) => ({ decision: 'deny', reason }),
    context: (additionalContext) => ({ hookSpecificOutput: { hookEventName, additionalContext } }),
  });
}

export const gemini: Adapter = {
  isOwnEvent: (payload) => isNamedIn(GEMINI_EVENTS, payload),
  kindOf: (payload) => kindIn(GEMINI_EVENTS, payload),
  callerOf: callerOfHook,
  parse,
  reply,
};
