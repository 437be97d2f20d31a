// Each fault must end in a clear refusal for a managed session, silence for any other, and no lost state.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { put, ROOT, read, scratchFolder } from '../support/scratch';
import { makeShop, undoOf } from '../support/shop';

const SILENCE = { code: 0, stdout: '', stderr: '' };
const CLEAR = /^BLOCKED \[error\] .+\nInstead: .+\n$/;

async function expectUnmanagedSilence(shop, options = {}) {
  expect(await shop.session({ cwd: shop.main, ...options }).askBash('npm test')).toMatchObject(SILENCE);
}

/** A PATH with node and a shell, and with `git` as given. */
function pathWith(git) {
  const bin = scratchFolder();
  symlinkSync(process.execPath, join(bin, 'node'));
  symlinkSync('/bin/sleep', join(bin, 'sleep'));
  if (git) {
    put(bin, { git });
    chmodSync(join(bin, 'git'), 0o755);
  }
  return bin;
}

describe('git', () => {
  test('missing: the unchecked call is checked once git is back', async () => {
    const shop = makeShop();
    const session = shop.session();
    await session.start();
    const env = { PATH: pathWith(undefined) };
    const without = shop.session({ id: session.id, env });
    const after = await without.call('Bash', { command: 'node tool.js' }, () =>
      put(shop.own, { 'docs/guide.md': 'stray' }),
    );
    expect(after.stderr).toMatch(/git is not on the PATH/);
    expect((await without.askWrite('src/cart/a.ts')).stderr).toMatch(CLEAR);
    expect((await shop.mault(['doctor'], { env })).stdout).toMatch(/failed +git +git is not on the PATH/);
    await expectUnmanagedSilence(shop, { env });
    expect((await session.askWrite('src/cart/a.ts')).rule).toBe('hold.stray');
  });

  test('hanging: our own deadline refuses before the client gives up', async () => {
    const shop = makeShop();
    const env = { PATH: pathWith('#!/bin/sh\nexec sleep 600\n') };
    const [reply, doctor] = await Promise.all([
      shop.session({ env }).askBash('npm test'),
      shop.mault(['doctor'], { env }),
    ]);
    expect(reply.stderr).toMatch(/git status did not answer in time/);
    expect(doctor).toMatchObject({ code: 1, stdout: expect.stringContaining('did not answer in time') });
  });
});

/** Puts .mault on a small file system of its own, which needs the right to mount. */
function mountState({ main }) {
  const [state, copy] = [join(main, '.mault'), scratchFolder()];
  cpSync(state, copy, { recursive: true });
  if (spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=256k', 'tmpfs', state]).status !== 0) return undefined;
  onTestFinished(() => void spawnSync('umount', [state]));
  cpSync(copy, state, { recursive: true });
  return state;
}

test.for([
  [
    'a full disk',
    /free some disk space/,
    (state) => spawnSync('dd', ['if=/dev/zero', `of=${state}/filler`]),
    (state) => rmSync(`${state}/filler`),
  ],
  [
    'a read-only .mault',
    /writable again/,
    (state) => execFileSync('mount', ['-o', 'remount,ro', state]),
    (state) => execFileSync('mount', ['-o', 'remount,rw', state]),
  ],
])('%s refuses writes, lets reads through, and keeps the hold', async ([, cure, strike, mend], { skip }) => {
  const shop = makeShop();
  const session = shop.session();
  const held = await session.script('echo x >> docs/guide.md');
  const state = mountState(shop) ?? skip('mounting a file system is not permitted here');
  strike(state);
  const refusal = (await session.askBash(undoOf(held.stderr))).stderr;
  expect(refusal).toMatch(CLEAR);
  expect(refusal).toMatch(cure);
  expect((await session.askBash('git diff')).code).toBe(0);
  expect(await shop.mault(['doctor'])).toMatchObject({ code: 1, stdout: expect.stringMatching(cure) });
  await expectUnmanagedSilence(shop);
  mend(state);
  expect((await session.askWrite('src/cart/a.ts')).rule).toBe('hold.stray');
});

describe('a lock', () => {
  const lock = (shop, session, holder) =>
    put(shop.main, { [`.mault/sessions/${session.id}.json.lock/${holder}-`]: '' });

  test('that is stale is taken over, and doctor clears it', async () => {
    const shop = makeShop();
    const session = shop.session();
    await session.start();
    const { pid } = spawnSync('true');
    lock(shop, session, pid);
    expect((await shop.mault(['doctor', '--fix'])).stdout).toMatch(/fixed +state .*stale lock/);
    lock(shop, session, pid);
    expect((await session.script('touch docs/new.md')).rule).toBe('hold.stray');
  });

  test('that is held refuses, naming the holder', async () => {
    const shop = makeShop();
    const session = shop.session();
    await session.send('UserPromptSubmit');
    lock(shop, session, process.pid);
    expect((await session.askBash('npm test')).stderr).toContain(`is held by process ${process.pid}`);
    expect((await shop.mault(['doctor'])).stdout).toContain(`is held by process ${process.pid}`);
  });
});

describe('a session record', () => {
  test('cut short refuses, and doctor sets it aside', async () => {
    const shop = makeShop();
    const session = shop.session();
    await session.start();
    const path = `.mault/sessions/${session.id}.json`;
    put(shop.main, { [path]: read(shop.main, path).slice(0, 40) });
    expect((await session.askBash('ls')).stderr).toMatch(/cut short or damaged.*\n.*mault doctor --fix/);
    await expectUnmanagedSilence(shop);
    expect((await shop.mault(['doctor'])).code).toBe(1);
    expect((await shop.mault(['doctor', '--fix'])).code).toBe(0);
    expect((await session.askWrite('docs/a.md')).rule).toBe('zone');
  });

  test('from a newer version refuses, and is left as it is', async () => {
    const shop = makeShop();
    const session = shop.session();
    await session.start();
    const path = `.mault/sessions/${session.id}.json`;
    put(shop.main, { [path]: '{ "version": 2 }' });
    expect((await session.askBash('ls')).stderr).toMatch(/newer mault.*\n.*Upgrade/);
    expect(await shop.mault(['doctor', '--fix'])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('newer mault'),
    });
    expect(read(shop.main, path)).toBe('{ "version": 2 }');
  });
});

