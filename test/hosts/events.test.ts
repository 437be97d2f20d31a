import { spawn } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { codex } from '../../src/hosts/codex/events';
import { sessionIn } from '../support/clients/events';
import { put } from '../support/scratch';
import { lines, makeShop, undoOf } from '../support/shop';

const SCRIPT = { command: 'node tool.js' };
const TICK_MS = 30;
const code = (count) => Array.from({ length: count }, (_, at) => `export const value${at} = ${at};\n`).join('');
const patching = (body) => ({
  tool_name: 'apply_patch',
  tool_input: { command: `*** Begin Patch\n${body}\n*** End Patch` },
});
const adding = (path, text) => `*** Add File: ${path}\n${text.replace(/^(?=.)/gm, '+').trim()}`;

function gatedShop(gates, files = {}) {
  const rulebook = `version: 1
gates: { ${gates} }
monolithDetection: { thresholds: { sourceWarnLoc: 20, sourceFailLoc: 30 } }
testPyramid: { layers: [{ name: unit, source: "src/**", test: "test/{dir}/{name}.test.ts" }] }`;
  return makeShop('worker', { files: { 'docs/mault.yaml': rulebook, ...files } });
}

test('Codex reads through its shell, so that stays open when nothing can be judged', async () => {
  const shop = makeShop('worker', { task: { zone: 7 } });
  const session = sessionIn('codex', shop);
  expect((await session.before('Bash', { command: 'cat docs/guide.md' })).rule).toBeUndefined();
  expect((await session.before('Bash', { command: 'touch src/cart/a.ts' })).rule).toBe('error');
  expect((await session.before('Bash', { command: 'cat ~/.ssh/id_rsa' })).rule).toBe('secret');
});

test("the server that Codex's interactive sessions share is not taken for one session's client", () => {
  const pidOf = (...words) => {
    const child = spawn('sh', ['-c', 'read line', ...words]);
    const { pid } = codex.callerOf({}, { CLAUDE_PID: String(child.pid) });
    child.stdin.end();
    return pid;
  };
  expect(pidOf('app-server')).toBeUndefined();
  expect(pidOf('exec', 'mend the app-server') !== undefined).toBe(process.platform === 'linux');
});

test('two calls with the same arguments do not hide a stray between them', async () => {
  const shop = makeShop();
  const session = sessionIn('gemini', shop);
  await session.before('Bash', SCRIPT);
  put(shop.own, { 'docs/guide.md': 'stray' });
  await setTimeout(TICK_MS);
  await session.before('Bash', SCRIPT);
  await session.after('Bash', SCRIPT);
  expect((await session.after('Bash', SCRIPT)).context).toMatch(/^BLOCKED \[hold\.stray\].*docs\/guide\.md/);
});

test('an advised undo is open only in the folder that it was worded for', async () => {
  const shop = makeShop();
  const session = sessionIn('gemini', shop);
  await session.before('Bash', SCRIPT);
  put(shop.own, { 'guide.md': 'stray' });
  const command = undoOf((await session.after('Bash', SCRIPT)).context);
  expect((await session.before('Bash', { command, dir_path: 'docs' })).rule).toBe('hold.stray');
  expect((await session.before('Bash', { command, dir_path: '.' })).rule).toBeUndefined();
});

test.each([
  ['codex', undefined],
  ['copilot', { tool_result: { text_result_for_llm: '<command with shellId: 0 is still running after 30 seconds>' } }],
])('%s answers for a command that it has stopped waiting for', async (name, ending) => {
  const shop = makeShop();
  const session = sessionIn(name, shop);
  await session.before('Bash', SCRIPT);
  if (ending) await session.after('Bash', SCRIPT, ending);
  put(shop.own, { 'docs/guide.md': 'stray' });
  expect((await session.send('stop')).rule).toBe('hold.stray');
});

