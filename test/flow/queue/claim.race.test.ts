import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildSync } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { openQueue } from '../../../src/flow/queue/open';
import { findCheckout } from '../../../src/git/layout';
import { loadPolicy } from '../../../src/state/policy-file';
import { createSession } from '../../../src/state/sessions';
import { project } from '../../support/project';
import { read } from '../../support/scratch';

const TIMEOUT = 900_000;

/** Each task has a folder, and every fifth the folder above, so many zones overlap without being equal. */
const zoneOf = (index, groups) => (index % 5 === 0 ? `g${index % groups}` : `g${index % groups}/t${index % 3}`);
const overlap = (a, b) => `${a}/`.startsWith(`${b}/`) || `${b}/`.startsWith(`${a}/`);

/** Runs a process in each worktree, kills one every so often with kill -9, and starts another in its place. */
async function race(shop, worktrees, { kills, pauseMs, holdMs }) {
  const [script, journal] = [join(shop.base, 'racer.cjs'), join(shop.base, 'journal')];
  buildSync({ entryPoints: [join(__dirname, 'racer.ts')], outfile: script, bundle: true, platform: 'node' });
  const policy = loadPolicy(findCheckout(shop.root));
  const running = new Set();
  onTestFinished(() => running.forEach((child) => void child.kill('SIGKILL')));
  const work = async (worktree, slot) => {
    for (let life = 0; ; life++) {
      const id = `racer-${slot}-${life}`;
      const args = [script, JSON.stringify({ journal, policy, session: id })];
      const child = spawn(process.execPath, args, { cwd: worktree, env: { ...shop.env, HOLD_MS: holdMs } });
      createSession(findCheckout(worktree), { id, role: 'worker', source: 'start', worktree, pid: child.pid });
      child.stdin.on('error', () => {}).end('go');
      running.add(child);
      const [[code], complaint] = await Promise.all([once(child, 'exit'), text(child.stderr)]);
      running.delete(child);
      if (!child.killed) return expect([code, complaint]).toEqual([0, '']);
      await sleep(pauseMs * 2);
    }
  };
  const killer = async () => {
    for (let left = kills; left > 0 && running.size > 0; left--) {
      await sleep(Math.random() * pauseMs * 2);
      const victim = [...running][Math.floor(Math.random() * running.size)];
      // Stopped first, so that it cannot write after the journal has it dead.
      if (!victim?.kill('SIGSTOP')) continue;
      await sleep(20);
      appendFileSync(journal, `${JSON.stringify({ event: 'kill', pid: victim.pid })}\n`);
      victim.kill('SIGKILL');
    }
  };
  await Promise.all([...worktrees.map(work), killer()]);
  return read(journal)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

/** Replays the journal: a task is held again only after its holder was killed, and never beside an overlapping one. */
function judge(events) {
  const held = new Map();
  const lastHolder = new Map();
  const killed = new Set();
  let most = 0;
  for (const { event, pid, id, zone } of events) {
    if (event === 'kill') killed.add(pid);
    if (event !== 'hold') held.delete(pid);
    if (event !== 'hold' || killed.has(pid)) continue;
    if (lastHolder.has(id)) expect(killed, `task ${id} was claimed twice`).toContain(lastHolder.get(id));
    expect(
      [...held.values()].filter((other) => overlap(other, zone[0])),
      `beside task ${id}`,
    ).toEqual([]);
    lastHolder.set(id, pid);
    most = Math.max(most, held.set(pid, zone[0]).size);
  }
  return { tasks: lastHolder.size, kills: killed.size, most };
}

test('32 processes, some killed at random, share 200 tasks', { timeout: TIMEOUT }, async () => {
  const shop = await project();
  const checkout = findCheckout(shop.root);
  const queue = openQueue(checkout, loadPolicy(checkout));
  for (let index = 0; index < 200; index++) await queue.add({ title: 'Task', zone: [zoneOf(index, 16)] });
  const worktrees = Array.from({ length: 32 }, () => shop.worktree());
  const { tasks, kills, most } = judge(await race(shop, worktrees, { kills: 40, pauseMs: 400, holdMs: 1500 }));
  expect(tasks).toBe(200);
  expect(Math.min(kills, most)).toBeGreaterThan(3);
});

test('two clones, their workers killed at random, share tasks on GitHub', { timeout: TIMEOUT }, async () => {
  const shop = await project('github');
  for (let index = 0; index < 14; index++) {
    shop.hub.file({ title: 'Task', labels: ['mault-agent'], body: `\`\`\`mault\nzone: ${zoneOf(index, 2)}\n\`\`\`` });
  }
  const worktrees = [shop.clone(), shop.clone()].flatMap((clone) => [shop.worktree(clone), shop.worktree(clone)]);
  const { tasks, kills } = judge(await race(shop, worktrees, { kills: 6, pauseMs: 1500, holdMs: 2000 }));
  expect([tasks, kills > 0]).toEqual([14, true]);
  expect(shop.hub.requests.some((line) => line.startsWith('304'))).toBe(true);
});

test('tasks that are added at once get ids of their own, and one key gets one task', async () => {
  const shop = await project();
  const keys = ['a', 'b', 'c', 'd', 'a', 'a', 'b', 'b'];
  const ids = await Promise.all(keys.map((key) => shop.add('Task', 'a', '--key', key)));
  expect(new Set(ids.slice(0, 4))).toEqual(new Set(['1', '2', '3', '4']));
  expect(ids.slice(4)).toEqual([ids[0], ids[0], ids[1], ids[1]]);
});
