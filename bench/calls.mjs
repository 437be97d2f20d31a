// What a guard adds to a whole tool call in the real client: node bench/calls.mjs [rounds] [--only=WORD]
// The clients stay alive side by side and get each call in turn, so that whatever the machine does befalls them all.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { liveClient } from './live-client.mjs';
import { ALL_GATES, base, env, git, machine, makeShop, median, put, ROOT, settle } from './shop.mjs';

const ROUNDS = Number(process.argv.find((word) => /^\d+$/.test(word)) ?? 60);
const ONLY = process.argv.find((word) => word.startsWith('--only='))?.slice('--only='.length) ?? '';
const WARM_UPS = 10;
/** What a client still does after its request must not fall into the next one's time. */
const PAUSE_MS = 25;
const FILES = 10_000;
const HEADLESS = ['-p', 'Work', '--allowedTools', 'Bash,Read,Edit', '--permission-mode', 'acceptEdits'];
const PEER = join(ROOT, 'bench/peer/node_modules/.bin/cc-safety-net');

const value = (round) => `value1 = ${round + 1};`;
const CALLS = [
  { name: 'Read', call: (root, round) => ['Read', { file_path: `${root}/lib/part0/file${(round % 100) * 100}.ts` }] },
  { name: 'a short Bash line', call: () => ['Bash', { command: 'ls src/cart | head -3' }] },
  { name: 'a refusal', isRefused: true, call: () => ['Bash', { command: 'git push --force origin main' }] },
  {
    name: 'Edit with budget and all gates',
    writes: true,
    call: (root, round) => [
      'Edit',
      { file_path: `${root}/src/cart/part0.ts`, old_string: value(round), new_string: value(round + 1) },
    ],
  },
  { name: 'Bash that runs a script', writes: true, call: () => ['Bash', { command: './check' }] },
];

function shop(name, policy) {
  const main = join(base, name);
  makeShop(main, FILES, { '.mault/policy.yaml': `version: 1\n${policy}\n`, 'docs/mault.yaml': ALL_GATES });
  cpSync('/usr/bin/true', join(main, 'check'));
  git(main, 'add', '.');
  git(main, 'commit', '-qm', 'Add a program');
  return main;
}

async function ready(client) {
  const root = (await client.call('Bash', { command: 'pwd' })).text.trim();
  settle(root);
  await client.call('Read', { file_path: `${root}/src/cart/part0.ts` });
  return { ...client, root };
}

async function ours(name, policy) {
  const main = shop(name, policy);
  const mault = [process.execPath, join(ROOT, 'bin/mault')];
  const task = ['task', 'add', '--title', 'Cart', '--zone', 'src/cart/**', '--files', '10', '--loc', '400'];
  execFileSync(mault[0], [mault[1], ...task], { cwd: main, env });
  const client = await liveClient([...mault, 'start', 'worker', '--', ...HEADLESS], main);
  const claim = await client.call('Bash', { command: 'mault task claim' });
  if (claim.isRefused) throw new Error(claim.text);
  return ready(client);
}

/** With the worker's prompt too, so that all send requests of one size. */
async function theirs(name, settings) {
  const plugin = join(base, `${name}-plugin`);
  put(join(plugin, '.claude-plugin/plugin.json'), '{ "name": "mault" }');
  cpSync(join(ROOT, 'agents'), join(plugin, 'agents'), { recursive: true });
  const args = ['--plugin-dir', plugin, '--agent', 'mault:worker', '--settings', JSON.stringify(settings)];
  return ready(await liveClient(['claude', ...args, ...HEADLESS], shop(name, '')));
}

function timeOf(work) {
  const began = performance.now();
  work();
  return performance.now() - began;
}

async function measure({ name, call, writes, isRefused = false }, clients) {
  const names = Object.keys(clients);
  const rounds = [];
  for (let round = 0; round < WARM_UPS + ROUNDS; round++) {
    const times = { empty: timeOf(() => execFileSync(process.execPath, [join(base, 'empty.cjs')], { env })) };
    if (writes)
      times.git = timeOf(() => git(clients.resident.root, '--no-optional-locks', 'status', '--porcelain', '-uall'));
    for (const turn of names.keys()) {
      const who = names[(turn + round) % names.length];
      await sleep(PAUSE_MS);
      const result = await clients[who].call(...call(clients[who].root, round));
      if (result.isRefused !== isRefused) throw new Error(`${name}, ${who}: ${result.text}`);
      times[who] = result.ms;
    }
    await sleep(PAUSE_MS);
    if (round >= WARM_UPS) rounds.push(times);
  }
  const of = (key) => median(rounds.map((times) => times[key]));
  const status = writes ? `; git status ${of('git').toFixed(1)} ms` : '';
  console.log(
    `\n${name}: ${of('none').toFixed(1)} ms with no guard; an empty node ${of('empty').toFixed(1)} ms${status}`,
  );
  for (const who of names.filter((one) => one !== 'none')) {
    const added = median(rounds.map((times) => times[who] - times.none));
    const less =
      writes && who !== 'cc-safety-net' ? `  ${((added - of('git')) / of('empty')).toFixed(2)} less git status` : '';
    console.log(`  ${who.padEnd(22)} ${added.toFixed(1).padStart(6)} ms  ${(added / of('empty')).toFixed(2)}${less}`);
  }
}

console.log(`${machine()}; ${FILES} files; median of ${ROUNDS} rounds`);
const clients = {};
try {
  // A refusal is compared with one by the client's own rule.
  clients.none = await theirs('none', { permissions: { deny: ['Bash(git push:*)'] } });
  clients.resident = await ours('resident', '');
  clients['resident and confined'] = await ours('confined', 'sandbox: true');
  clients['entry scripts'] = await ours('scripts', 'resident: false');
  const hook = { type: 'command', command: process.execPath, args: [PEER, 'hook', '--coding-cli'] };
  if (existsSync(PEER))
    clients['cc-safety-net'] = await theirs('peer', { hooks: { PreToolUse: [{ matcher: '*', hooks: [hook] }] } });
  for (const row of CALLS.filter(({ name }) => name.includes(ONLY))) await measure(row, clients);
} finally {
  await Promise.all(Object.values(clients).map((client) => client.end()));
}
