import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { afterEach, expect, test, vi } from 'vitest';
import { toolCallOf } from '../../src/hosts/claude/tools';
import { readLines } from '../../src/resident/lines';
import { respond } from '../../src/resident/protocol';
import { isRunning } from '../../src/support/processes';
import { closeResidents, connectResident } from '../support/resident';
import { put, ROOT, read, scratchFolder } from '../support/scratch';
import { lines, makeShop } from '../support/shop';

/** Loaded into the guard's processes. A call with one of these words in it meets that fault. */
const FAULTS = `
if (process.send) {
  const on = process.on;
  process.on = (name, listener) => on.call(process, name, name !== 'message' ? listener : (event) => {
    require('node:fs').appendFileSync(process.env.HOME + '/judges', process.pid + '\\n');
    if (event.input?.includes('THROWS')) throw new Error('a fault');
    if (event.input?.includes('HANGS')) for (;;);
    if (event.input?.includes('GROWS')) for (const kept = []; ; ) kept.push(new Array(1e7).fill(0.5));
    listener(event);
  });
}`;

afterEach(closeResidents);

async function guarded(options = {}, root = ROOT) {
  const shop = makeShop('worker', options);
  put(shop.base, { 'faults.cjs': FAULTS });
  const env = { ...shop.env, CLAUDE_PROJECT_DIR: shop.own, NODE_OPTIONS: `--require ${shop.base}/faults.cjs` };
  const guard = await connectResident({ cwd: shop.own, env, root });
  const ask = async (tool_name, tool_input, more = {}) => {
    const event = { hook_event_name: 'PreToolUse', session_id: 'one', cwd: shop.own, tool_use_id: randomUUID() };
    return (await guard.send('PreToolUse', { ...event, tool_name, tool_input, ...more })).stderr;
  };
  const write = (path, content = 'x\n', more = {}) => ask('Write', { file_path: join(shop.own, path), content }, more);
  const judges = () => [...new Set(read(shop.home, 'judges').trim().split('\n').map(Number))];
  return { shop, guard, ask, write, judges };
}

