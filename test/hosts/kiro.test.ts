// The payloads follow Kiro's documentation and its users' reports. None was recorded from the real client.
import { describe, expect, test } from 'vitest';
import { explain } from '../../src/guard/explain';
import { kiroGuardCommand, withOurHooks } from '../../src/hosts/kiro/registration';
import { toolCallOf } from '../../src/hosts/kiro/tools';
import { put, ROOT, runScript } from '../support/scratch';
import { makeShop } from '../support/shop';
import { pretend, programs } from '../support/system/fake';

describe("a worker's call", () => {
  const shop = makeShop();
  const caller = { cwd: shop.own, projectDir: shop.own };
  const ruleFor = (call) => explain({ call, caller, env: shop.env, isEvent: false }).refusal?.rule ?? 'allowed';
  const rename = { operation: 'rename_symbol', row: 2, column: 14, new_name: 'amount' };

  test.each([
    ['client.start', 'use_subagent', { command: 'InvokeSubagents', content: { subagents: [{ query: 'Do it' }] } }],
    ['client.start', 'subagent', { task: 'Do it', stages: [{ name: 'one', role: 'kiro_default' }] }],
    ['client.start', 'delegate', { operation: 'launch', task: 'Do it' }],
    ['allowed', 'use_subagent', { command: 'ListAgents' }],
    ['allowed', 'delegate', { operation: 'status' }],
    ['allowed', 'delegate', { operation: 'list' }],
    ['zone', 'code', { ...rename, file_path: 'src/auth/login.ts' }],
    ['zone', 'rename_symbol', { file_path: 'src/auth/login.ts', new_name: 'amount' }],
    ['zone', '@serena/rename_symbol', { relative_path: 'src/auth/login.ts', name_path: 'value', new_name: 'amount' }],
    ['zone', 'code', { operation: 'pattern_rewrite', file_path: 'src/auth/login.ts', pattern: 'a', replacement: 'b' }],
    ['zone', 'code', { operation: 'format', file_path: 'src/auth/login.ts' }],
    ['allowed', 'code', { ...rename, file_path: 'src/cart/cart.ts' }],
    ['allowed', 'code', { ...rename, file_path: 'src/auth/login.ts', dry_run: true }],
    ['allowed', 'code', { operation: 'goto_definition', file_path: 'src/auth/login.ts', row: 2, column: 14 }],
    ['shell.powershell', 'execute_pwsh', { command: 'Set-Content docs/guide.md x' }],
    ['shell.powershell', 'control_pwsh_process', { action: 'start', command: 'Remove-Item docs' }],
    ['shell.powershell', 'execute_pwsh', { command: "mault receipt --summary 'a & del b'" }],
    ['shell.powershell', '@windows/run_powershell', { command: 'Set-Content docs/guide.md x' }],
    ['allowed', 'control_pwsh_process', { action: 'stop', processId: 3 }],
    ['allowed', 'execute_pwsh', { command: 'mault receipt --status blocked --summary "needs a & b"' }],
    ['task.merge', 'execute_pwsh', { command: 'mault task merge 1' }],
  ])('%s: %s %j', (rule, tool, input) => {
    expect(ruleFor(toolCallOf(tool, input))).toBe(rule);
  });

  test.each([
    ['shell', 'action'],
    ['execute_cmd', 'action'],
    ['execute_bash', 'shell'],
  ])('of %s on Windows is of the kind %s', (tool, kind) => {
    pretend('win32');
    expect(toolCallOf(tool, { command: 'del docs\\guide.md' }).kind).toBe(kind);
  });
});

describe('a session', () => {
  async function afterCall(shop, tool_name, tool_input, files) {
    const send = (hook_event_name, fields = {}) => {
      const input = JSON.stringify({ hook_event_name, cwd: shop.own, ...fields });
      return runScript([`${ROOT}/hooks/kiro.cjs`], { cwd: shop.own, env: shop.env, input });
    };
    expect((await send('preToolUse', { tool_name, tool_input })).code).toBe(0);
    put(shop.own, files);
    return { send, reply: await send('postToolUse', { tool_name, tool_input }) };
  }
  const write = (shop) =>
    afterCall(shop, 'write', { command: 'create', path: 'src/cart/a.ts', content: 'x\n' }, { 'src/cart/a.ts': 'x\n' });

  test('is told when a rename reaches beyond its zone', async () => {
    const input = { operation: 'rename_symbol', file_path: 'src/cart/cart.ts', new_name: 'amount' };
    const { reply } = await afterCall(makeShop(), 'code', input, { 'src/auth/login.ts': 'amount\n' });
    expect(reply.stderr).toContain('src/auth/login.ts');
  });

  test('cannot stop without a receipt, three times, though each reason comes back as a prompt', async () => {
    const shop = makeShop();
    const { send } = await write(shop);
    for (let times = 0; times < 3; times++) {
      const { code, stdout } = await send('stop', { assistant_response: 'Done.' });
      const { decision, reason } = JSON.parse(stdout);
      expect([code, decision, reason]).toEqual([0, 'block', expect.stringContaining('mault receipt')]);
      await send('userPromptSubmit', { prompt: reason });
    }
    expect((await send('stop', { assistant_response: 'Done.' })).stdout).toBe('');
    expect(await shop.log('--kind', 'incomplete')).toHaveLength(1);
  });

  test('is not trapped at its stop by a broken policy', async () => {
    const shop = makeShop();
    const { send } = await write(shop);
    put(shop.main, { '.mault/policy.yaml': 'version: [' });
    expect((await send('stop')).stdout).toBe('');
  });
});

test.each([
  ['C:/Users/zoë/mault', '', 'node C:/Users/zoë/mault/hooks/kiro.cjs'],
  ['C:/Program Files/mault', 'C:\\PROGRA~1\\mault\\hooks\\kiro.cjs', 'node C:/PROGRA~1/mault/hooks/kiro.cjs'],
  ['D:/no short names', 'D:\\no short names\\hooks\\kiro.cjs', 'node "D:/no short names/hooks/kiro.cjs"'],
])('on Windows the hook in %s is written for cmd, and mended there', (root, short, command) => {
  const powershell = `#!/bin/sh\nprintf '%s\\r\\n' '${short}'`;
  pretend('win32', { SystemRoot: programs({ 'System32/WindowsPowerShell/v1.0/powershell.exe': powershell }) });
  const earlier = { hooks: { preToolUse: [{ command: `node '${root}/hooks/kiro.cjs' reviewer` }] } };
  expect(kiroGuardCommand(withOurHooks(undefined, root))).toBe(command);
  expect(kiroGuardCommand(withOurHooks(earlier, root))).toBe(`${command} reviewer`);
});
