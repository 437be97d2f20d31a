// The calls of Codex, Copilot and Gemini, from their events to the verdict and back. No command here is executed.
import { describe, expect, test } from 'vitest';
import { explain } from '../../src/guard/explain';
import { OTHER_ADAPTERS, otherAdapterOfEvent } from '../../src/hosts/other-adapters';
import { formatRefusal } from '../../src/rules/refusal';
import { DIALECTS, heard } from '../support/clients/events';
import { put, ROOT, read } from '../support/scratch';
import { makeShop } from '../support/shop';

const cases = read(ROOT, 'test/rules/conformance.jsonl')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));
const shops = Object.fromEntries([...new Set(cases.map(({ role }) => role))].map((role) => [role, makeShop(role)]));
const ruled = makeShop('worker', {
  policy: 'rules: [{ id: no-drop, tool: mcp__my-db__drop, instead: Keep it. }]',
  files: { 'src/cart/.env.example': 'A=\n' },
});
put(ruled.own, { 'src/cart/.env': 'API_TOKEN=Zk39fmQ7pL20xw\n' });

function ruleOf(name, shop, fields, env = {}) {
  const { names, fields: common } = DIALECTS[name];
  const event = { hook_event_name: names.before, session_id: 'one', cwd: '@own@', ...common, ...fields };
  const payload = JSON.parse(JSON.stringify(event).replace(/@(main|own|other|home|alias)@/g, (_, key) => shop[key]));
  const host = OTHER_ADAPTERS[name];
  expect(otherAdapterOfEvent(payload)).toBe(host);
  const whole = { ...shop.env, ...env, CLAUDE_PROJECT_DIR: shop.own };
  const [kind, caller] = [host.kindOf(payload, ''), host.callerOf(payload, whole)];
  const { refusal } = explain({ call: host.parse(payload, kind).call, caller, env: whole, isEvent: true });
  const answer = refusal ? { kind: 'refuse', text: formatRefusal(refusal) } : { kind: 'silent' };
  return heard(name, kind, host.reply(answer, kind, payload, caller)).rule ?? 'allowed';
}

describe.each(Object.keys(DIALECTS))('the conformance cases, through %s', (name) => {
  const worded = cases.flatMap(({ command, event: given, ...one }) => {
    const { tool_name: tool, tool_input: input, ...event } = { tool_name: 'Bash', tool_input: { command }, ...given };
    const [tool_name, tool_input] = DIALECTS[name].call(tool, input) ?? [];
    // None of them says which agent a session was opened as, and Gemini does not say which subagent is acting.
    const isLost = event.agent_type?.startsWith('mault:') && (!event.agent_id || name === 'gemini');
    return tool_name && !isLost ? { ...one, event: { ...event, tool_name, tool_input } } : [];
  });

  test('leave out only what it has no words for', () => {
    expect(cases.length - worded.length).toBeLessThan(8);
  });

  test.each(worded)('$role: $event.tool_input', ({ role, event, expect: verdict }) => {
    expect(ruleOf(name, shops[role], event) === 'allowed' ? 'allow' : 'deny').toBe(verdict);
  });
});

function verdicts(name, table, env = {}) {
  const rows = Object.entries(table).flatMap(([rule, calls]) =>
    (typeof calls === 'string' ? calls.trim().split(/\n\s*/) : calls).map((call) => [rule, call]),
  );
  test.each(rows)(`${name}, %s: %j`, (rule, call) => {
    const [tool_name, tool_input, more] =
      typeof call === 'string' ? DIALECTS[name].call('Bash', { command: call }) : call;
    expect(ruleOf(name, ruled, { tool_name, tool_input, ...more }, env)).toBe(rule);
  });
}

const patch = (body) => `*** Begin Patch\n${body}\n*** End Patch\n`;
const patching = (body) => ['apply_patch', { command: patch(body) }];
const ADD_SETTING = '*** Update File: .env\n@@\n+DEBUG=1';

verdicts('codex', {
  allowed: [
    patching('*** Update File: src/cart/cart.ts\n*** Move to: src/cart/basket.ts\n@@\n-a'),
    patching(ADD_SETTING),
    ['collaborationwait_agent', {}],
    ['update_plan', { plan: [] }],
  ],
  zone: [
    patching('*** Add File: src/cart/a.ts\n+a\n*** Delete File: docs/guide.md'),
    patching('*** Update File: docs/guide.md\n*** Move to: src/cart/guide.md\n@@\n-a'),
    patching('*** Add File: src/cart/link/a.ts\n+a'),
    patching('*** Add File:  src/cart/a.ts\n+a'),
    [...patching('*** Add File: src/cart/a.ts\n+a'), { cwd: '@own@/docs' }],
    ['Bash', { command: 'touch @own@/docs/a.md' }, { cwd: '/' }],
    `cd docs && apply_patch '${patch('*** Add File: src/cart/a.ts\n+a')}'`,
  ],
  secret: [
    patching('*** Update File: src/cart/.env\n*** Move to: src/cart/seen.txt\n@@\n+a'),
    `cd src/cart && apply_patch '${patch(ADD_SETTING)}' && cat .env`,
  ],
  'secret.loss': [patching('*** Add File: src/cart/.env\n+A=1'), patching('*** Delete File: src/cart/.env')],
  'no-drop': [['mcp__my-db__drop', {}]],
});

