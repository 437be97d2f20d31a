// The resident guard alone, with no client: its memory over many calls, and the time of each kind of event.
// node bench/resident.mjs [calls]
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { ALL_GATES, addWorker, base, env, machine, makeShop, median, put, ROOT, source } from './shop.mjs';

const CALLS = Number(process.argv[2] ?? 10_000);
const [main, own] = [join(base, 'shop'), join(base, 'worker')];
makeShop(main, 10_000, { '.mault/policy.yaml': 'version: 1\n', 'docs/mault.yaml': ALL_GATES });
addWorker(main, own);

const server = spawn(process.execPath, [join(ROOT, 'hooks/resident.cjs')], {
  cwd: own,
  env: { ...env, CLAUDE_PROJECT_DIR: own },
  stdio: ['pipe', 'pipe', 'inherit'],
});
const answers = createInterface({ input: server.stdout });
const times = new Map();

async function send(name, hook_event_name, id, [tool_name, input]) {
  const event = {
    hook_event_name,
    session_id: 'bench',
    cwd: own,
    tool_name,
    tool_use_id: `call${id}`,
    tool_input: JSON.stringify(input),
  };
  const began = performance.now();
  server.stdin.write(
    `${JSON.stringify({ jsonrpc: '2.0', id, method: 'tools/call', params: { name: 'hook', arguments: event } })}\n`,
  );
  const [answer] = await once(answers, 'line');
  const key = `${name}, ${hook_event_name}`;
  times.set(key, [...(times.get(key) ?? []), performance.now() - began]);
  if (answer.includes('BLOCKED') !== (name === 'refusal')) throw new Error(`${key}: ${answer}`);
}

/** No two calls are alike, so whatever is remembered by its text would show. */
async function play(at) {
  const path = join(own, 'src/cart/part0.ts');
  const [name, call] = [
    ['Read', ['Read', { file_path: join(own, `lib/part${at % 100}/file${at % 10_000}.ts`) }]],
    ['short Bash', ['Bash', { command: `ls src/cart/*${at}* | head -3` }]],
    ['refusal', ['Bash', { command: `git push --force origin main # ${at}` }]],
    ['Edit', ['Edit', { file_path: path, old_string: 'value1 = 1;', new_string: `value1 = ${at};` }]],
  ][at % 4];
  await send(name, 'PreToolUse', at, call);
  if (name === 'Edit') put(path, `${source(60)}export const turn = ${at};\n`);
  if (name === 'Edit' || name === 'short Bash') await send(name, 'PostToolUse', at, call);
}

function memory() {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' }).trim().split('\n');
  const ours = rows
    .map((row) => row.trim().split(/\s+/).map(Number))
    .filter((row) => row.slice(0, 2).includes(server.pid));
  return ours
    .map(([pid, , kb]) => `${pid === server.pid ? 'server' : `judge ${pid}`} ${Math.round(kb / 1024)} MB`)
    .join(', ');
}

console.log(machine());
for (let at = 1; at <= CALLS; at++) {
  await play(at);
  if (at % Math.ceil(CALLS / 10) === 0) console.log(`after ${at} calls: ${memory()}`);
}
for (const [key, all] of [...times].sort()) console.log(`${key.padEnd(26)} ${median(all).toFixed(1)} ms`);
server.stdin.end();
