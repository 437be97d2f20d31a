// Sessions that mault start opens in the real client, with walls, as root or as an ordinary user.
import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { CLAUDE, CLIENT_BIN, scriptedApi, textOf } from './client';
import { MAULT, put, run } from './scratch';
import { makeShop } from './shop';

export const BRANCH = 'feat/1-work';
export const commit = (word) => `echo "// ${word}" >> src/cart/cart.ts && git commit -qam ${word}`;

export const USERS = ['root', 'an ordinary user'];
const UNSEEN = '#!/bin/sh\neval "$(echo "$1" | base64 -d)"\n';
const NOBODY = ['setpriv', '--reuid=65534', '--regid=65534', '--clear-groups'];

/** The words that run a program as that user. Where no real one is to be had, a user namespace stands in. */
function becoming(user) {
  const isRoot = process.getuid() === 0;
  if (isRoot === (user === 'root')) return [];
  if (!isRoot) return ['unshare', '--map-root-user'];
  const reaches = spawnSync(NOBODY[0], [...NOBODY.slice(1), 'test', '-x', CLAUDE, '-a', '-x', process.execPath]);
  return reaches.status === 0 ? NOBODY : ['unshare', '--map-user=1000', '--map-group=1000'];
}

/** A shop with a remote and one task. Everything of it lies under the temp folder, its home too. */
export async function walledShop({ user = 'root', policy = 'sandbox: true', files = {} } = {}) {
  const shop = makeShop('none', { policy, files: { unseen: UNSEEN, ...files } });
  const { base, main, home } = shop;
  const origin = join(base, 'origin.git');
  put(home, { '.gitconfig': '[user]\nname = Test\nemail = test@example.com\n[safe]\ndirectory = *\n' });
  chmodSync(join(main, 'unseen'), 0o755);
  shop.git('commit', '-qam', 'Make it a program');
  shop.gitIn(base, 'clone', '-q', '--bare', main, origin);
  shop.git('remote', 'add', 'origin', origin);
  shop.git('fetch', '-q');
  const words = becoming(user);
  const handOver = () => words === NOBODY && execFileSync('chown', ['-Rh', '65534:65534', base]);
  // The client keeps one temp folder for each user id.
  const env = { ...shop.env, PATH: `${CLIENT_BIN}:${shop.env.PATH}`, CLAUDE_CODE_TMPDIR: join(base, 'tmp') };
  put(base, { 'tmp/.keep': '' });
  const mault = (args, more = {}) => {
    handOver();
    return run([...words, process.execPath, MAULT, ...args], { cwd: main, env: { ...env, ...more } });
  };
  await mault(['task', 'add', '--title', 'Work', '--zone', 'src/cart/**']);

  /**
   * Each step has a name, and is a command, a tool call, or a function that runs outside between two calls.
   * `helpers` has the steps of subagents, by their prompts. Gives each step's `{ error, text }` by its name,
   * and as `told` what the agent heard of the walls.
   */
  async function play(role, steps, { prompt = 'BEGIN', args = [], env: more = {}, helpers = {} } = {}) {
    const pending = Object.entries({ BEGIN: steps, ...helpers }).map(([marker, all]) => [marker, Object.entries(all)]);
    const api = await scriptedApi(async ({ messages }) => {
      const first = textOf(messages[0].content);
      const [, left = []] = pending.find(([marker]) => first.includes(marker)) ?? [];
      while (typeof left[0]?.[1] === 'function') {
        await left.shift()[1]();
        handOver();
      }
      const [id, step] = left.shift() ?? [];
      return step && { id, ...(typeof step === 'string' ? { tool: 'Bash', input: { command: step } } : step) };
    });
    const allowed = ['--permission-mode', 'acceptEdits', '--allowedTools', 'Bash,Agent,Monitor'];
    const started = mault(['start', role, '--', '-p', prompt, ...allowed, ...args], { ...api.env, ...more });
    const outcome = await started.finally(api.close);
    const sent = api.requests.flatMap(({ messages }) => messages.flatMap(({ content }) => textOf(content).split('\n')));
    const told = [...new Set(sent.filter((line) => line.includes('[walls]')))].join('\n');
    return {
      ...outcome,
      ...api.results,
      told,
      all: `${outcome.stderr}${JSON.stringify(api.results, null, 1)}\n${told}`,
    };
  }
  const slot = join(base, 'shop-worker-a');
  return { ...shop, origin, slot, mault, play, has: (...path) => existsSync(join(...path)) };
}

/** The command as a program that no hook can see into. */
export function unseen(command) {
  return `./unseen ${Buffer.from(command).toString('base64')}`;
}
