import { type Doing, replaced, type ToolCall } from '../../effects/tools/call';
import { powershellDoing } from '../../effects/tools/powershell';
import { demandFields, demandText, type Fields, listAt, stringAt } from '../payload';
import { searchDoing } from '../shared/search';

const INERT = new Set(
  `Glob LS WebSearch TodoWrite TodoRead TaskCreate TaskGet TaskUpdate TaskList TaskOutput TaskStop BashOutput KillShell
  AskUserQuestion EnterPlanMode ExitPlanMode ToolSearch ListAgents SendMessage ReportFindings StructuredOutput LSP
  SubagentHandback ScheduleWakeup CronDelete CronList PushNotification ReadNotifications ListMcpResourcesTool
  ReadMcpResourceTool`.split(/\s+/),
);

const ALIASES: Readonly<Record<string, string[]>> = { Agent: ['Task'], Task: ['Agent'], MultiEdit: ['Edit'] };

export function toolCallOf(tool: string, input: unknown): ToolCall {
  return {
    tool,
    aliases: Object.hasOwn(ALIASES, tool) ? ALIASES[tool] : undefined,
    ...doingOf(tool, demandFields(input ?? {}, 'tool_input')),
  };
}

function doingOf(tool: string, input: Fields): Doing {
  const required = (key: string) => demandText(input, key);
  const optional = (key: string) => stringAt(input, key);
  switch (tool) {
    case 'Bash':
      return {
        kind: 'shell',
        command: demandText(input, 'command', { mayBeEmpty: true }),
        background: input.run_in_background === true,
      };
    case 'Monitor':
      return input.command === undefined
        ? { kind: 'inert' }
        : { kind: 'shell', command: required('command'), background: true };
    case 'PowerShell':
      return powershellDoing(optional('command') ?? '', { background: input.run_in_background === true });
    case 'Write':
      return { kind: 'write', path: required('file_path'), edit: () => optional('content') };
    case 'Edit':
    case 'MultiEdit':
      return {
        kind: 'write',
        path: required('file_path'),
        edit: (before) => edited(before, tool === 'Edit' ? [input] : listAt(input, 'edits')),
      };
    case 'NotebookEdit':
      return { kind: 'write', path: required('notebook_path'), edit: () => undefined };
    case 'Read':
    case 'NotebookRead':
      return { kind: 'read', paths: [optional('notebook_path') ?? required('file_path')] };
    case 'Grep':
      return searchDoing([stringAt(input, 'path') || '.'], input);
    case 'CronCreate':
      return String(input.durable) === 'true' ? LATER_CLIENT : { kind: 'inert' };
    case 'Agent':
    case 'Task':
      return input.isolation === 'remote'
        ? FRESH_CLIENT
        : {
            kind: 'spawn',
            agents: [optional('subagent_type') || 'general-purpose'],
            isTeammate: Boolean(input.name || input.team_name) || undefined,
          };
    case 'Workflow':
      return { kind: 'spawn', agents: ['workflow'] };
    case 'RemoteTrigger':
      return /^(list|get)/.test(optional('action') ?? '') ? { kind: 'inert' } : FRESH_CLIENT;
    case 'EnterWorktree':
    case 'ExitWorktree':
      return { kind: 'action', action: 'git.worktree', what: 'move to another worktree' };
    case 'Skill':
      return { kind: 'skill', skill: required('skill').replace(/^\//, '') };
    case 'WebFetch':
      return { kind: 'inert', url: optional('url') };
    default: {
      const [, server = '', name = tool] = /^mcp__(.+?)__(.+)$/.exec(tool) ?? [];
      return INERT.has(tool) ? { kind: 'inert' } : { kind: 'external', server, name, input };
    }
  }
}

const FRESH_CLIENT: Doing = { kind: 'action', action: 'client.start', what: 'start an agent that runs elsewhere' };

const LATER_CLIENT: Doing = {
  kind: 'action',
  action: 'client.start',
  what: 'schedule a durable prompt, which a later session with no role would run',
};

function edited(before: string | undefined, edits: readonly unknown[]): string | undefined {
  const replacements = edits.flatMap((edit) => {
    const [from, to] = [stringAt(edit, 'old_string'), stringAt(edit, 'new_string')];
    return from === undefined || to === undefined ? [] : { from, to, all: demandFields(edit).replace_all === true };
  });
  return replacements.length === edits.length ? replaced(before, replacements) : undefined;
}
