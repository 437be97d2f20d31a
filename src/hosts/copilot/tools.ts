// Copilot's tools, in words that no client owns.
import { type Doing, replaced, type ToolCall } from '../../effects/tools/call';
import { powershellDoing } from '../../effects/tools/powershell';
import { demandFields, demandText, type Fields, stringAt, textAt } from '../payload';
import { searchDoing } from '../shared/search';
import { patchCall, REMEMBERING, shellDoing } from '../shared/tools';

/** An event gives the first name of each; the rest are what the model calls, and what a policy may say too. */
const NAMES = [
  ['Bash', 'bash'],
  ['PowerShell', 'powershell'],
  ['Read', 'view'],
  ['Write', 'create'],
  ['Edit', 'edit', 'str_replace_editor'],
  ['Grep', 'grep', 'rg'],
  ['Glob', 'glob'],
  ['Agent', 'task', 'Task'],
  ['Skill', 'skill'],
  ['WebFetch', 'web_fetch'],
  ['WebSearch', 'web_search'],
];

const INERT = new Set(
  `Glob WebFetch WebSearch AskUserQuestion TodoWrite ask_user update_todo report_intent task_complete exit_plan_mode
  read_bash stop_bash list_bash read_powershell stop_powershell list_powershell read_agent list_agents write_agent
  session_store_sql fetch_copilot_cli_documentation tool_search_tool`.split(/\s+/),
);

export function toolCallOf(tool: string, given: unknown): ToolCall {
  // A freeform tool takes bare text, and apply_patch arrives under the name Edit.
  const input = typeof given === 'string' ? { input: given } : demandFields(given ?? {}, 'tool_input');
  const patch = textAt(input, 'input') ?? textAt(input, 'patch');
  if (patch && (tool === 'Edit' || tool === 'apply_patch')) return patchCall(patch);
  if (tool.includes('-')) return mcpCall(tool, input);
  const aliases = NAMES.find((names) => names.includes(tool));
  return { tool, aliases, ...doingOf(aliases?.[0] ?? tool, input) };
}

/** It is named SERVER-TOOL, and either may hold dashes. A rule may name it by any place where the two could meet. */
function mcpCall(tool: string, input: Fields): ToolCall {
  const cuts = [...tool.matchAll(/-/g)].map(({ index }) => [tool.slice(0, index), tool.slice(index + 1)] as const);
  const [server = '', name = tool] = (/_[^-]*$/.test(tool) ? cuts.at(-1) : cuts[0]) ?? [];
  return { tool, aliases: cuts.map((cut) => `mcp__${cut.join('__')}`), kind: 'external', server, name, input };
}

function doingOf(tool: string, input: Fields): Doing {
  const background = input.mode === 'async' || input.detach === true;
  const external: Doing = { kind: 'external', server: '', name: tool, input };
  switch (tool) {
    case 'Bash':
      return shellDoing(input, { shell: 'bash', background });
    case 'PowerShell':
      return powershellDoing(stringAt(input, 'command') ?? '', { background });
    case 'Read':
      return { kind: 'read', paths: [demandText(input, 'path')] };
    case 'Write':
    case 'Edit':
      if (input.command === 'view') return doingOf('Read', input);
      return { kind: 'write', path: demandText(input, 'path'), edit: (before) => written(before, input) };
    case 'Grep': {
      const paths = [input.paths, input.path].flat().filter((path) => typeof path === 'string');
      return searchDoing(paths.length > 0 ? paths : ['.'], { output_mode: 'files_with_matches', ...input });
    }
    case 'Agent':
      return { kind: 'spawn', agents: [textAt(input, 'agent_type') ?? 'general-purpose'] };
    case 'Skill':
      return { kind: 'skill', skill: demandText(input, 'skill') };
    case 'store_memory':
      return REMEMBERING;
    // The session's own database, unless the query brings in a file.
    case 'sql':
      return /\b(attach|vacuum)\b/i.test(textAt(input, 'query') ?? '') ? external : { kind: 'inert' };
    default:
      return INERT.has(tool) ? { kind: 'inert', url: textAt(input, 'url') } : external;
  }
}

function written(before: string | undefined, input: Fields): string | undefined {
  const from = stringAt(input, 'old_str');
  if (from === undefined) return stringAt(input, 'file_text');
  return replaced(before, [{ from, to: stringAt(input, 'new_str') ?? '' }]);
}
