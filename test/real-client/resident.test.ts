// The resident guard in the real client, opened by mault start. Only the model is scripted.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { isRunning } from '../../src/support/processes';
import { scriptedApi, textOf } from '../support/client';
import { childrenOf } from '../support/resident';
import { put, read, scratchRepo } from '../support/scratch';

const bash = (command) => ({ tool: 'Bash', input: { command } });
const helper = (prompt) => ({
  tool: 'Agent',
  input: { description: 'd', prompt, subagent_type: 'general-purpose', run_in_background: true },
});
/** Notes each Node process that starts, and whose it is. */
const SPY = `require('node:fs').appendFileSync(process.env.HOME + '/started', process.pid + ' ' + process.argv[1] + '\\n');`;
const FILES = {
  'src/cart/cart.txt': 'cart\n',
  'docs/guide.md': '# Guide\n',
  'gen.js': "require('fs').appendFileSync('docs/guide.md', 'stray'); process.exit(Number(process.argv[2]));\n",
};

/** `plays` has a generator for each marker in a prompt. Each is sent the rule that refused its step, or "ok". */
async function worker(plays, { policy = '', args = [], home = {}, env = {} } = {}) {
  const repo = scratchRepo({ ...FILES, '.mault/policy.yaml': `version: 1\n${policy}\n` });
  put(repo.home, { 'spy.cjs': SPY, ...home });
  await repo.mault(['task', 'add', '--title', 'Cart', '--zone', 'src/cart/**', '--files', '9', '--loc', '9']);
  const started = (script) =>
    read(repo.home, 'started')
      .split('\n')
      .filter((line) => line.endsWith(`/${script}.cjs`))
      .map((line) => Number.parseInt(line, 10));
  const place = { started, own: join(repo.base, 'shop-worker-a') };
  const [games, outcomes] = [{}, {}];
  const api = await scriptedApi(async ({ messages }) => {
    const name = Object.keys(plays).find((marker) => textOf(messages[0].content).includes(marker));
    outcomes[name] ??= [];
    games[name] ??= { steps: plays[name](place) };
    const result = api.results[games[name].last];
    if (result) outcomes[name].push(result.error ? (/BLOCKED \[(.+?)\]/.exec(result.text)?.[1] ?? result.text) : 'ok');
    const { value } = await games[name].steps.next();
    games[name].last = `${name}${api.requests.length}`;
    return value && { ...value, id: games[name].last };
  });
  const headless = ['-p', 'MAIN', '--allowedTools', 'Bash,Read,Write,Agent', '--permission-mode', 'acceptEdits'];
  const { stderr, code } = await repo
    .mault(['start', 'worker', '--', ...headless, ...args], {
      env: { ...api.env, NODE_OPTIONS: `--require ${repo.home}/spy.cjs`, ...env },
    })
    .finally(api.close);
  expect(code, stderr).toBe(0);
  const seen = JSON.stringify(api.requests.map(({ messages }) => messages));
  return { ...place, outcomes, stderr, seen, requests: api.requests };
}

const CLAIM = bash('mault task claim');
const GIVE_UP = bash('mault receipt --status blocked --summary "Enough"');

function* zoneStory({ own }) {
  yield CLAIM;
  yield { tool: 'Read', input: { file_path: join(own, 'docs/guide.md') } };
  yield bash('touch src/cart/new.txt');
  yield bash('touch docs/new.md');
  yield GIVE_UP;
}
const ZONE_OUTCOMES = ['ok', 'ok', 'ok', 'zone', 'ok'];

test('one process refuses, warns, holds and releases; the model sees no tool of it; it ends with its client', async () => {
  const theirs = '--mcp-config={"mcpServers":{"theirs":{"command":"false"}}}';
  const { outcomes, seen, started, requests, own } = await worker(
    {
      *MAIN({ own }) {
        yield CLAIM;
        yield { tool: 'Write', input: { file_path: join(own, 'docs/new.md'), content: 'x\n' } };
        yield bash('seq 8 > src/cart/more.txt');
        for (const exit of [0, 1]) {
          yield bash(`node gen.js ${exit}`);
          yield bash('touch src/cart/held.txt');
          yield bash('git restore docs/guide.md');
        }
        yield { text: 'Finished.' };
        yield GIVE_UP;
      },
    },
    { args: [theirs, '--strict-mcp-config', '--disallowedTools', 'mcp__*'], env: { MCP_TOOL_TIMEOUT: '1' } },
  );
  expect(outcomes.MAIN).toEqual([
    'ok',
    'zone',
    'ok',
    'ok',
    'hold.stray',
    'ok',
    'Exit code 1',
    'hold.stray',
    'ok',
    'ok',
  ]);
  const last = JSON.stringify(requests.at(-1).messages);
  expect(last.match(/BLOCKED \[hold.stray\]/g).length).toBeGreaterThanOrEqual(4);
  for (const words of ['you are the worker', 'WARNING [budget', 'the hold is lifted', 'BLOCKED [receipt'])
    expect(seen).toContain(words);
  expect(existsSync(join(own, 'docs/new.md'))).toBe(false);
  expect(requests[0].tools.filter(({ name }) => name.includes('mault'))).toEqual([]);
  expect(['resident', 'pre-tool-use', 'post-tool-use'].map((script) => started(script).length)).toEqual([1, 0, 0]);
  await vi.waitFor(
    () => expect([...started('resident'), ...started('judge')].filter((pid) => isRunning(pid))).toEqual([]),
    60_000,
  );
});

