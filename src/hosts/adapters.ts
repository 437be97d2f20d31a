// Each client's adapter, and what is asked of the clients where no event says which one is meant.
import type { Doing, ToolCall } from '../effects/tools/call';
import { loadBundle } from '../support/package';
import { claude, claudeCaller } from './claude/events';
import { toolCallOf } from './claude/tools';
import type { Adapter, Caller, Environment } from './host';
import type * as Others from './other-adapters';
import type { ClientName } from './table';

export { clientHabits } from './claude/habits';

export function adapterOf(name: ClientName): Adapter {
  return name === 'claude' ? claude : loadBundle<typeof Others>('adapters').OTHER_ADAPTERS[name];
}

/** For an event that a person hands in, which has come through no entry script. */
export function adapterOfEvent(payload: unknown): Adapter {
  return loadBundle<typeof Others>('adapters').otherAdapterOfEvent(payload) ?? claude;
}

/** Who runs a command in the shell of this conversation. Only one client tells its shell more than that. */
export function callerOfCommand(hostSession: string | undefined, env: Environment): Caller {
  const { cwd, ...told } = claudeCaller({}, env);
  return told.hostSession === hostSession ? { cwd, ...told } : { cwd, projectDir: cwd, hostSession };
}

/** Who has asked for a status line, which only one client does. */
export const callerOfStatusLine = claudeCaller;

/** A call that is only supposed, under the tool names that policies use for every client. */
export function supposedCall(
  kind: Extract<Doing['kind'], 'shell' | 'write' | 'read' | 'spawn'>,
  subject: string,
): ToolCall {
  if (kind === 'shell') return toolCallOf('Bash', { command: subject });
  if (kind === 'spawn') return toolCallOf('Agent', { subagent_type: subject });
  return toolCallOf(kind === 'write' ? 'Write' : 'Read', { file_path: subject });
}
