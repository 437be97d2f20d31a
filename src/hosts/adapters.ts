// Each client's adapter, and what is asked of the clients where no event says which one is meant.
import type { Doing, ToolCall } from '../effects/tools/call';
import { claude } from './claude/events';
import { toolCallOf } from './claude/tools';
import type { Host } from './host';
import { KIRO_EVENTS, kiro } from './kiro/events';
import { textAt } from './payload';

export { clientHabits } from './claude/habits';

export const HOSTS = { claude, kiro };
export type HostName = keyof typeof HOSTS;

/** For an event that a person hands in, which has come through no entry script. */
export function hostOfEvent(payload: unknown): Host {
  return Object.hasOwn(KIRO_EVENTS, textAt(payload, 'hook_event_name') ?? '') ? kiro : claude;
}

/** A call that is only supposed, under the tool names that policies use for every client. */
export function supposedCall(
  kind: Extract<Doing['kind'], 'shell' | 'write' | 'read' | 'spawn'>,
  subject: string,
): ToolCall {
  if (kind === 'shell') return toolCallOf('Bash', { command: subject });
  if (kind === 'spawn') return toolCallOf('Agent', { subagent_type: subject });
  return toolCallOf(kind === 'write' ? 'Write' : 'Read', { file_path: subject });
}
