// Gemini's tools, in words that no client owns.
import { resolve } from 'node:path';
import { singledOut } from '../../effects/narrowed';
import { type Doing, replaced, type ToolCall } from '../../effects/tools/call';
import { demandText, type Fields, stringAt, textAt } from '../payload';
import { searchDoing } from '../shared/search';
import { REMEMBERING, shellDoing } from '../shared/tools';
import { pathMeant, pathsEdited } from './paths';

/** Claude Code's names for them, so that one policy serves both. */
const ALIASES: Readonly<Record<string, string[]>> = {
  run_shell_command: ['Bash'],
  write_file: ['Write'],
  replace: ['Edit'],
  read_file: ['Read'],
  read_many_files: ['Read'],
  grep_search: ['Grep'],
  search_file_content: ['Grep'],
  glob: ['Glob'],
  list_directory: ['Glob', 'LS'],
  invoke_agent: ['Agent', 'Task'],
  activate_skill: ['Skill'],
  web_fetch: ['WebFetch'],
  google_web_search: ['WebSearch'],
  write_todos: ['TodoWrite'],
  ask_user: ['AskUserQuestion'],
};

const INERT = new Set(
  `glob list_directory google_web_search write_todos ask_user update_topic get_internal_docs complete_task
  enter_plan_mode exit_plan_mode list_background_processes read_background_output list_mcp_resources
  read_mcp_resource`.split(/\s+/),
);

export function toolCallOf(tool: string, input: Fields, { project, mcp }: { project: string; mcp: Fields }): ToolCall {
  const [, before, after] = /^mcp_([^_]+)_(.+)$/.exec(tool) ?? [];
  const [server, name] = [textAt(mcp, 'server_name') ?? before, textAt(mcp, 'tool_name') ?? after];
  if (server && name) return { tool, aliases: [`mcp__${server}__${name}`], kind: 'external', server, name, input };
  return { tool, aliases: Object.hasOwn(ALIASES, tool) ? ALIASES[tool] : undefined, ...doingOf(tool, input, project) };
}

function doingOf(tool: string, input: Fields, project: string): Doing {
  const file = () => pathMeant(project, demandText(input, 'file_path'));
  const folder = textAt(input, 'dir_path');
  switch (tool) {
    case 'run_shell_command': {
      const cwd = folder && resolve(project, folder);
      return shellDoing(input, { shell: 'bash', cwd, background: input.is_background === true });
    }
    case 'write_file':
      return { kind: 'write', path: file(), edit: () => stringAt(input, 'content') };
    case 'replace': {
      const paths = input.old_string === '' ? [file()] : pathsEdited(project, demandText(input, 'file_path'));
      return { kind: 'edits', edits: paths.map((path) => ({ path, edit: (before) => edited(before, input) })) };
    }
    case 'read_file':
      return { kind: 'read', paths: [file()] };
    case 'read_many_files': {
      const globs = [input.include, input.paths].flat().filter((glob) => typeof glob === 'string');
      return { kind: 'read', paths: globs.flatMap((glob) => readByGlob(project, glob)) };
    }
    case 'grep_search':
    case 'search_file_content':
      return searchDoing([pathMeant(project, folder ?? '.')], inRipgrepsWords(input));
    case 'invoke_agent':
      return { kind: 'spawn', agents: [demandText(input, 'agent_name')] };
    case 'activate_skill':
      return { kind: 'skill', skill: demandText(input, 'name') };
    case 'web_fetch':
      return { kind: 'inert', url: textAt(input, 'url') ?? /\w+:\/\/\S+/.exec(textAt(input, 'prompt') ?? '')?.[0] };
    case 'save_memory':
      return REMEMBERING;
    default:
      return INERT.has(tool) || tool.startsWith('tracker_')
        ? { kind: 'inert' }
        : { kind: 'external', server: '', name: tool, input };
  }
}

function edited(before: string | undefined, input: Fields): string | undefined {
  const [from, to] = [stringAt(input, 'old_string'), stringAt(input, 'new_string')];
  const all = input.allow_multiple === true || Number(input.expected_replacements) > 1;
  return from === undefined || to === undefined ? undefined : replaced(before, [{ from, to, all }]);
}

/** The folder in which a pattern looks, and the files that it singles out there. */
function readByGlob(project: string, glob: string): string[] {
  const [, start = '', pattern] = /^([^*?{]*\/)?([^/*?{]*[*?{].*)$/s.exec(glob) ?? [];
  if (pattern === undefined) return [pathMeant(project, glob)];
  const folder = pathMeant(project, start);
  return [folder, ...singledOut(folder, [pattern])];
}

function inRipgrepsWords(input: Fields): Fields {
  return {
    pattern: input.pattern,
    glob: input.include_pattern ?? input.include,
    output_mode: input.names_only === true ? 'files_with_matches' : 'content',
    '-i': input.case_sensitive !== true,
    '-A': input.after,
    '-B': input.before,
    // With few matches it shows the lines around them unasked.
    '-C': input.context ?? 1,
  };
}
