import type { Action } from '../../policy/actions';
import type { World } from '../world';

/** A tool call in words that no host owns. */
export type ToolCall = {
  /** As the host names it. */
  tool: string;
  /** Other names that rules may know it by: a host's older name, or the default client's for the same tool. */
  aliases?: string[];
} & Doing;

export type Doing =
  | ({ kind: 'shell'; command: string; cwd?: string; background?: boolean } & ShellTraits)
  /** `edit` gives the file's text afterwards; undefined when the tool will fail or the text cannot be known. */
  | { kind: 'write'; path: string; edit: (before: string | undefined) => string | undefined }
  /** Several files in one call, as by a patch. */
  | { kind: 'edits'; edits: FileEdit[] }
  /** `command` is a search as the line of shell that does the same, which tells what it shows of a file. */
  | { kind: 'read'; paths: string[]; command?: string }
  | { kind: 'spawn'; agents: string[]; isTeammate?: boolean }
  | { kind: 'skill'; skill: string }
  | { kind: 'action'; action: Action; what: string }
  /** An MCP tool, or one that this version has never heard of. */
  | { kind: 'external'; server: string; name: string; input: Record<string, unknown> }
  /** It touches no file and no repository. */
  | { kind: 'inert'; url?: string };

/** How one client's shell tool differs from another's. */
interface ShellTraits extends Pick<World, 'shell' | 'takesTyping'> {
  /** The client has no other tool that reads a file. */
  isReadingTool?: boolean;
}

export interface FileEdit {
  path: string;
  /** The file that it is made from, which goes away. */
  from?: string;
  /** As for a write. Without it, the file is deleted. */
  edit?: (before: string | undefined) => string | undefined;
}

/** The command or path, for the log. */
export function describeCall(call: ToolCall): string | undefined {
  switch (call.kind) {
    case 'shell':
      return call.command;
    case 'write':
      return call.path;
    case 'edits':
      return call.edits.map(({ path }) => path).join(' ');
    case 'read':
      return call.paths.join(' ');
    case 'spawn':
      return call.agents.join(' ');
    case 'skill':
      return call.skill;
    case 'external':
      return JSON.stringify(call.input);
    default:
      return undefined;
  }
}

interface Replacement {
  from: string;
  to: string;
  all?: boolean;
}

/** As the edit tools do it: an empty `from` fills an empty file, and a file keeps its CRLF line ends. */
export function replaced(before: string | undefined, replacements: readonly Replacement[]): string | undefined {
  let text = before ?? '';
  for (const replacement of replacements) {
    const inCrlf = (typed: string) => (text.includes('\r\n') ? typed.replace(/\r?\n/g, '\r\n') : typed);
    const from = text.includes(inCrlf(replacement.from)) ? inCrlf(replacement.from) : replacement.from;
    const to = inCrlf(replacement.to);
    if (from === '' ? text.trim() !== '' : !text.includes(from)) return undefined;
    if (from === '') text = to;
    else text = replacement.all ? text.replaceAll(from, () => to) : text.replace(from, () => to);
  }
  return text;
}
