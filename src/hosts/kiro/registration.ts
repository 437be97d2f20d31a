// The agent configuration that has Kiro CLI run our hooks.
import * as z from 'zod/mini';
import { system } from '../../support/system/system';
import { KIRO_EVENTS } from './events';

export const KIRO_AGENT_FILE = '.kiro/agents/mault.json';

const TIMEOUT_MS = 30_000;
const FRESH = {
  name: 'mault',
  description: 'Works inside the role and zone that mault gives this checkout',
  tools: ['*'],
};

export const kiroAgentSchema = z.looseObject({
  hooks: z.optional(z.record(z.string(), z.array(z.looseObject({ command: z.string() })))),
});

type KiroAgent = z.output<typeof kiroAgentSchema>;

function isOurs({ command }: { command: string }): boolean {
  return /hooks[\\/]kiro\.cjs/i.test(command);
}

/** Keeps all that the person has added. */
export function withOurHooks(agent: KiroAgent | undefined, pluginRoot: string): KiroAgent {
  const hooks = { ...agent?.hooks };
  const script = system().hookWord(`${pluginRoot}/hooks/kiro.cjs`);
  for (const event of Object.keys(KIRO_EVENTS)) {
    const command = hooks[event]?.find(isOurs)?.command.replace(/^.*kiro\.cjs['"]?/i, '') ?? '';
    // A cached result would let a call through that was allowed once, under another task.
    const ours = {
      command: `node ${script}${command}`,
      timeout_ms: TIMEOUT_MS,
      cache_ttl_seconds: 0,
    };
    hooks[event] = [
      { ...(event.endsWith('ToolUse') && { matcher: '*' }), ...ours },
      ...(hooks[event] ?? []).filter((hook) => !isOurs(hook)),
    ];
  }
  return { ...(agent ?? FRESH), hooks };
}

/** Undefined when nothing of the person's is left. */
export function withoutOurHooks({ hooks = {}, ...rest }: KiroAgent): KiroAgent | undefined {
  const theirs = Object.entries(hooks).map(([event, list]) => [event, list.filter((hook) => !isOurs(hook))] as const);
  const kept = theirs.filter(([, list]) => list.length > 0);
  if (kept.length > 0) return { ...rest, hooks: Object.fromEntries(kept) };
  return JSON.stringify(rest) === JSON.stringify(FRESH) ? undefined : rest;
}

export function kiroGuardCommand(agent: KiroAgent): string | undefined {
  return agent.hooks?.preToolUse?.find(isOurs)?.command;
}

export function kiroWriteEvent(cwd: string, path: string): string {
  return JSON.stringify({
    hook_event_name: 'preToolUse',
    cwd,
    tool_name: 'fs_write',
    tool_input: { command: 'create', path, file_text: '' },
  });
}
