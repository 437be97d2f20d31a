// The agent configuration that has Kiro CLI run our hooks.
import * as z from 'zod/mini';
import type { Result } from '../../support/diagnosis';
import { realDisk } from '../../support/disk';
import { type Installed, type Removed, removeFile } from '../../support/file-change';
import { system } from '../../support/system/system';
import type { Registration } from '../client';
import { readJsonFile, writeJsonFile } from '../registration/json-file';
import { keepCopy, keptRoot } from '../registration/kept-copy';
import { checkAge, proveRefusal } from '../registration/proof';
import { KIRO_EVENTS } from './events';

const KIRO_AGENT_FILE = '.kiro/agents/mault.json';

const TIMEOUT_MS = 30_000;
const FRESH = {
  name: 'mault',
  description: 'Works inside the role and zone that mault gives this checkout',
  tools: ['*'],
};

const kiroAgentSchema = z.looseObject({
  hooks: z.optional(z.record(z.string(), z.array(z.looseObject({ command: z.string() })))),
});

type KiroAgent = z.output<typeof kiroAgentSchema>;

export const kiroRegistration: Registration = {
  register,
  unregister,
  isRegistered: (root) => realDisk.kind(`${root}/${KIRO_AGENT_FILE}`) !== undefined,
  checkClient: () => [],
  checkGuard,
};

function readAgent(root: string): KiroAgent | undefined {
  return readJsonFile(`${root}/${KIRO_AGENT_FILE}`, kiroAgentSchema);
}

function register(root: string): Installed[] {
  const path = KIRO_AGENT_FILE;
  const before = readAgent(root);
  const after = withOurHooks(before, keepCopy());
  const note = 'start Kiro with: kiro-cli chat --agent mault (not with --v3, which may run none of these hooks)';
  if (JSON.stringify(after) === JSON.stringify(before)) return [{ path, outcome: 'kept', note }];
  writeJsonFile(`${root}/${path}`, after);
  return [{ path, outcome: before ? 'updated' : 'written', note }];
}

function unregister(root: string): Removed[] {
  const before = readAgent(root);
  if (!before) return [];
  const after = withoutOurHooks(before);
  if (after) writeJsonFile(`${root}/${KIRO_AGENT_FILE}`, after);
  else removeFile(root, KIRO_AGENT_FILE);
  return [{ path: KIRO_AGENT_FILE, outcome: after ? 'updated' : 'removed' }];
}

async function checkGuard(root: string): Promise<Result[]> {
  const line = kiroGuardCommand(readAgent(root) ?? {});
  if (!line) return [];
  const proof = await proveRefusal({ name: line, command: [...system().hookShell, line], eventOf: writeEvent });
  return [proof, ...(line.includes(keptRoot()) ? checkAge() : [])];
}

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
function withoutOurHooks({ hooks = {}, ...rest }: KiroAgent): KiroAgent | undefined {
  const theirs = Object.entries(hooks).map(([event, list]) => [event, list.filter((hook) => !isOurs(hook))] as const);
  const kept = theirs.filter(([, list]) => list.length > 0);
  if (kept.length > 0) return { ...rest, hooks: Object.fromEntries(kept) };
  return JSON.stringify(rest) === JSON.stringify(FRESH) ? undefined : rest;
}

export function kiroGuardCommand(agent: KiroAgent): string | undefined {
  return agent.hooks?.preToolUse?.find(isOurs)?.command;
}

function writeEvent(cwd: string, path: string): { input: string } {
  const tool_input = { command: 'create', path, file_text: '' };
  return { input: JSON.stringify({ hook_event_name: 'preToolUse', cwd, tool_name: 'fs_write', tool_input }) };
}
