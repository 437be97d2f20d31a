// The plugin as a session with the resident guard loads it. Given with --plugin-dir, it takes the place of the installed one.
import { SERVER_NAME, TOOL_EVENTS, TOOL_FIELDS } from './resident-events';

export const RESIDENT_PLUGIN = 'dist/resident';

interface Manifest {
  hooks: Record<string, { matcher?: string; hooks: { command: string; timeout: number }[] }[]>;
}

/** `read` and `list` take paths from the package's root; so do the keys of the result. */
export function residentPlugin(
  read: (path: string) => string,
  list: (folder: string) => string[],
): Record<string, string> {
  const manifest = JSON.parse(read('.claude-plugin/plugin.json')) as Manifest;
  const hooks = Object.entries(manifest.hooks).map(([event, groups]) => [
    event,
    groups.map((group) => ({ ...group, hooks: group.hooks.map(event in TOOL_EVENTS ? toServer : toScript) })),
  ]);
  const files: [string, string][] = [
    ['.claude-plugin/plugin.json', JSON.stringify({ ...manifest, hooks: Object.fromEntries(hooks) }, null, 2)],
    // The client puts a plugin's bin on the PATH of commands, whatever the person's shell does to it.
    ['bin/mault', '#!/bin/sh\nexec "${0%/*}/../../../bin/mault" "$@"\n'],
    ...['agents', 'skills'].flatMap(list).map((path): [string, string] => [path, read(path)]),
  ];
  return Object.fromEntries(files.map(([path, text]) => [`${RESIDENT_PLUGIN}/${path}`, text]));
}

function toScript(hook: { command: string }): object {
  return { ...hook, command: hook.command.replaceAll('${CLAUDE_PLUGIN_ROOT}', '$&/../..') };
}

/** With `block`, a server that is down, hung or talks nonsense refuses. */
function toServer({ timeout }: { timeout: number }): object {
  const input = Object.fromEntries(TOOL_FIELDS.map((name) => [name, `\${${name}}`]));
  return { type: 'mcp_tool', server: SERVER_NAME, tool: 'hook', input, timeout, onFailure: 'block' };
}