test('a deleted worktree refuses, and doctor clears it away with its branch kept', async () => {
  const shop = makeShop();
  const session = shop.session();
  await session.start();
  rmSync(shop.own, { recursive: true });
  expect((await session.askBash(`touch ${shop.main}/a`)).stderr).toMatch(/has been deleted or moved/);
  expect(await shop.session().askBash('ls')).toMatchObject(SILENCE);
  expect((await shop.mault(['doctor', '--fix'])).stdout).toMatch(/fixed +checkouts .*deleted or moved/);
  expect(shop.gitIn(shop.main, 'branch', '--list', 'feat/101-cart')).toContain('feat/101-cart');
});

test('a moved repository refuses until doctor has linked it again, and the hold is still there', async () => {
  const shop = makeShop();
  const session = shop.session();
  await session.script('echo x >> docs/guide.md');
  const moved = join(shop.base, 'moved');
  mkdirSync(moved);
  for (const name of ['shop', 'mault-worker-a', 'mault-worker-b']) renameSync(join(shop.base, name), join(moved, name));
  const there = shop.session({ id: session.id, cwd: join(moved, 'mault-worker-a') });
  expect((await there.askBash('ls')).stderr).toMatch(/no longer at.*\n.*mault doctor --fix/);
  expect((await shop.mault(['doctor', '--fix'], { cwd: join(moved, 'shop') })).code).toBe(0);
  expect((await there.askWrite('src/cart/a.ts')).rule).toBe('hold.stray');
});

test('kill -9 at any point of a write leaves every record whole, and the change is still caught', async () => {
  const shop = makeShop();
  const session = shop.session();
  await session.start();
  // Ends the hook just before its Nth change to the file system. Before the first, it has written nothing to cut off.
  const killer = join(shop.base, 'killer.cjs');
  put(shop.base, {
    'killer.cjs': `const fs = require('fs');
      let left = Number(process.env.KILL_AT);
      for (const name of ['mkdirSync', 'writeFileSync', 'appendFileSync', 'renameSync', 'unlinkSync', 'rmdirSync', 'copyFileSync']) {
        const real = fs[name];
        fs[name] = (...args) => (--left === 0 ? process.kill(process.pid, 'SIGKILL') : real(...args));
      }`,
  });
  const event = { tool_name: 'Bash', tool_input: { command: 'node tool.js' }, tool_use_id: 'call' };
  const killedAt = (step) =>
    new Promise((done) => {
      const child = spawn(process.execPath, ['-r', killer, join(ROOT, 'hooks/post-tool-use.cjs')], {
        env: { ...session.env, KILL_AT: String(step) },
        stdio: ['pipe', 'ignore', 'ignore'],
      });
      child.on('close', (_code, signal) => done(signal === 'SIGKILL'));
      child.stdin.end(
        JSON.stringify({ session_id: session.id, cwd: shop.own, hook_event_name: 'PostToolUse', ...event }),
      );
    });
  let kills = 0;
  for (let wasKilled = true; wasKilled; kills++) {
    expect((await session.send('PreToolUse', event)).code).toBe(0);
    put(shop.own, { 'docs/stray.md': 'x' });
    wasKilled = await killedAt(kills + 2);
    expect(JSON.parse(read(shop.main, `.mault/sessions/${session.id}.json`)).role).toBe('worker');
    expect((await session.askWrite('src/cart/a.ts')).rule, `killed at step ${kills + 2}`).toBe('hold.stray');
    rmSync(join(shop.own, 'docs/stray.md'));
  }
  expect(kills).toBeGreaterThan(8);
  expect((await shop.mault(['doctor', '--fix'])).code).toBe(0);
  expect(readdirSync(join(shop.main, '.mault/sessions'))).toEqual([`${session.id}.json`]);
});
