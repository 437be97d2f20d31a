// conformance.jsonl holds model-labelled calls with their right verdicts. Each goes to the real entry script.
import { describe, expect, test } from 'vitest';
import { ROOT, read, runScript } from '../support/scratch';
import { advisedCommands, makeShop } from '../support/shop';
import { refusalOf } from '../support/verdicts';

const lines = read(__dirname, 'conformance.jsonl').trim().split('\n');
const roles = [...new Set(lines.map((line) => JSON.parse(line).role))];
const shops = Object.fromEntries(roles.map((role) => [role, makeShop(role)]));

const cases = lines.map((line) => {
  const shop = shops[JSON.parse(line).role];
  const {
    expect: verdict,
    command,
    event,
  } = JSON.parse(line.replace(/@(main|own|other|home|alias)@/g, (_, name) => shop[name]));
  return {
    line,
    shop,
    code: verdict === 'deny' ? 2 : 0,
    event: { tool_name: 'Bash', tool_input: { command }, ...event },
  };
});

describe('through Claude Code', () => {
  test.each(cases)('$line', async ({ shop, code, event }) => {
    const reply = await shop.session().send('PreToolUse', event);
    expect(reply, reply.stderr).toMatchObject({ code, stdout: '' });
    if (code === 0) return;
    expect(reply.stderr).toMatch(/^BLOCKED \[[\w.-]+\] .+\nInstead: .+/);
    const role = event.agent_type?.startsWith('mault:') ? event.agent_type.slice('mault:'.length) : undefined;
    for (const command of advisedCommands(reply.stderr))
      expect(refusalOf(shop, command, { role }), command).toBeUndefined();
  });
});

/** Undefined for a call that Kiro has no like tool for: no hook runs in its subagents. */
function inKirosWords({ tool_name: tool, tool_input: input }) {
  const { file_path: path } = input;
  if (tool === 'Bash') return [input.command.length % 2 ? 'shell' : 'execute_bash', input];
  if (tool === 'Write') return ['fs_write', { command: 'create', path, file_text: input.content }];
  if (tool === 'Edit')
    return ['write', { command: 'strReplace', path, oldStr: input.old_string, newStr: input.new_string }];
  if (tool === 'Read') return ['fs_read', { operations: [{ mode: 'Line', path }] }];
  if (tool === 'Grep') return ['grep', input];
  return tool.startsWith('mcp__') ? [tool.replace(/^mcp__(.+?)__/, '@$1/'), input] : undefined;
}

describe('through Kiro', () => {
  // Kiro does not say where a session started, so a call from another checkout cannot be told from a session there.
  const expressible = cases.filter(
    ({ event, shop }) => inKirosWords(event) && (event.cwd ?? shop.own).startsWith(shop.own),
  );

  test.each(expressible)('$line', async ({ shop, code, event }) => {
    const [tool_name, tool_input] = inKirosWords(event);
    const input = JSON.stringify({ hook_event_name: 'preToolUse', cwd: event.cwd ?? shop.own, tool_name, tool_input });
    const agent = event.agent_type && !event.agent_id ? [event.agent_type] : [];
    const reply = await runScript([`${ROOT}/hooks/kiro.cjs`, ...agent], { cwd: shop.own, env: shop.env, input });
    expect(reply, reply.stderr).toMatchObject({ code, stdout: '' });
  });
});