verdicts('codex', {
  'unknown.input': `
    bash
    cd src && exec zsh -l
    env A=1 /bin/sh -s
    bash -c 'exec bash'
    sudo -i
    python3
    python3 -q -
    python3 -i tool.py
    python3 -m pdb tool.py
    uv run python
    node
    node -i -e 1
    npx tsx
    perl -de0
    php -a
    irb
    sqlite3 /tmp/a.db
    psql shop
    vim src/cart/cart.ts
    script -q /dev/null
    tmux
    python3 /dev/stdin`,
  'unknown.script': `
    cat | bash
    read -r line; eval "$line"
    source /dev/stdin
    bash </dev/tty
    bash /dev/tty`,
  allowed: `
    bash -c ls
    bash tool.sh -i
    bash </dev/null
    echo 'print(1)' | python3
    python3 - <<< 'print(1)'
    python3 tool.py -i
    python3 -m pytest -x
    python3 --version
    node --test
    ruby --version
    php -m
    perl -V
    sqlite3 /tmp/a.db .tables
    psql shop -Atc 'select 1'
    vim -es -c '%s/a/b/' -c wq src/cart/cart.ts
    tmux ls
    less docs/guide.md
    npm test`,
});

verdicts('copilot', {
  allowed: [
    'python3',
    ['Grep', { pattern: 'TOKEN', paths: 'src/cart/.env' }],
    ['Edit', { command: 'view', path: '@own@/docs/guide.md' }],
    ['Write', { path: '@home@/.copilot/session-state/one/plan.md', file_text: '' }],
    ['read_bash', { shellId: '1' }],
  ],
  zone: [
    ['Edit', patch('*** Delete File: docs/guide.md')],
    ['apply_patch', { input: patch('*** Delete File: docs/guide.md') }],
    ['write_bash', { shellId: '1', input: 'touch docs/a.md' }],
    ['my-disk-write-file', { path: 'docs/a.md', content: '' }],
  ],
  secret: [['Grep', { pattern: 'TOKEN', paths: ['docs', 'src/cart/.env'], output_mode: 'content' }]],
  guarded: [['Write', { path: '@home@/.copilot/session-state/one/events.jsonl', file_text: '' }]],
  'client.memory': [['store_memory', { fact: 'a' }]],
  'no-drop': [['my-db-drop', {}]],
});

verdicts('gemini', {
  allowed: [
    ['run_shell_command', { command: 'touch a.ts', dir_path: 'src/cart' }],
    ['write_file', { file_path: '@src/cart/a.ts', content: '' }],
    ['write_file', { file_path: '@home@/.gemini/tmp/shop/one/plans/plan.md', content: '' }],
    ['replace', { file_path: 'price.ts', old_string: '1', new_string: '2' }],
    ['read_many_files', { include: ['src/**/*.ts', '*.json'] }],
    ['grep_search', { pattern: 'TOKEN', dir_path: 'src/cart', include_pattern: '.env', names_only: true }],
  ],
  zone: [
    ['run_shell_command', { command: 'touch src/cart/a.ts', dir_path: 'docs' }],
    ['write_file', { file_path: 'src/cart/%2e%2e/auth/a.ts', content: '' }],
    ['write_file', { file_path: 'src/cart/.\0./auth/a.ts', content: '' }],
    ['replace', { file_path: 'page.tsx', old_string: '1', new_string: '2' }],
  ],
  secret: [
    ['read_file', { file_path: '@src/cart/%2eenv' }],
    ['read_many_files', { include: ['docs/', 'src/cart/.env*'] }],
    ['grep_search', { pattern: 'TOKEN', dir_path: 'src/cart', include_pattern: '.env' }],
  ],
  'no-drop': [['mcp_my-db_drop', {}, { mcp_context: { server_name: 'my-db', tool_name: 'drop' } }]],
});

verdicts('gemini', { allowed: 'files="src/cart/a.ts src/cart/b.ts"; touch ./$files' }, { SHELL: '/bin/zsh' });

describe("the clients' own files, whichever client asks", () => {
  const written = `.codex/hooks.json .codex/config.toml .codex/rules/a.rules .gemini/settings.json .gemini/.env
    .github/hooks/mault.json .github/hooks/mine.json .github/copilot/settings.local.json .github/extensions/a/extension.mjs
    ~/.codex/hooks.json ~/.copilot/settings.json ~/.copilot/hooks/a.json ~/.gemini/trustedFolders.json ~/.gemini/tmp/bin/rg`;
  const shown = `~/.codex/auth.json ~/.codex/.credentials.json ~/.copilot/config.json ~/.copilot/mcp-oauth-config/a.json
    ~/.gemini/oauth_creds.json ~/.gemini/mcp-oauth-tokens.json ~/.gemini/.env ~/.gemini/tmp/shop/memory/MEMORY.md`;
  put(ruled.own, { '.github/hooks/mault.json': '{}' });
  verdicts('copilot', {
    guarded: [...written.split(/\s+/).map((path) => `echo > ${path}`), 'rm -r .github', 'mv .github/hooks /tmp/hooks'],
    secret: shown.split(/\s+/).map((path) => `cat ${path}`),
    'guard.manage': `
      codex features disable hooks
      codex logout
      npx @google/gemini-cli extensions install ./mine
      copilot plugin uninstall mault`,
    allowed: `
      codex exec 'review this'
      gemini mcp list
      cat ~/.codex/config.toml`,
  });
  const moved = { CODEX_HOME: '/opt/one', COPILOT_HOME: '/opt/two', GEMINI_CLI_HOME: '/opt/three' };
  const logins = ['/opt/one/auth.json', '/opt/two/config.json', '/opt/three/.gemini/oauth_creds.json'];
  verdicts('codex', { secret: logins.map((path) => `cat ${path}`) }, moved);
});
