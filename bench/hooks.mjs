// Times whole hook processes against an empty node, in alternating pairs: node bench/hooks.mjs [pairs] [--large]
import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ALL_GATES, addWorker, base, env, machine, makeShop, median, put, ROOT, source } from './shop.mjs';

const PAIRS = Number(process.argv.find((word) => /^\d+$/.test(word)) ?? 100);
const LARGE = process.argv.includes('--large');
const ONLY = process.argv.find((word) => word.startsWith('--only='))?.slice('--only='.length) ?? '';
const SIZE = LARGE ? { files: 100_000, globs: 1000, records: 10_000 } : { files: 10_000, globs: 3, records: 0 };
const WARM_UPS = 5;

const [main, own] = [join(base, 'shop'), join(base, 'worker')];

function prepare() {
  const policy = 'version: 1\nroles: { reviewer: { extends: tester, agents: ["reviewer-*"] } }\n';
  makeShop(main, SIZE.files, { '.mault/policy.yaml': policy });
  addWorker(
    main,
    own,
    Array.from({ length: SIZE.globs - 2 }, (_, at) => `packages/p${at}/**/*.ts`),
  );
  put(
    join(base, 'peak.cjs'),
    "process.on('exit', () => require('fs').writeSync(3, String(process.resourceUsage().maxRSS)));",
  );
  for (let at = 0; at < SIZE.records; at++) {
    put(
      join(main, `.mault/sessions/old-${at}.json`),
      JSON.stringify({ version: 1, id: `old-${at}`, role: 'worker', worktree: own }),
    );
    put(join(main, `.git/mault/hosts/old-${at}`), JSON.stringify({ version: 1, session: `old-${at}` }));
    put(join(main, `.mault/receipts/${at}-1.${at}.json`), '{}');
  }
  if (LARGE)
    for (const name of ['log.1.jsonl', 'log.jsonl'])
      put(join(main, '.mault', name), `${'x'.repeat(99)}\n`.repeat(41_000));
}

function timed(command, args, { cwd = own, input = '', expected = 0 } = {}) {
  const began = performance.now();
  const { status, stderr, output } = spawnSync(command, args, {
    cwd,
    input,
    env: { ...env, CLAUDE_PROJECT_DIR: cwd },
    stdio: Array(4).fill('pipe'),
  });
  if (status !== expected) throw new Error(`${args.join(' ')} exited with ${status}: ${stderr}`);
  return { ms: performance.now() - began, peakKb: Number(output[3]) };
}

const node = (args, options) => timed(process.execPath, args, options);

function hook(event, [tool_name, tool_input], { cwd = own, expected, fields } = {}) {
  const script = join(ROOT, 'hooks', event === 'PreToolUse' ? 'pre-tool-use.cjs' : 'post-tool-use.cjs');
  const session_id = cwd === own ? 'bench' : 'person';
  const input = JSON.stringify({
    session_id,
    cwd,
    hook_event_name: event,
    tool_name,
    tool_input,
    tool_use_id: tool_name,
    ...fields,
  });
  return { args: [script], options: { cwd, input, expected } };
}

function measure(name, target, { args, options }, { before = () => {}, less = () => 0 } = {}) {
  if (!name.includes(ONLY)) return;
  const pairs = Array.from({ length: WARM_UPS + PAIRS }, (_, at) => {
    before();
    const first = at % 2 ? node([join(base, 'empty.cjs')]) : undefined;
    const { ms } = node(args, options);
    return { empty: (first ?? node([join(base, 'empty.cjs')])).ms, ms, allowed: less() };
  }).slice(WARM_UPS);
  before();
  const peak = (script, how) => node(['-r', join(base, 'peak.cjs'), ...script], how).peakKb / 1024;
  const extraMb = peak(args, options) - peak([join(base, 'empty.cjs')]);
  const ratio = median(pairs.map(({ ms, empty, allowed }) => (ms - allowed) / empty));
  const [ms, empty, allowed] = ['ms', 'empty', 'allowed'].map((key) => median(pairs.map((pair) => pair[key])));
  const note = [
    target && `target ${target.toFixed(2)}${ratio > target ? ', MISSED' : ''}`,
    allowed && `less ${allowed.toFixed(1)} ms of git status`,
  ];
  console.log(
    `${name.padEnd(50)} ${ratio.toFixed(2)}  ${ms.toFixed(1).padStart(6)} ms / ${empty.toFixed(1)} ms  +${extraMb.toFixed(1)} MB  ${note.filter(Boolean).join('; ')}`,
  );
}

function run() {
  const bash = (command) => ['Bash', { command }];
  const short = bash('git status --short && npm test 2>&1 | tail -20');
  const path = join(own, 'src/cart/part0.ts');
  const edit = ['Edit', { file_path: path, old_string: 'value1 = 1', new_string: 'value1 = 2' }];
  const play = ({ args, options }) => node(args, options);
  const writing = (call, change) => ({
    before: () => {
      play(hook('PreToolUse', call));
      change();
    },
    less: () => timed('git', ['--no-optional-locks', 'status', '--porcelain', '--untracked-files=all']).ms,
  });
  let turn = 0;
  const change = () => writeFileSync(path, `${source(60)}export const turn = ${turn++};\n`);

  measure('unmanaged, PreToolUse', 1.1, hook('PreToolUse', short, { cwd: main }));
  measure(
    'unmanaged, PostToolUse in a subagent',
    1.1,
    hook('PostToolUse', short, { cwd: main, fields: { agent_id: 'a', agent_type: 'Explore' } }),
  );
  measure('PreToolUse, Bash', 1.35, hook('PreToolUse', short));
  measure(
    'PreToolUse, Bash that edits and commits',
    1.35,
    hook('PreToolUse', bash(`sed -i 's/1/2/' src/cart/*.ts && git commit -am "Count from two"`)),
  );
  measure('PreToolUse, Bash, refused', 1.35, hook('PreToolUse', bash('git push origin main'), { expected: 2 }));
  measure('PreToolUse, Edit, with a budget', 1.4, hook('PreToolUse', edit));
  measure('PreToolUse, Read', 0, hook('PreToolUse', ['Read', { file_path: path }]));
  const reads = (event) => hook(event, bash('grep -rn value src | head'), { fields: { tool_use_id: 'reads' } });
  measure('PostToolUse after Bash that only reads', 1.25, reads('PostToolUse'), {
    before: () => play(reads('PreToolUse')),
  });
  measure('PostToolUse after a write', 1.4, hook('PostToolUse', edit), writing(edit, change));
  const peer = join(ROOT, 'bench/peer/node_modules/.bin/cc-safety-net');
  if (existsSync(peer))
    measure('cc-safety-net, PreToolUse, Bash', 0, {
      ...hook('PreToolUse', short),
      args: [peer, 'hook', '--coding-cli'],
    });

  put(join(main, 'docs/mault.yaml'), ALL_GATES);
  measure('PreToolUse, Edit, with all code gates on', 0, hook('PreToolUse', edit));
  measure('PostToolUse after a write, with all code gates on', 0, hook('PostToolUse', edit), writing(edit, change));
}

console.log(machine());
console.log(
  `${SIZE.files} files, ${SIZE.globs} zone globs, ${SIZE.records} old sessions and receipts; median of ${PAIRS} pairs`,
);
prepare();
run();
