// Giving a session the resident guard. Where the client would not load it, its hooks would refuse every call.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import * as z from 'zod/mini';
import { tryJson } from '../../state/stored';
import { realDisk } from '../../support/disk';
import { loadExeca } from '../../support/execa';
import { system } from '../../support/system/system';
import type { ClientRequest, Opening } from '../client';
import { flags, wordsOf } from '../shared/arguments';
import { userFolderOf } from '../table';
import { findClient } from '../version';
import { SERVER_NAME } from './resident-events';
import { RESIDENT_PLUGIN } from './resident-plugin';
import { MANAGED_FOLDERS, settingsFiles } from './settings';

const PATIENCE_MS = 30_000;
/** An administrator's settings, which may forbid a server in ways that only the client can tell. */
const MANAGED = [...MANAGED_FOLDERS, '/Library/Managed Preferences/com.anthropic.claudecode.plist'];
const CHOOSE_SETTINGS = flags('--setting-sources --managed-settings');
const RESTRICTS_SERVERS = new RegExp(`"(denied|allowed)McpServers"|"${SERVER_NAME}"`);

/** Undefined for a session that goes through the entry scripts. `root` is the package's folder. */
export async function residentOrSay(
  { options, settings = {} }: ClientRequest,
  { policy, session, say }: Opening,
  root: string,
): Promise<{ pluginRoot: string; server: string } | undefined> {
  if (!policy.resident) return undefined;
  const sources = wordsOf(options.filter(({ flag }) => CHOOSE_SETTINGS.has(flag)));
  const trial = { server: serverArgument(root), cwd: session.worktree, settings, sources };
  const obstacle = mayBeRestricted(trial) ? await askClient(trial) : undefined;
  if (obstacle === undefined) return { pluginRoot: `${root}/${RESIDENT_PLUGIN}`, server: trial.server };
  say(`Claude Code will not load the resident guard (${obstacle}). The entry scripts guard this session, more slowly.`);
  return undefined;
}

/** One word: the flag takes a list, and would take the next word too. */
function serverArgument(root: string): string {
  // The client waits for such a server before the first prompt. The timeout outranks the person's MCP_TOOL_TIMEOUT.
  const server = { command: process.execPath, args: [`${root}/hooks/resident.cjs`], alwaysLoad: true, timeout: 60_000 };
  return `--mcp-config=${JSON.stringify({ mcpServers: { [SERVER_NAME]: server } })}`;
}

interface Trial {
  server: string;
  cwd: string;
  /** The person's --settings, and their other arguments that say which settings count. */
  settings: object;
  sources: string[];
}

/** Asking costs a start of the client, so it is done only where some setting could stand in the way. */
function mayBeRestricted({ cwd, settings, sources }: Trial): boolean {
  const chosen = process.env.CLAUDE_CONFIG_DIR;
  const fetched = `${userFolderOf('claude', process.env, homedir())}/remote-settings.json`;
  // On Windows they may lie in the registry.
  if (system().name === 'windows' || [...MANAGED, fetched].some(existsSync)) return true;
  const files = [...settingsFiles(cwd), `${chosen || homedir()}/.claude.json`];
  const texts = [JSON.stringify(settings), ...sources, ...files.map((file) => realDisk.text(file) ?? '')];
  return texts.some((text) => RESTRICTS_SERVERS.test(text));
}

const statusSchema = z.object({
  response: z.object({
    response: z.object({ mcpServers: z.array(z.object({ name: z.string(), status: z.string() })) }),
  }),
});

/** Why the client will not load it, if so. This session gets no prompt, so no request reaches a model. */
async function askClient({ server, cwd, settings, sources }: Trial): Promise<string | undefined> {
  const [program, ...first] = findClient('claude');
  const args = [
    ...['-p', '--input-format', 'stream-json', '--output-format', 'stream-json', '--verbose'],
    ...['--no-session-persistence', '--strict-mcp-config', server, ...sources],
    ...['--settings', JSON.stringify({ ...settings, disableAllHooks: true })],
  ];
  const input = `${JSON.stringify({ type: 'control_request', request_id: '1', request: { subtype: 'mcp_status' } })}\n`;
  const { stdout, stderr } = await (await loadExeca())(program, [...first, ...args], {
    cwd,
    input,
    reject: false,
    timeout: PATIENCE_MS,
  });
  const servers = stdout
    .split('\n')
    .flatMap((line) => statusSchema.safeParse(tryJson(line)).data?.response.response.mcpServers ?? []);
  const status = servers.find(({ name }) => name === SERVER_NAME)?.status;
  if (status === 'pending' || status === 'connected') return undefined;
  if (status) return `the MCP server ${SERVER_NAME} is ${status}`;
  return (
    stderr
      .trim()
      .split('\n')[0]
      ?.replace(/^(Warning|Error): /, '') || `it leaves out the MCP server ${SERVER_NAME}`
  );
}
