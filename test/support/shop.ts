// A small repository with two worker worktrees, and a stand-in for the client that sends it hook events.
import { randomUUID } from 'node:crypto';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { BIN, put, ROOT, read, run, runScript, scratchRepo } from './scratch';

const ZONE = ['src/cart/**', 'test/cart/**', 'app/(shop)/[id]/**', '!src/cart/generated/**'];

const SOURCES = `src/cart/cart.ts src/cart/price.ts src/cart/generated/api.ts src/cartography/map.ts src/auth/login.ts
  app/(shop)/[id]/page.tsx app/shop/i/page.tsx test/cart/cart.test.ts`.split(/\s+/);

export const lines = (count, word = 'line') => Array.from({ length: count }, (_, at) => `${word} ${at}\n`).join('');

/** A worker's task file lies in its worktree, any other role's in the main checkout; the role "none" has none. */
export function makeShop(role = 'worker', { task = {}, policy = '', files = {}, shared = false } = {}) {
  const repo = scratchRepo(
    {
      ...Object.fromEntries(SOURCES.map((file) => [file, `// ${file}\nexport const value = 1;\n`])),
      'docs/guide.md': '# Guide\n',
      'package.json': '{ "name": "shop", "scripts": { "test": "node -e 0" } }\n',
      '.gitignore': 'node_modules\ndist\ncoverage/\n*.log\n.env\n.mault/*\n!.mault/policy.yaml\n',
      '.env.example': 'PORT=\n',
      '.mault/policy.yaml': policy.includes('version:') ? policy : `version: 1\n${policy}`,
      ...files,
    },
    { commit: false },
  );
  const { root: main, base } = repo;
  symlinkSync('../auth', join(main, 'src/cart/link'));
  symlinkSync('../auth/new.ts', join(main, 'src/cart/dangling'));
  repo.git('add', '.');
  repo.git('commit', '-qm', 'Start');
  const [worker, other, alias] = ['mault-worker-a', 'mault-worker-b', 'alias'].map((name) => join(base, name));
  repo.git('worktree', 'add', '-qb', 'feat/101-cart', worker);
  repo.git('worktree', 'add', '-qb', 'feat/102-auth', other);
  const own = role === 'worker' && !shared ? worker : main;
  put(own, { '.env': 'PORT=1\n', 'dist/out.js': '\n' });
  symlinkSync(own, alias);
  const limits = role === 'worker' ? { zone: ZONE, budget: { files: 50, loc: 5000 }, base: 'main' } : {};
  const setTask = (fields) =>
    put(own, {
      '.mault/current-task.json': JSON.stringify({ version: 1, id: '101', role, ...limits, ...task, ...fields }),
    });
  if (role !== 'none') setTask({});
  const shop = { ...repo, main, own, other, alias, setTask, git: (...args) => repo.gitIn(own, ...args) };
  const log = async (...args) => JSON.parse((await repo.mault(['log', '--json', ...args])).stdout);
  return { ...shop, log, session: (options = {}) => makeSession(shop, options) };
}

export function hookCommand(event, root = ROOT) {
  const { command } = JSON.parse(read(root, '.claude-plugin/plugin.json')).hooks[event][0].hooks[0];
  return ['/bin/sh', '-c', command.replaceAll('${CLAUDE_PLUGIN_ROOT}', root)];
}

/** The client's own command line is taken where the test is about that. */
function sendToHook(event, input, { cwd, env, root, fresh }) {
  const command = hookCommand(event, root);
  if (fresh || root !== ROOT) return run(command, { cwd, env, input });
  return runScript([/"([^"]+\.cjs)"/.exec(command[2])[1]], { cwd, env, input });
}

/** test/support/resident-door.ts sets this, for the pass in which tool events go to the resident guard. */
let otherDoor = (_event, _payload, _place) => undefined;

export function useDoor(door) {
  otherDoor = door;
}

