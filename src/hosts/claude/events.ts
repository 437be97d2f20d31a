import { digest } from '../../support/digest';
import { harmless, harmlessLines } from '../../support/terminal';
import {
  type Adapter,
  type Answer,
  type Caller,
  type Environment,
  type Happening,
  type Kind,
  ORDERS,
  type Order,
  type Reply,
} from '../host';
import { demandFields, demandText, type Fields, listAt, textAt } from '../payload';
import { isPersons, scheduledPrompts } from './prompts';
import { verdictOf } from './resident-events';
import { disablesHooks, PLUGIN_NAME } from './settings';
import { toolCallOf } from './tools';

const KINDS: Readonly<Record<string, Kind>> = {
  SessionStart: 'start',
  SubagentStart: 'subagent-start',
  UserPromptSubmit: 'prompt',
  UserPromptExpansion: 'skill',
  PreToolUse: 'before',
  PostToolUse: 'after',
  Stop: 'stop',
  ConfigChange: 'settings',
};

export function claudeCaller(payload: unknown, env: Environment): Caller {
  const cwd = textAt(payload, 'cwd') ?? workingFolder();
  const [id, type] = [textAt(payload, 'agent_id'), textAt(payload, 'agent_type')];
  return {
    cwd,
    projectDir: env.CLAUDE_PROJECT_DIR || cwd,
    hostSession: textAt(payload, 'session_id') ?? (env.CLAUDE_CODE_SESSION_ID || undefined),
    pid: Number(env.CLAUDE_PID) > 0 ? Math.trunc(Number(env.CLAUDE_PID)) : undefined,
    isAttended: isAttended(env),
    hasOrders: true,
    agent: id || type ? { id, type: type ?? '' } : undefined,
  };
}

function isAttended({ CLAUDE_CODE_SESSION_ATTENDED: said, CLAUDE_CODE_ENTRYPOINT: door }: Environment) {
  if (said) return said === '1';
  return door ? /^(cli|claude-vscode|claude-desktop)$/.test(door) : undefined;
}

function workingFolder(): string {
  try {
    return process.cwd();
  } catch {
    // It has been deleted.
    return '/';
  }
}

function parse(payload: unknown, kind: Kind): Happening {
  const event = demandFields(payload);
  const text = (key: string) => textAt(event, key);
  const turn = text('prompt_id');
  switch (kind) {
    case 'start':
      return { kind, isFresh: text('source') !== 'compact' };
    case 'subagent-start':
      return { kind };
    case 'prompt':
      return { kind, turn, text: text('prompt') ?? '', isFromPerson: isPersons(event) };
    case 'skill':
      return { kind, turn, skill: text('command_name') ?? '', order: orderIn(event) };
    case 'before':
    case 'after':
      return toolEvent(event, kind);
    case 'stop':
      return stopEvent(event);
    case 'settings': {
      const file = text('file_path') ?? '';
      return { kind, file, disablesHooks: text('source') !== 'skills' && disablesHooks(file) };
    }
  }
}

/**
 * Our skills forbid the model to invoke them, so the client expands them only when they are typed: a scheduled prompt
 * arrives as plain text. A project's own command of the same name has no such bar.
 */
function orderIn(event: Fields): Order | undefined {
  const name = ORDERS.find((one) => event.command_name === `${PLUGIN_NAME}:${one}`);
  const isOurs = (textAt(event, 'command_source') ?? 'plugin') === 'plugin';
  return name && isOurs && isPersons(event) ? { name, words: textAt(event, 'command_args') ?? '' } : undefined;
}

function toolEvent(event: Fields, kind: 'before' | 'after'): Happening {
  const call = toolCallOf(demandText(event, 'tool_name'), event.tool_input);
  const id = textAt(event, 'tool_use_id') ?? digest(JSON.stringify(event.tool_input ?? ''));
  const turn = textAt(event, 'prompt_id');
  if (kind === 'before') return { kind, call, id, turn, unwatched: event.hook_event_name === 'PreSkillShellCommand' };
  const durationMs = typeof event.duration_ms === 'number' ? event.duration_ms : undefined;
  const printed = [event.error, textAt(event.tool_response, 'stdout'), textAt(event.tool_response, 'stderr')];
  const output = printed.filter((text) => typeof text === 'string').join('\n');
  return { kind, call, id, turn, output, durationMs, failed: event.hook_event_name === 'PostToolUseFailure' };
}

function stopEvent(event: Fields): Happening {
  // A subagent that runs in the background finds itself in the list.
  const isOpen = (task: unknown) =>
    (textAt(task, 'id') ?? '') !== event.agent_id &&
    !/^(completed|failed|killed|stopped)$/.test(textAt(task, 'status') ?? '');
  return {
    kind: 'stop',
    lastMessage: textAt(event, 'last_assistant_message') ?? '',
    isWaiting: listAt(event, 'background_tasks').some(isOpen),
    isRepeat: event.stop_hook_active === true,
    wakeUps: scheduledPrompts(event),
  };
}

function reply(answer: Answer, kind: Kind, payload: unknown, caller: Caller): Reply {
  if (answer.kind === 'silent') return { code: 0 };
  // SessionStart cannot refuse, and only its stdout reaches the model.
  if (kind === 'start') return { code: 0, stdout: answer.text };
  if (answer.kind === 'announce') {
    const text = harmless(answer.text);
    const terminalSequence = answer.ring ? `\u001b]9;${text}\u0007\u0007` : undefined;
    return { code: 0, stdout: JSON.stringify({ systemMessage: text, terminalSequence }) };
  }
  const hookEventName = textAt(payload, 'hook_event_name') ?? Object.keys(KINDS).find((name) => KINDS[name] === kind);
  const { text } = answer;
  const systemMessage = answer.notice && harmlessLines(answer.notice);
  const json = (fields: object) => JSON.stringify({ systemMessage, ...fields });
  if (answer.kind === 'refuse' && kind === 'skill' && orderIn(demandFields(payload ?? {}))) {
    const hookSpecificOutput = { hookEventName, suppressOriginalPrompt: true };
    return { code: 0, stdout: json({ decision: 'block', reason: text, hookSpecificOutput }) };
  }
  // Exit 2 on a prompt would throw away what the person typed.
  if (answer.kind !== 'refuse' || !['before', 'after', 'stop', 'settings'].includes(kind))
    return { code: 0, stdout: json({ hookSpecificOutput: { hookEventName, additionalContext: text } }) };
  // Given the reason as JSON too, the client shows it without the hook's command line. Other programs get it once.
  const isClient = caller.isAttended !== undefined;
  return {
    code: 2,
    stderr: text,
    stdout: isClient || systemMessage ? json(verdictOf(hookEventName, text)) : undefined,
  };
}

export const claude: Adapter = {
  kindOf: (_payload, entry) => KINDS[entry] ?? 'before',
  callerOf: claudeCaller,
  parse,
  reply,
};
