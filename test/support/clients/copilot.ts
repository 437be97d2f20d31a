// Copilot CLI with a provider of one's own, and the Chat Completions API. A string `input` calls a freeform tool.
import { join } from 'node:path';
import { ROOT } from '../scratch';
import { textsIn } from './drive';

function messageOf({ tool: name, input, text }, id) {
  if (!name) return { role: 'assistant', content: text };
  const call =
    typeof input === 'string'
      ? { type: 'custom', custom: { name, input } }
      : { type: 'function', function: { name, arguments: JSON.stringify(input) } };
  return { role: 'assistant', tool_calls: [{ index: 0, id, ...call }] };
}

export const copilot = {
  name: 'copilot',
  route: /^\/v1\/chat\/completions$/,
  read: ({ tools, messages }) => ({
    isAside: !tools?.length,
    prompts: textsIn(messages.filter(({ role }) => role === 'user')),
    returned: messages.filter(({ role }) => role === 'tool').map((one) => [one.tool_call_id, textsIn(one.content)]),
  }),
  reply(step, id, { stream }) {
    const choice = { [stream ? 'delta' : 'message']: messageOf(step, id) };
    const whole = {
      id: `chat_${id}`,
      object: stream ? 'chat.completion.chunk' : 'chat.completion',
      created: 1,
      model: 'scripted',
      choices: [{ index: 0, ...choice, finish_reason: step.tool ? 'tool_calls' : 'stop' }],
      usage: { prompt_tokens: 10, completion_tokens: 2, total_tokens: 12 },
    };
    return stream ? { events: [`data: ${JSON.stringify(whole)}`, 'data: [DONE]'] } : { whole };
  },
  /** The model's name picks the tools: gpt-5.4 has apply_patch in place of create and edit. */
  setUp: (url, _home, { model = 'claude-sonnet-4.5' }) => ({
    COPILOT_PROVIDER_BASE_URL: `${url}/v1`,
    COPILOT_PROVIDER_API_KEY: 'scripted',
    COPILOT_MODEL: model,
    COPILOT_OFFLINE: 'true',
    COPILOT_AUTO_UPDATE: 'false',
    // It would otherwise unpack itself into each new home.
    XDG_CACHE_HOME: join(ROOT, 'test/clients/copilot/node_modules/.cache'),
  }),
  headless: (prompt, args) => [
    ...['-p', prompt, '--output-format', 'json', '--disable-client-telemetry', '--trust-folder'],
    ...['--allow-all-tools', '--allow-all-paths'],
    ...args,
  ],
  shell: (command) => ({ tool: 'bash', input: { command, description: 'A step' } }),
  patch: (input) => ({ tool: 'apply_patch', input }),
  write: (path, file_text) => ({ tool: 'create', input: { path, file_text } }),
};