/** `fields` go into every event. Commands given to `bash` really run, so they must be harmless. */
export function makeSession(shop, options) {
  const { id = randomUUID(), fields = {}, env: more = {}, root = ROOT, cwd = shop.own } = options;
  const { fresh = 'PATH' in more } = options;
  const env = {
    ...shop.env,
    PATH: `${root}/bin:${shop.env.PATH}`,
    CLAUDE_PROJECT_DIR: cwd,
    CLAUDE_CODE_SESSION_ID: id,
    ...more,
  };
  const raw = (event, input) => sendToHook(event, input, { cwd: shop.base, env, root, fresh });
  const send = async (event, extra = {}) => {
    const payload = { session_id: id, cwd, hook_event_name: event, ...fields, ...extra };
    const reply = await (otherDoor(event, payload, { cwd: shop.base, env, root, fresh }) ??
      raw(event, JSON.stringify(payload)));
    const json = reply.stdout.startsWith('{') ? JSON.parse(reply.stdout) : {};
    return {
      ...reply,
      json,
      context: json.hookSpecificOutput?.additionalContext ?? '',
      rule: /^BLOCKED \[(.+?)\]/.exec(reply.stderr)?.[1],
    };
  };
  const ask = (tool_name, tool_input, extra = {}) =>
    send('PreToolUse', { tool_name, tool_input, tool_use_id: randomUUID(), ...extra });
  /** The hook's answer after the call, or before it if that was a refusal. */
  const call = async (tool_name, tool_input, perform) => {
    const event = { tool_name, tool_input, tool_use_id: randomUUID() };
    const before = await send('PreToolUse', event);
    if (before.code !== 0) return { ...before, ran: false };
    const output = await perform();
    return { ...(await send(output?.code ? 'PostToolUseFailure' : 'PostToolUse', event)), ran: true, output, before };
  };
  const PATH = fresh || root !== ROOT ? env.PATH : `${BIN}:${env.PATH}`;
  const shell = (command) => run(['bash', '-c', command], { cwd, env: { ...env, PATH } });
  return {
    ...{ id, env, raw, send, ask, call, shell },
    start: (source = 'startup') => send('SessionStart', { source }),
    stop: (extra = {}) =>
      send(fields.agent_id ? 'SubagentStop' : 'Stop', { last_assistant_message: 'Done.', ...extra }),
    /** A slash command of ours, as the client tells of a typed one. */
    type: async (line, extra = {}) => {
      const [, command_name, command_args] = /^\/(\S+) ?(.*)/s.exec(line);
      await send('UserPromptSubmit', { prompt: line });
      const reply = await send('UserPromptExpansion', {
        command_name,
        command_args,
        command_source: 'plugin',
        ...extra,
      });
      return { ...reply, shown: reply.json.systemMessage ?? reply.json.reason };
    },
    askBash: (command) => ask('Bash', { command }),
    askWrite: (path, content = 'x\n') => ask('Write', { file_path: join(cwd, path), content }),
    bash: (command) => call('Bash', { command }, () => shell(command)),
    /** Runs `command` as a program that the hook cannot see into. */
    script: (command) => call('Bash', { command: 'node tool.js' }, () => shell(command)),
    write: (path, content) =>
      call('Write', { file_path: join(cwd, path), content }, () => put(cwd, { [path]: content })),
  };
}

/** The commands that a refusal tells the agent to run. */
export function advisedCommands(refusal) {
  const [instead, ...below] = refusal.slice(refusal.indexOf('Instead: ')).trim().split('\n');
  const inline = [...instead.matchAll(/(?:: |run )((?:mault|git|gh|cd) (?:"[^"]*"|(?!\. )[^"])*)/g)].map(
    ([, command]) => command,
  );
  return [
    ...inline.filter((command) => !/^mault (start|doctor|uninstall|resume)/.test(command)),
    ...below.map((line) => line.trim()),
  ];
}

/** Only the undo commands, which stand on lines of their own. */
export function undoOf(refusal) {
  return refusal
    .split('\n')
    .filter((line) => line.startsWith('  '))
    .join('\n');
}
