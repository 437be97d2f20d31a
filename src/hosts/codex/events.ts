import { readFileSync } from 'node:fs';
import { attempt } from '../../support/attempt';
import type { Adapter, Answer, Caller, Environment, Happening, Kind, Reply } from '../host';
import { demandFields, demandText, textAt } from '../payload';
import { callerOfHook, isRefusal, jsonReply, kindIn } from '../shared/events';
import { idByArguments } from '../shared/tools';
import { toolCallOf } from './tools';

export const CODEX_EVENTS: Readonly<Record<string, Kind>> = {
  SessionStart: 'start',
  SubagentStart: 'subagent-start',
  UserPromptSubmit: 'prompt',
  PreToolUse: 'before',
  PostToolUse: 'after',
  Stop: 'stop',
  SubagentStop: 'stop',
};

function callerOf(payload: unknown, env: Environment): Caller {
  const { pid, ...caller } = callerOfHook(payload, env);
  return { ...caller, pid: pid && servesOneSession(pid) ? pid : undefined, leavesRunning: true };
}

/** Interactive sessions and editors share a server, whose process stands for none of them. Only Linux tells at no cost. */
function servesOneSession(pid: number): boolean {
  const words = attempt(() => readFileSync(`/proc/${pid}/cmdline`, 'utf8').split('\0'));
  return words !== undefined && !words.includes('app-server') && !words[0]?.includes('app-server');
}

function parse(payload: unknown, kind: Kind): Happening {
  const event = demandFields(payload);
  const text = (key: string) => textAt(event, key) ?? '';
  const turn = textAt(event, 'turn_id');
  if (kind === 'start') return { kind, isFresh: event.source !== 'compact' };
  if (kind === 'subagent-start') return { kind };
  if (kind === 'prompt')
    return { kind, turn, text: text('prompt'), isFromPerson: !event.agent_id && !isRefusal(text('prompt')) };
  if (kind === 'stop')
    return {
      kind,
      lastMessage: text('last_assistant_message'),
      isWaiting: false,
      isRepeat: event.stop_hook_active === true,
    };
  const call = toolCallOf(demandText(event, 'tool_name'), event.tool_input);
  const named = event.tool_use_id ? { id: text('tool_use_id') } : idByArguments(event);
  // Codex does not say how a command ended.
  return kind === 'after' ? { kind, call, turn, failed: false, ...named } : { kind: 'before', call, turn, ...named };
}

function reply(answer: Answer, kind: Kind, payload: unknown): Reply {
  const hookEventName = Object.keys(CODEX_EVENTS).find((name) => CODEX_EVENTS[name] === kind);
  // Most models call tools from JavaScript. There a refusal is an exception, which the script may swallow.
  const isFromScript = textAt(payload, 'tool_use_id')?.startsWith('exec-');
  return jsonReply(answer, kind, {
    denial: (text) => ({
      hookSpecificOutput: {
        hookEventName,
        permissionDecision: 'deny',
        permissionDecisionReason: text,
        additionalContext: isFromScript ? text : undefined,
      },
    }),
    context: (additionalContext) => ({ hookSpecificOutput: { hookEventName, additionalContext } }),
  });
}

export const codex: Adapter = {
  isOwnEvent: (payload) =>
    !textAt(payload, 'timestamp') &&
    Boolean(textAt(payload, 'turn_id') || textAt(payload, 'tool_name') === 'apply_patch'),
  kindOf: (payload) => kindIn(CODEX_EVENTS, payload),
  callerOf,
  parse,
  reply,
};
