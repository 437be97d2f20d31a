import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { runCommand } from '../../../src/flow/checks/command';
import { liveHolder, withMutex } from '../../../src/support/mutex';
import { birthOf, isRunning, ownQuickBirth, signalVerified } from '../../../src/support/processes';
import { put, read, scratchFolder } from '../scratch';
import { bystander, fateOf, pretend, programs, windowsFolder } from './fake';

const LONG_AGO = 1_000_000_000_000;

describe.each([...new Set([process.platform, 'darwin', 'win32'])])('on %s', (platform) => {
  const enter = () => pretend(platform, { SystemRoot: windowsFolder() });

  test('a process is known by its birth, and a stranger with its id is neither alive nor signalled', async () => {
    const stranger = await bystander();
    enter();
    const { pid } = stranger;
    expect(birthOf(pid)).toMatch(/^\w+$/);
    expect(isRunning(pid, birthOf(pid))).toBe(true);
    expect(isRunning(pid, `at${LONG_AGO}`)).toBe(false);
    expect(signalVerified({ pid, birth: `at${LONG_AGO}` }, 'SIGKILL')).toBe(false);
    // A record with no birth proves neither.
    expect(isRunning(pid)).toBe(true);
    expect(signalVerified({ pid }, 'SIGKILL')).toBe(false);
    expect(await fateOf(stranger)).toBe('SIGHUP');
  });

  test('a verified process is ended', async () => {
    const child = await bystander();
    enter();
    const known = { pid: child.pid, birth: birthOf(child.pid) };
    expect(signalVerified(known, 'SIGKILL')).toBe(true);
    expect(await once(child, 'exit')).toEqual([null, 'SIGKILL']);
    expect(isRunning(known.pid, known.birth)).toBe(false);
  });

  test('a lock is held by its holder, and is taken from a stranger with that id', async () => {
    const { pid } = await bystander();
    enter();
    const lock = join(scratchFolder(), 'lock');
    expect(withMutex(lock, () => liveHolder(lock))).toBe(process.pid);
    put(lock, { [`${pid}-${platform === 'linux' ? 1 : `by${LONG_AGO}`}`]: '' });
    expect(withMutex(lock, () => 'taken')).toBe('taken');
  });

  test('a hung check is ended with its children', async () => {
    const cwd = scratchFolder();
    const bash = join(programs({ 'bash.exe': '#!/bin/sh\nexec /bin/sh "$@"' }), 'bash.exe');
    enter();
    vi.stubEnv('CLAUDE_CODE_GIT_BASH_PATH', bash);
    const run = await runCommand('sleep 30 & echo $! > child; wait', { cwd, timeoutSeconds: 2 });
    expect(run.exitCode).toBe(null);
    pretend('darwin');
    const pid = Number(read(cwd, 'child'));
    const birth = birthOf(pid);
    await vi.waitUntil(() => birth === undefined || !isRunning(pid, birth), { timeout: 15_000 });
  });
});

test("ps is read alike in any caller's time zone and language", async () => {
  const { pid } = await bystander();
  pretend('darwin', { TZ: 'Asia/Tokyo', LC_ALL: 'de_DE.UTF-8' });
  const birth = birthOf(pid);
  vi.stubEnv('TZ', 'America/Denver');
  expect(birthOf(pid)).toBe(birth);
});

test('reads the line that macOS prints, with its padding', () => {
  const folder = programs({ ps: '#!/bin/sh\necho "Ss   Sun Sep  9 01:46:40 2001    "' });
  pretend('darwin', { PATH: folder });
  expect(birthOf(process.pid)).toBe(`at${LONG_AGO}`);
});

test('where the system gives no answer, a process counts as alive and is not signalled', async () => {
  const stranger = await bystander();
  pretend('darwin', { PATH: programs({ ps: '#!/bin/sh\nexit 1' }) });
  expect(isRunning(stranger.pid, `at${LONG_AGO}`)).toBe(true);
  expect(signalVerified({ pid: stranger.pid, birth: `at${LONG_AGO}` }, 'SIGKILL')).toBe(false);
  expect(await fateOf(stranger)).toBe('SIGHUP');
});

test('a free lock starts no program', () => {
  const folder = programs({ ps: '#!/bin/sh\n: > "$0.ran"' });
  pretend('darwin', { PATH: folder });
  expect(withMutex(join(folder, 'lock'), ownQuickBirth)).toMatch(/^by\d+$/);
  expect(existsSync(join(folder, 'ps.ran'))).toBe(false);
});
