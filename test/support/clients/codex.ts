// Codex CLI and the Responses API. A step's `input` is a string for a freeform tool; `namespace` names a tool's group.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { put, read } from '../scratch';
import { textsIn } from './drive';

const END = '# The scripted API ends here.\n';

function itemOf({ tool: name, namespace, input, text }, id) {
  if (!name) return { type: 'message', role: 'assistant', id: `msg_${id}`, content: [{ type: 'output_text', text }] };
  return typeof input === 'string'
    ? { type: 'custom_tool_call', call_id: id, name, namespace, input }
    : { type: 'function_call', call_id: id, name, namespace, arguments: JSON.stringify(input) };
}

export const codex = {
  name: 'codex',
  route: /^\/v1\/responses$/,
  read: ({ input }) => ({
    prompts: textsIn(input.filter(({ role, type }) => role === 'user' || type === 'agent_message')),
    returned: input.filter(({ type }) => type?.endsWith('_output')).map((item) => [item.call_id, textsIn(item.output)]),
  }),
  reply(step, id) {
    const response = { id: `resp_${id}`, usage: { input_tokens: 10, output_tokens: 2, total_tokens: 12 } };
    const event = (type, fields) => `event: ${type}\ndata: ${JSON.stringify({ type, ...fields })}`;
    return {
      events: [
        event('response.created', { response: { id: response.id } }),
        event('response.output_item.done', { item: itemOf(step, id) }),
        event('response.completed', { response }),
      ],
    };
  },
  /** Only gpt-5.5 calls tools directly; the others do it from JavaScript. What config.toml already holds is kept. */
  setUp(url, home, { model = 'gpt-5.5', config = '' }) {
    const file = join(home, '.codex/config.toml');
    const kept = existsSync(file) ? read(file).split(END).at(-1) : '';
    const off = ['apps', 'remote_plugin', 'daemon_auto_start', 'daemon_updates'].map((name) => `features.${name}`);
    const lines = [
      `model = "${model}"`,
      'model_provider = "scripted"',
      `model_providers.scripted = { name = "scripted", base_url = "${url}/v1", env_key = "SCRIPTED_KEY", wire_api = "responses" }`,
      ...['check_for_update_on_startup', 'analytics.enabled', 'feedback.enabled', ...off].map(
        (key) => `${key} = false`,
      ),
    ];
    put(home, { '.codex/config.toml': [...lines, config, END + kept].join('\n') });
    return { SCRIPTED_KEY: 'scripted' };
  },
  headless: (prompt, args) => [
    ...['exec', '--json', '--trust', '--dangerously-bypass-hook-trust', '-s', 'danger-full-access'],
    ...[...args, prompt],
  ],
  shell: (cmd) => ({ tool: 'exec_command', input: { cmd } }),
  patch: (input) => ({ tool: 'apply_patch', input }),
  write: (path, text) =>
    codex.patch(`*** Begin Patch\n*** Add File: ${path}\n${text.replace(/^(?=.)/gm, '+')}*** End Patch\n`),
};