test('subagents that work at once are each judged', async () => {
  const names = ['FIRST', 'SECOND', 'THIRD'];
  let [arrived, finished] = [0, 0];
  const play = (name) =>
    async function* () {
      arrived++;
      await vi.waitUntil(() => arrived === names.length, 120_000);
      yield bash(`touch docs/${name}.md`);
      yield bash(`touch src/cart/${name}.txt`);
      finished++;
    };
  const { outcomes } = await worker({
    async *MAIN() {
      yield CLAIM;
      yield* names.map(helper);
      await vi.waitUntil(() => finished === names.length, 120_000);
      yield GIVE_UP;
    },
    ...Object.fromEntries(names.map((name) => [name, play(name)])),
  });
  expect(names.map((name) => outcomes[name])).toEqual(Array(3).fill(['zone', 'ok']));
});

test.concurrent('a killed judge is replaced, a hung one costs one call, and a killed guard lets nothing through', async () => {
  const { outcomes, own, seen } = await worker({
    async *MAIN({ started }) {
      yield CLAIM;
      const [server] = started('resident');
      for (const judge of childrenOf(server)) process.kill(judge, 'SIGKILL');
      await vi.waitUntil(() => !started('judge').some((pid) => existsSync(`/proc/${pid}`)), 60_000);
      yield bash('touch src/cart/after-kill.txt');
      for (const judge of childrenOf(server)) process.kill(judge, 'SIGSTOP');
      yield bash('touch src/cart/hung.txt');
      yield bash('touch src/cart/after-hang.txt');
      process.kill(server, 'SIGKILL');
      yield bash('touch docs/dead.md');
      yield bash('touch docs/dead.md');
      yield GIVE_UP;
    },
  });
  expect(outcomes.MAIN).toEqual([
    'ok',
    'ok',
    'error',
    'ok',
    expect.stringMatching(/^zone|no usable answer/),
    'zone',
    'ok',
  ]);
  expect(seen).toContain('could not judge this within 25 seconds');
  expect(['src/cart/hung.txt', 'docs/dead.md'].filter((path) => existsSync(join(own, path)))).toEqual([]);
});

test.concurrent('a guard that hangs as a whole lets nothing through, and goes on afterwards', async () => {
  const { outcomes, own } = await worker({
    *MAIN({ started }) {
      yield CLAIM;
      process.kill(started('resident')[0], 'SIGSTOP');
      yield bash('touch src/cart/hung.txt');
      process.kill(started('resident')[0], 'SIGCONT');
      yield bash('touch src/cart/after.txt');
      yield GIVE_UP;
    },
  });
  expect(outcomes.MAIN).toEqual(['ok', expect.stringContaining('no usable answer'), 'ok', 'ok']);
  expect(existsSync(join(own, 'src/cart/hung.txt'))).toBe(false);
});

test('with resident: false the entry scripts guard, and none follows a Read', async () => {
  const { outcomes, started, stderr } = await worker({ MAIN: zoneStory }, { policy: 'resident: false' });
  expect(outcomes.MAIN).toEqual(ZONE_OUTCOMES);
  expect(['resident', 'pre-tool-use', 'post-tool-use'].map((script) => started(script).length)).toEqual([0, 5, 3]);
  expect(stderr).not.toContain('resident');
});

const settings = (value) => ({ home: { '.claude/settings.json': JSON.stringify(value) } });

test.each([
  ['a denied server', settings({ deniedMcpServers: [{ serverName: 'mault-guard' }] })],
  ['an allow list without it', { args: ['--settings', '{"allowedMcpServers":[]}'] }],
])('with %s the session falls back to the entry scripts, and says so', async (_name, options) => {
  const { outcomes, started, stderr } = await worker({ MAIN: zoneStory }, options);
  expect(outcomes.MAIN).toEqual(ZONE_OUTCOMES);
  expect(stderr).toMatch(/will not load the resident guard \(.*mault-guard.*\)\. The entry scripts guard/);
  expect(started('pre-tool-use')).toHaveLength(5);
});

test('a list that forbids only other servers changes nothing', async () => {
  const { outcomes, started } = await worker(
    { MAIN: zoneStory },
    settings({ deniedMcpServers: [{ serverName: 'other' }] }),
  );
  expect([outcomes.MAIN, started('pre-tool-use')]).toEqual([ZONE_OUTCOMES, []]);
});
