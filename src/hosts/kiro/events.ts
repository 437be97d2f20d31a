import { digest } from '../../support/digest';
import type { Adapter, Answer, Caller, Environment, Happening, Kind, Reply } from '../host';
import { demandFields, demandText, fieldsAt, textAt } from '../payload';
import { isNamedIn } from '../shared/events';
import { toolCallOf } from './tools';

export const KIRO_EVENTS: Readonly<Record<string, Kind>> = {
  agentSpawn: 'start',
  userPromptSubmit: 'prompt',
  preToolUse: 'before',
  postToolUse: 'after',
  stop: 'stop',
};

function kindOf(payload: unknown): Kind {
  const name = (textAt(payload, 'hook_event_name') ?? '').replace(/^./, (letter) => letter.toLowerCase());
  return (Object.hasOwn(KIRO_EVENTS, name) && KIRO_EVENTS[name]) || 'before';
}

/** Kiro does not say which agent is acting, so its configuration passes the name as MAULT_AGENT. */
function callerOf(payload: unknown, env: Environment): Caller {
  const cwd = textAt(payload, 'cwd') ?? '.';
  return {
    cwd,
    projectDir: cwd,
    hostSession: textAt(payload, 'session_id'),
    agent: env.MAULT_AGENT ? { type: env.MAULT_AGENT } : undefined,
  };
}

function parse(payload: unknown, kind: Kind): Happening {
  const event = demandFields(payload);
  if (kind === 'start') return { kind, isFresh: true };
  if (kind === 'prompt') {
    const text = textAt(event, 'prompt') ?? '';
    // The reason why a stop was refused comes back as the next prompt.
    return { kind, text, isFromPerson: !/^\s*BLOCKED \[/.test(text) };
  }
  // Kiro does not say whether a stop follows a refusal. Taking it to keeps a fault of ours from refusing for ever.
  if (kind === 'stop')
    return { kind, lastMessage: textAt(event, 'assistant_response') ?? '', isWaiting: false, isRepeat: true };
  const call = toolCallOf(demandText(event, 'tool_name'), demandFields(event.tool_input ?? {}, 'tool_input'));
  // Kiro gives a call no id; its arguments tie the two events together.
  const id = digest(JSON.stringify([event.cwd, event.tool_input]));
  if (kind !== 'after') return { kind: 'before', call, id, isIdShared: true };
  return { kind, call, id, isIdShared: true, failed: fieldsAt(event, 'tool_response').success === false };
}

/** Only before a call does exit 2 stop anything. After one and at a stop, it makes Kiro show stderr to the person. */
function reply(answer: Answer, kind: Kind): Reply {
  if (answer.kind === 'silent') return { code: 0 };
  if (kind === 'stop' && answer.kind === 'refuse')
    return { code: 0, stdout: JSON.stringify({ decision: 'block', reason: answer.text }) };
  if (kind === 'start' || kind === 'prompt' || (kind === 'before' && answer.kind !== 'refuse'))
    return { code: 0, stdout: answer.text };
  return { code: 2, stderr: answer.kind === 'announce' && answer.ring ? `${answer.text}\u0007` : answer.text };
}

export const kiro: Adapter = {
  isOwnEvent: (payload) => isNamedIn(KIRO_EVENTS, payload),
  kindOf,
  callerOf,
  parse,
  reply,
};
