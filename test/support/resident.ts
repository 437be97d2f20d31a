// The resident guard as a process, reached through MCP's own client library in the way that its plugin.json says.
import { execFileSync } from 'node:child_process';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { ROOT, read } from './scratch';

const open = [];

export async function closeResidents() {
  servers.clear();
  await Promise.all(open.splice(0).map((client) => client.close()));
}

export async function connectResident({ cwd, env, root = ROOT }) {
  const client = new Client({ name: 'test', version: '1' });
  // The server takes its parent for the client, and here that is whichever process the test says.
  const parent = `data:text/javascript,Object.defineProperty(process, 'ppid', { get: () => ${env.CLAUDE_PID ?? 0} })`;
  const transport = new StdioClientTransport({
    command: process.execPath,
    args: ['--import', parent, `${root}/hooks/resident.cjs`],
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

const MOST_SERVERS = 6;
const servers = new Map();

/** Sends a tool event to the server of its client: sessions that differ only in their id share one, as after /clear. */
export async function sendToResident(event, payload, { cwd, env, root }) {
  const key = JSON.stringify([root, { ...env, CLAUDE_CODE_SESSION_ID: '' }]);
  const server = servers.get(key) ?? { calls: 0, connected: connectResident({ cwd, env, root }) };
  servers.set(key, server);
  server.calls++;
  for (const [other, { calls, connected }] of servers) {
    if (servers.size > MOST_SERVERS && calls === 0 && servers.delete(other)) await (await connected).client.close();
  }
  const reply = await (await server.connected).send(event, payload).finally(() => server.calls--);
  // Beside its exit code, an entry script prints the refusal as JSON only for the real client, or with a notice.
  const isPlain = reply.code === 2 && !env.CLAUDE_CODE_ENTRYPOINT && !env.CLAUDE_CODE_SESSION_ATTENDED;
  return isPlain && !JSON.parse(reply.stdout).systemMessage ? { ...reply, stdout: '' } : reply;
}

/** The ids of the processes that `pid` has started, and that have not ended. */
export function childrenOf(pid) {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' }).trim().split('\n');
  const processes = rows.map((row) => row.trim().split(/\s+/));
  return processes
    .filter(([, parent, state]) => Number(parent) === pid && !state.startsWith('Z'))
    .map(([id]) => Number(id));
}
