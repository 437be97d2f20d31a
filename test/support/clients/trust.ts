import { spawn } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { put } from '../scratch';
import { codex } from './codex';
import { binOf } from './drive';

/** Each as the person does it in the client, by the files that the client then writes. */
export const TRUST = {
  async codex({ root, home, env }) {
    const config = join(home, '.codex/config.toml');
    appendFileSync(config, `\n[projects."${root}"]\ntrust_level = "trusted"\n`);
    const server = spawn(join(binOf(codex), 'codex'), ['app-server'], { cwd: root, env });
    const hello = { id: 1, method: 'initialize', params: { clientInfo: { name: 'test', version: '1' } } };
    for (const request of [hello, { id: 2, method: 'hooks/list', params: { cwds: [root] } }])
      server.stdin.write(`${JSON.stringify(request)}\n`);
    for await (const line of createInterface(server.stdout)) {
      const { id, result } = JSON.parse(line);
      if (id !== 2) continue;
      for (const { key, currentHash } of result.data[0].hooks)
        appendFileSync(config, `[hooks.state."${key}"]\ntrusted_hash = "${currentHash}"\n`);
      server.stdin.end();
    }
  },
  copilot: ({ root, home }) => put(home, { '.copilot/config.json': JSON.stringify({ trustedFolders: [root] }) }),
  gemini: ({ root, home }) => put(home, { '.gemini/trustedFolders.json': JSON.stringify({ [root]: 'TRUST_PARENT' }) }),
};
