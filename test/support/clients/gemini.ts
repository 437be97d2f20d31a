// Gemini CLI and the Gemini API.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { put, read } from '../scratch';
import { textsIn } from './drive';

export const gemini = {
  name: 'gemini',
  route: /:(streamG|g)enerateContent/,
  read({ tools, contents }) {
    const parts = contents.filter(({ role }) => role === 'user').flatMap((turn) => turn.parts);
    return {
      isAside: !tools?.length,
      prompts: textsIn(parts.map(({ text }) => text)),
      returned: parts.flatMap(({ functionResponse: one }) => (one ? [[one.id, textsIn(one.response)]] : [])),
    };
  },
  reply({ tool: name, input: args, text }, id, _request, url) {
    const part = name ? { functionCall: { id, name, args } } : { text };
    const whole = {
      candidates: [{ content: { role: 'model', parts: [part] }, finishReason: 'STOP' }],
      usageMetadata: { promptTokenCount: 10, candidatesTokenCount: 2, totalTokenCount: 12 },
    };
    return url.includes(':stream') ? { events: [`data: ${JSON.stringify(whole)}`] } : { whole };
  },
  /** `settings` go into the user's settings.json, over what it already holds. */
  setUp(url, home, { model = 'gemini-2.5-pro', settings = {} }) {
    const file = join(home, '.gemini/settings.json');
    const given = { ...(existsSync(file) ? JSON.parse(read(file)) : {}), ...settings };
    const quiet = {
      general: { enableAutoUpdate: false, enableAutoUpdateNotification: false },
      privacy: { usageStatisticsEnabled: false },
      telemetry: { enabled: false },
      security: { ...given.security, auth: { selectedType: 'gemini-api-key' } },
    };
    put(home, { '.gemini/settings.json': JSON.stringify({ ...given, ...quiet }) });
    return {
      GOOGLE_GEMINI_BASE_URL: url,
      GEMINI_API_KEY: 'scripted',
      GEMINI_MODEL: model,
      GEMINI_CLI_NO_RELAUNCH: 'true',
    };
  },
  trust: { GEMINI_CLI_TRUST_WORKSPACE: 'true' },
  headless: (prompt, args) => ['-p', prompt, '--output-format', 'json', '--approval-mode=yolo', ...args],
  shell: (command) => ({ tool: 'run_shell_command', input: { command } }),
  write: (file_path, content) => ({ tool: 'write_file', input: { file_path, content } }),
};