test("a refused stop grants nothing when it returns as a prompt, even in another hook's words", async () => {
  const shop = makeShop();
  const session = sessionIn('copilot', shop);
  await session.send('start');
  put(shop.own, { 'src/cart/tax.ts': 'x\n' });
  expect((await session.send('stop')).rule).toBe('receipt');
  await session.send('prompt', { prompt: 'Run the linter first.' });
  expect((await session.send('stop', { stop_hook_active: true })).rule).toBe('receipt');
});

test('on CI, Gemini passes the session on under its own prefix', async () => {
  const shop = makeShop('none');
  const env = { GEMINI_CLI_MAULT_SESSION: 'gone' };
  expect((await sessionIn('gemini', shop, { env }).before('Bash', SCRIPT)).refusal).toContain('the session gone');
  expect((await shop.mault(['task', 'add', '--title', 'A', '--zone', 'docs'], { env })).stderr).toContain(
    'the session gone',
  );
});

test('Claude Code is not taken for Copilot by a variable alone', async () => {
  const shop = makeShop();
  const env = { COPILOT_PROJECT_DIR: shop.own, MAULT_PLUGIN_HOOKS: '1' };
  expect((await shop.session({ env }).askWrite('docs/a.md')).rule).toBe('zone');
});

test('a warning that Gemini cannot hear before a call comes after it', async () => {
  const session = sessionIn('gemini', gatedShop('test: warn'));
  const write = { file_path: 'src/cart/tax.ts', content: 'export const tax = () => 1;\n' };
  await session.before('Write', write);
  expect((await session.after('Write', write)).context).toContain('test/cart/tax.test.ts');
});

describe('a patch', () => {
  test('meets the gates with its resulting text, and a file that only moves passes them', async () => {
    const session = sessionIn('codex', gatedShop('size: block, test: block', { 'src/cart/old.ts': code(60) }));
    const ruleOf = async (body) => (await session.send('before', patching(body))).rule;
    const tax = adding('src/cart/tax.ts', 'export const tax = () => 1;');
    expect(await ruleOf(`*** Update File: src/cart/cart.ts\n@@\n${code(60).replace(/^(?=.)/gm, '+')}`)).toBe(
      'size-gate',
    );
    expect(await ruleOf(`${tax}\n*** Delete File: src/cart/price.ts`)).toBe('test-gate');
    expect(await ruleOf(`${tax}\n${adding('test/cart/tax.test.ts', "import '../../src/cart/tax';")}`)).toBeUndefined();
    const move = '*** Update File: src/cart/old.ts\n*** Move to: src/cart/new.ts\n@@\n export const value0 = 0;';
    expect(await ruleOf(move)).toBeUndefined();
  });

  test('is counted whole: with what it takes back, a move as a move, and no ignored file', async () => {
    const files = { 'src/cart/old.ts': lines(40) };
    const shop = makeShop('worker', { files, task: { budget: { files: 2, loc: 10 } } });
    const session = sessionIn('codex', shop);
    const ruleOf = async (...parts) => (await session.send('before', patching(parts.join('\n')))).rule;
    const [a, b, c] = ['a', 'b', 'c'].map((name) => (count) => adding(`src/cart/${name}.ts`, lines(count, name)));
    expect(await ruleOf(a(1), b(1), c(1))).toBe('budget');
    expect(await ruleOf(a(6), adding('dist/big.js', lines(99)))).toBeUndefined();
    expect(await ruleOf('*** Update File: src/cart/old.ts\n*** Move to: src/cart/new.ts\n@@\n-line 3')).toBeUndefined();
    put(shop.own, { 'src/cart/a.ts': lines(8, 'a') });
    const inShell = { command: `apply_patch '${patching(b(6)).tool_input.command}'` };
    expect((await session.before('Bash', inShell)).rule).toBe('budget');
    expect(await ruleOf(b(6), '*** Delete File: src/cart/a.ts')).toBeUndefined();
  });
});
