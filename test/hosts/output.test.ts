// The records are as the real clients printed them, less their ids and times.
import { expect, test } from 'vitest';
import { launcherOf } from '../../src/hosts/clients';

const lines = (...records) => records.map((record) => JSON.stringify(record)).join('\n');
const item = (type, fields) => ({ type: `item.${type}`, item: fields });
const command = { id: '1', type: 'command_execution', command: "/bin/bash -c 'npm test'" };

const CONVERSATIONS = {
  codex: lines(
    { type: 'thread.started' },
    item('started', command),
    item('completed', { ...command, aggregated_output: 'red', status: 'failed' }),
    item('completed', { id: '2', type: 'reasoning', text: 'Hm' }),
    item('completed', { id: '3', type: 'agent_message', text: 'It fails.' }),
    { type: 'turn.completed', usage: { input_tokens: 10, cached_input_tokens: 4, output_tokens: 2 } },
  ),
  copilot: lines(
    { type: 'session.tools_updated', data: {} },
    { type: 'assistant.message', data: { content: '' } },
    { type: 'tool.execution_start', data: { toolName: 'bash', arguments: { command: 'npm test', description: 'x' } } },
    {
      type: 'tool.execution_complete',
      data: { success: true, shellExecution: { exitCode: 1 }, result: { content: 'red' } },
    },
    { type: 'assistant.message_delta', data: { deltaContent: 'It fails.' } },
    { type: 'assistant.message', data: { content: 'It fails.' } },
    { type: 'result', exitCode: 0, usage: { premiumRequests: 1 } },
  ),
  gemini: lines(
    { type: 'init' },
    { type: 'tool_use', tool_name: 'run_shell_command', parameters: { command: 'npm test' } },
    { type: 'tool_result', status: 'error', output: 'short', error: { message: 'red' } },
    { type: 'message', role: 'assistant', content: 'It ', delta: true },
    { type: 'message', role: 'assistant', content: 'fails.', delta: true },
    { type: 'result', status: 'success', stats: { total_tokens: 12 } },
  ),
};

test.each([
  ['codex', 12],
  ['copilot', 0],
  ['gemini', 12],
])('a conversation of %s is read, with no price', (host, tokens) => {
  const reader = launcherOf(host).reader();
  expect(reader.readAll(`${CONVERSATIONS[host]}\nnull\n{"type":"cut`)).toMatchObject([
    { kind: 'call', text: 'npm test' },
    { kind: 'result', text: 'red', failed: true },
    { kind: 'agent', text: 'It fails.' },
    { kind: 'end', text: 'It fails.', failed: false },
    { kind: 'other' },
  ]);
  expect(reader.tokens).toBe(tokens);
  expect(launcherOf(host).resultOf(CONVERSATIONS[host], 0)).toEqual({ failed: false, text: 'It fails.' });
  expect(launcherOf(host).resultOf(CONVERSATIONS[host].split('\n')[0], 1)).toBeUndefined();
});

const FAILURES = {
  codex: (message) => lines({ type: 'turn.failed', error: { message } }),
  copilot: (message, statusCode) =>
    lines({ type: 'session.error', data: { message, statusCode } }, { type: 'result', exitCode: 1 }),
  gemini: (message) => lines({ type: 'result', status: 'error', error: { message } }),
};

test.each([
  ['codex', 'exceeded retry limit, last status: 429 Too Many Requests', 429, true],
  ['codex', 'unexpected status 503 Service Unavailable: Try later', 503, true],
  ['codex', 'unexpected status 401 Unauthorized: the token timed out', 401, false],
  ['copilot', 'Failed to get response from the AI model', 429, true],
  ['copilot', 'Authentication failed with provider', 401, false],
  ['gemini', '[API Error: Try later]', 429, true],
  ['gemini', '[API Error: Try later]', 503, true],
  ['gemini', '[API Error: Try later]', 401, false],
])('%s failing with %j (%i) is an outage: %s', (host, text, status, isOutage) => {
  const result = launcherOf(host).resultOf(FAILURES[host](text, status), host === 'gemini' ? status % 256 : 1);
  expect(result).toEqual({ failed: true, text, outage: isOutage ? {} : undefined });
});
