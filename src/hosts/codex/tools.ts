// Codex's tools, in words that no client owns.
import type { Doing, ToolCall } from '../../effects/tools/call';
import { demandFields, demandText, type Fields, textAt } from '../payload';
import { patchCall, shellDoing } from '../shared/tools';

/** A tool's group is written straight before its name, as in collaborationspawn_agent. */
const SPAWNS = /spawn_agent$/;
const INERT = new RegExp(
  `(${`update_plan tool_search web_search request_user_input (create|get|update)_goal sleep
  list_mcp_resources list_mcp_resource_templates read_mcp_resource list_agents list_agent_models
  (wait|close|resume|interrupt)_agent send_input send_message followup_task`.replace(/\s+/g, '|')})$`,
);

export function toolCallOf(tool: string, given: unknown): ToolCall {
  const [, server, name] = /^mcp__(.+?)__(.+)$/.exec(tool) ?? [];
  // A freeform tool takes bare text.
  const input = typeof given === 'string' ? { input: given } : demandFields(given ?? {}, 'tool_input');
  if (server && name) return { tool, kind: 'external', server, name, input };
  if (tool === 'apply_patch') return patchCall(textAt(input, 'input') ?? demandText(input, 'command'));
  const aliases = SPAWNS.test(tool) ? ['Agent', 'Task'] : tool === 'view_image' ? ['Read'] : undefined;
  return { tool, aliases, ...doingOf(tool, input) };
}

function doingOf(tool: string, input: Fields): Doing {
  // The event tells neither which shell was asked for, nor whether it has a terminal for write_stdin to type into.
  if (tool === 'Bash') return shellDoing(input, { shell: 'any', takesTyping: true, isReadingTool: true });
  if (tool === 'view_image') return { kind: 'read', paths: [demandText(input, 'path')] };
  if (SPAWNS.test(tool)) return { kind: 'spawn', agents: [textAt(input, 'agent_type') ?? 'default'] };
  return INERT.test(tool) ? { kind: 'inert' } : { kind: 'external', server: '', name: tool, input };
}
