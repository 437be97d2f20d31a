import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { findCheckout } from '../../../src/git/layout';
import { sessionSettings } from '../../../src/hosts/claude/session-settings';
import { ageAgainstCommand, rootToLaunch } from '../../../src/hosts/registration/kept-copy';
import { roleNamed } from '../../../src/policy/policy';
import { shippedPolicy } from '../../../src/state/policy-file';
import { put, read, run, scratchFolder } from '../../support/scratch';
import { lines, makeShop } from '../../support/shop';
import { pretend } from '../../support/system/fake';

function settingsOf(shop, role, given = {}) {
  vi.stubEnv('CLAUDE_CONFIG_DIR', join(shop.home, '.claude'));
  onTestFinished(() => void vi.unstubAllEnvs());
  return sessionSettings(given, roleNamed(shippedPolicy(), role), findCheckout(shop.own));
}

test("a role may run its own commands unasked, beside what the person's settings allow", () => {
  const shop = makeShop();
  const { permissions } = settingsOf(shop, 'worker', { permissions: { allow: ['Bash(ls)'], deny: ['Read'] } });
  expect(permissions.deny).toEqual(['Read']);
  expect(permissions.allow).toEqual(
    expect.arrayContaining(['Bash(ls)', 'Bash(mault task claim:*)', 'Bash(mault receipt:*)']),
  );
  expect(permissions.allow.join()).not.toMatch(/merge|task add|init|zone|resume/);
  expect(settingsOf(shop, 'review').permissions.allow).toContain('Bash(mault task merge:*)');
});

test("the status line shows the person's own, then role, hold, task, zone and budget", async () => {
  const shop = makeShop('worker', { task: { title: 'Tax', zone: ['src/cart'], budget: { loc: 50 } } });
  const own = (command) => JSON.stringify({ statusLine: { type: 'command', command, padding: 2 } });
  put(shop.home, { '.claude/settings.json': own('echo outranked') });
  put(shop.main, { '.claude/settings.local.json': own(`grep -o 'it.s mine'`) });
  const session = shop.session();
  await session.write('src/cart/a.ts', lines(5));
  await session.script('touch docs/stray.md');
  const { statusLine } = settingsOf(shop, 'worker');
  const input = JSON.stringify({ session_id: session.id, cwd: shop.own, model: "it's mine" });
  const { stdout } = await run(['sh', '-c', statusLine.command], { cwd: shop.own, env: session.env, input });
  expect([statusLine.padding, stdout]).toEqual([
    2,
    "it's mine\nmault worker · HELD for changes outside the zone · task 101: Tax · zone src/cart · 5 of 50 lines\n",
  ]);
});

test('on Windows the hooks are registered with no shell', () => {
  pretend('win32', { XDG_DATA_HOME: scratchFolder() });
  const root = rootToLaunch();
  const { hooks } = JSON.parse(read(root, '.claude-plugin/plugin.json'));
  for (const [
    {
      hooks: [hook],
    },
  ] of Object.values(hooks))
    expect(hook).toMatchObject({
      command: 'node',
      args: [expect.stringMatching(/^\$\{CLAUDE_PLUGIN_ROOT}\/hooks\/[\w-]+\.cjs$/)],
    });
  expect(ageAgainstCommand(root)).toBe('same');
});
