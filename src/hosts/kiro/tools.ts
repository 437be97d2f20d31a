// Kiro's tools, in words that no client owns.
import { singledOut } from '../../effects/narrowed';
import { type Doing, replaced, type ToolCall } from '../../effects/tools/call';
import { powershellDoing } from '../../effects/tools/powershell';
import { system } from '../../support/system/system';
import { demandText, type Fields, listAt, textAt } from '../payload';

/** Each of Kiro's tools under all its names, with Claude Code's last, so that one policy serves both. */
const NAMES = [
  ['write', 'fs_write', 'Write', 'Edit'],
  ['read', 'fs_read', 'Read'],
  ['shell', 'execute_bash', 'execute_cmd', 'Bash'],
  ['execute_pwsh', 'executePwsh', 'control_pwsh_process', 'controlPwshProcess', 'PowerShell'],
  ['grep', 'Grep'],
  ['glob', 'Glob'],
  ['subagent', 'use_subagent', 'delegate', 'Agent'],
  ['web_fetch', 'WebFetch'],
  ['web_search', 'WebSearch'],
];

const INERT = new Set([
  'glob',
  'web_fetch',
  'web_search',
  'introspect',
  'thinking',
  'todo',
  'todo_list',
  'report',
  'report_issue',
]);

const UNHOOKED_AGENT: Doing = {
  kind: 'action',
  action: 'client.start',
  what: 'start a Kiro subagent, in which no hook runs',
};

export function toolCallOf(tool: string, input: Fields): ToolCall {
  const [, server, name] = /^@([^/]+)\/(.+)$/.exec(tool) ?? [];
  if (server && name) return { tool, aliases: [`mcp__${server}__${name}`], kind: 'external', server, name, input };
  const aliases = NAMES.find((names) => names.includes(tool));
  return { tool, aliases, ...doingOf(kindOfTool(tool, aliases?.[0] ?? tool), input) };
}

/** On Windows, `shell` is no Bash. */
function kindOfTool(tool: string, firstName: string): string {
  return firstName === 'shell' && tool !== 'execute_bash' && system().name === 'windows' ? 'execute_pwsh' : firstName;
}

function doingOf(tool: string, input: Fields): Doing {
  switch (tool) {
    case 'shell':
      return {
        kind: 'shell',
        command: demandText(input, 'command', { mayBeEmpty: true }),
        cwd: folderOf(input),
      };
    case 'execute_pwsh':
      if (input.action === 'stop') return { kind: 'inert' };
      return powershellDoing(textAt(input, 'command') ?? '', { cwd: folderOf(input), mayBeCmd: true });
    case 'write':
      return {
        kind: 'write',
        path: demandText(input, 'path'),
        edit: (before) => written(before, input),
      };
    case 'read':
      return { kind: 'read', paths: pathsRead(input) };
    case 'grep': {
      const folder = textAt(input, 'path') ?? '.';
      return { kind: 'read', paths: [folder, ...singledOut(folder, [textAt(input, 'include') ?? ''])] };
    }
    case 'subagent':
      return onlyAsksAfterAgents(input) ? { kind: 'inert' } : UNHOOKED_AGENT;
    case 'code':
      return input.dry_run === true
        ? { kind: 'read', paths: [textAt(input, 'file_path') ?? '.'] }
        : { kind: 'external', server: '', name: tool, input };
    default:
      return INERT.has(tool)
        ? { kind: 'inert', url: textAt(input, 'url') }
        : { kind: 'external', server: '', name: tool, input };
  }
}

function folderOf(input: Fields): string | undefined {
  return textAt(input, 'working_dir') ?? textAt(input, 'cwd');
}

function pathsRead(input: Fields): string[] {
  return [input, ...listAt(input, 'operations')].flatMap((operation) =>
    [textAt(operation, 'path'), ...listAt(operation, 'image_paths')].filter((path) => typeof path === 'string'),
  );
}

function onlyAsksAfterAgents(input: Fields): boolean {
  return input.command === 'ListAgents' || input.operation === 'status' || input.operation === 'list';
}

/** Kiro has spelled these fields in snake case and in camel case. */
function written(before: string | undefined, input: Fields): string | undefined {
  const text = (...keys: string[]) => keys.map((key) => input[key]).find((value) => typeof value === 'string');
  const [from, added] = [text('old_str', 'oldStr'), text('file_text', 'content', 'new_str', 'newStr')];
  if (added === undefined) return undefined;
  if (from !== undefined) return replaced(before, [{ from, to: added, all: input.replaceAll === true }]);
  if (input.command !== 'insert' && input.command !== 'append') return added;
  const lines = before?.replace(/\n$/, '').split('\n') ?? [];
  const at = Number(input.insert_line ?? input.insertLine ?? lines.length);
  return `${lines.toSpliced(at, 0, added.replace(/\n$/, '')).join('\n')}\n`;
}
