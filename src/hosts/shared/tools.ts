// What the tools of several clients have in common.
import { editsOfPatch } from '../../effects/patch/parse';
import type { Doing, ToolCall } from '../../effects/tools/call';
import { powershellDoing } from '../../effects/tools/powershell';
import { digest } from '../../support/digest';
import { system } from '../../support/system/system';
import { demandText, type Fields } from '../payload';

/** On Windows, the tool of the same name runs PowerShell. */
export function shellDoing(input: Fields, how: Omit<Extract<Doing, { kind: 'shell' }>, 'kind' | 'command'>): Doing {
  const command = demandText(input, 'command', { mayBeEmpty: true });
  if (system().name === 'windows') return powershellDoing(command, { cwd: how.cwd, background: how.background });
  return { kind: 'shell', command, ...how };
}

/** A rule about tools knows it as Write where it makes a file, and as Edit where it changes or deletes one. */
export function patchCall(patch: string): ToolCall {
  const edits = editsOfPatch(patch);
  const aliases = new Set(edits.map(({ edit }) => (edit?.(undefined) === undefined ? 'Edit' : 'Write')));
  // One that names no file may be in a form that only a later client reads.
  const doing: Doing =
    edits.length > 0 ? { kind: 'edits', edits } : { kind: 'external', server: '', name: 'patch', input: {} };
  return { tool: 'apply_patch', aliases: [...aliases], ...doing };
}

export const REMEMBERING: Doing = { kind: 'action', action: 'client.memory', what: 'keep a memory' };

/** For a client that gives a call no id: its arguments tie the two events together. */
export function idByArguments({ tool_name, tool_input }: Fields): { id: string; isIdShared: true } {
  return { id: digest(JSON.stringify([tool_name, tool_input])), isIdShared: true };
}