test('it lists no tool, and one process judges call after call', async () => {
  const { guard, write, judges } = await guarded();
  expect((await guard.client.listTools()).tools).toEqual([]);
  expect(await write('src/cart/new.ts')).toBe('');
  expect(await write('src/auth/login.ts')).toMatch(/^BLOCKED \[zone/);
  expect(judges()).toHaveLength(1);
});

test('an edit to the task, the policy, the rulebook or an agent counts on the next call', async () => {
  const agent = (tools) => ({
    '.claude/agents/helper.md': `---\nname: helper\ndescription: Helps.\ntools: ${tools}\n---\n`,
  });
  const { shop, ask, write, judges } = await guarded({ policy: 'enforceDeclaredTools: true\n', files: agent('Read') });
  const asHelper = () => ask('Bash', { command: 'ls' }, { agent_id: 'a', agent_type: 'helper' });
  expect(await write('docs/guide.md')).toMatch(/^BLOCKED \[zone/);
  shop.setTask({ zone: ['docs/**', 'src/cart/**'] });
  expect(await write('docs/guide.md')).toBe('');

  expect(await asHelper()).toMatch(/^BLOCKED \[declared/);
  for (const root of [shop.own, shop.main]) put(root, agent('Read, Bash'));
  expect(await asHelper()).toBe('');

  const long = () => write('src/cart/long.ts', lines(900, 'console.log(1); //'));
  expect(await long()).toBe('');
  put(shop.main, { 'docs/mault.yaml': 'version: 1\ngates: { size: block }\n' });
  expect(await long()).toMatch(/^BLOCKED \[size-gate/);

  put(shop.main, { '.mault/policy.yaml': 'version: 1\nroles: [\n' });
  expect(await write('docs/guide.md')).toMatch(/^BLOCKED \[error\].*policy\.yaml/);
  expect(judges()).toHaveLength(1);
});

test('a bundle that is replaced counts on the next call, though it was loaded ahead or kept', async () => {
  const root = scratchFolder();
  const filter = (path) => !path.endsWith('code-cache');
  for (const part of ['dist', 'hooks', 'policies'])
    cpSync(join(ROOT, part), join(root, part), { recursive: true, filter });
  const { ask, judges } = await guarded({}, root);
  for (const bundle of ['dist/hook.cjs', 'dist/shell.cjs']) {
    expect(await ask('Bash', { command: 'ls' })).toBe('');
    put(root, { [bundle]: 'throw new Error("replaced");' });
    expect(await ask('Bash', { command: 'ls' })).toMatch(/^BLOCKED \[error\].*replaced/);
    cpSync(join(ROOT, bundle), join(root, bundle));
  }
  expect(judges()).toHaveLength(1);
});

test.each(['THROWS', 'GROWS'])('a judge that %s refuses that call, and the next is judged', async (fault) => {
  const { write } = await guarded();
  expect(await write('src/cart/a.ts', fault)).toMatch(/^BLOCKED \[error\].*\nInstead: send the call again/);
  expect(await write('src/cart/a.ts')).toBe('');
});

test('a judge that hangs holds up no other call, and ends with the client', async () => {
  const { guard, write, judges } = await guarded();
  const hung = write('src/cart/a.ts', 'HANGS').catch(() => 'no answer');
  expect(await write('src/cart/b.ts')).toBe('');
  await guard.client.close();
  expect(await hung).toBe('no answer');
  expect(judges()).toHaveLength(2);
  await vi.waitFor(() => expect([guard.pid, ...judges()].filter((pid) => isRunning(pid))).toEqual([]), 60_000);
});

test('calls of subagents that arrive at once each get their own verdict', async () => {
  const { write } = await guarded();
  const paths = Array.from({ length: 24 }, (_, at) => `src/${at % 2 ? 'auth' : 'cart'}/file${at}.ts`);
  const answers = await Promise.all(
    paths.map((path, at) => write(path, 'x\n', { agent_id: `agent${at % 6}`, agent_type: 'general-purpose' })),
  );
  expect(answers).toEqual(paths.map((path) => (path.includes('auth') ? expect.stringContaining(path) : '')));
});

test('it outlives nonsense, and ends when its input does', async () => {
  const server = spawn(process.execPath, [join(ROOT, 'hooks/resident.cjs')], { env: {} });
  server.stdin.write('{nonsense\nnull\n{"id":1,"method":"other"}\n{"method":"note"}\n{"id":2,"method":"ping"}\n');
  const answers = [];
  readLines(server.stdout, 1000, ({ text }) => answers.push(JSON.parse(text)));
  await vi.waitFor(() => expect(answers).toHaveLength(4), 60_000);
  expect(answers.map(({ id, error }) => `${id} ${error?.code}`).sort()).toEqual([
    '1 -32601',
    '2 undefined',
    'null -32700',
    'null -32700',
  ]);
  server.stdin.end();
  expect(await once(server, 'exit')).toEqual([0, null]);
});

test('a line past the limit is answered under its own id, and the next is read whole', async () => {
  const call = (id, size) => {
    const given = { hook_event_name: 'PostToolUse', tool_input: JSON.stringify({ id: 99, content: 'x'.repeat(size) }) };
    return `${JSON.stringify({ method: 'tools/call', params: { arguments: given }, id })}\n`;
  };
  const [stream, found] = [new PassThrough(), []];
  readLines(stream, 20_000, (line) => found.push(line));
  for (const chunk of (call(7, 100_000) + call(8, 9000)).match(/.{1,3000}/gs)) stream.write(chunk);
  await once(stream.end(), 'end');
  const service = { call: async (given, isTooLong) => `${given.hook_event_name} ${isTooLong}` };
  const answers = await Promise.all(found.map(async (line) => JSON.parse(await respond(line, service))));
  expect(answers.map(({ id, result }) => [id, result.content[0].text])).toEqual([
    [7, 'PostToolUse true'],
    [8, 'PostToolUse false'],
  ]);
});

test('no hook follows a tool that only reads, and one follows every other', () => {
  const { hooks } = JSON.parse(read(ROOT, '.claude-plugin/plugin.json'));
  const [{ matcher }] = hooks.PostToolUse;
  expect(hooks.PostToolUseFailure[0].matcher).toBe(matcher);
  const kinds = matcher.match(/\w+/g).map((tool) => toolCallOf(tool, { file_path: 'a' }).kind);
  expect(new Set(kinds)).toEqual(new Set(['read', 'inert', 'spawn']));
  const tools = 'Read Grep Glob Bash Write Edit Skill Monitor ReadAndWrite mcp__files__Read'.split(' ');
  expect(tools.filter((tool) => new RegExp(matcher).test(tool))).toEqual(tools.slice(3));
});
