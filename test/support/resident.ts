// The resident guard as a process, reached through MCP's own client library in the way that its plugin.json says.
import { execFileSync } from 'node:child_process';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { afterAll } from 'vitest';
import { ROOT, read } from './scratch';

const open = [];
afterAll(() => Promise.all(open.splice(0).map((client) => client.close())));

export async function connectResident({ cwd, env, root = ROOT }) {
  const client = new Client({ name: 'test', version: '1' });
  const transport = new StdioClientTransport({
    command: process.execPath,
    args: [`${root}/hooks/resident.cjs`],
    cwd,
    env,
    stderr: 'ignore',
  });
  await client.connect(transport);
  open.push(client);
  const { hooks } = JSON.parse(read(root, 'dist/resident/.claude-plugin/plugin.json'));
  /** The answer as an entry script would have given it. */
  const send = async (event, payload) => {
    const { tool, input } = hooks[event][0].hooks[0];
    const filled = Object.entries(input).map(([name, slot]) => [name, fieldOf(payload, slot.slice(2, -1))]);
    const { content } = await client.callTool(
      { name: tool, arguments: Object.fromEntries(filled) },
      { timeout: 120_000 },
    );
    const stdout = content.map(({ text }) => `${text}\n`).join('');
    const { reason, hookSpecificOutput: { permissionDecisionReason = reason } = {} } = JSON.parse(stdout || '{}');
    return {
      stdout,
      code: permissionDecisionReason ? 2 : 0,
      stderr: permissionDecisionReason ? `${permissionDecisionReason}\n` : '',
    };
  };
  return { client, send, pid: transport.pid };
}

/** As the client fills a field in: an object as JSON, and an absent one empty. */
function fieldOf(payload, path) {
  const value = path.split('.').reduce((inner, name) => inner?.[name], payload) ?? '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** Sends the tool events of one session; the server starts with the first. */
export function residentDoor(place) {
  let connected: ReturnType<typeof connectResident> | undefined;
  return async (event, input) => {
    connected ??= connectResident(place);
    return (await connected).send(event, JSON.parse(input));
  };
}

/** The ids of the processes that `pid` has started, and that have not ended. */
export function childrenOf(pid) {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' }).trim().split('\n');
  const processes = rows.map((row) => row.trim().split(/\s+/));
  return processes
    .filter(([, parent, state]) => Number(parent) === pid && !state.startsWith('Z'))
    .map(([id]) => Number(id));
}
