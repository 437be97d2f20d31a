// A copy that holds only sources, as a marketplace installs it. npm needs its registry or its cache.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { freshCopy, npmEnvironment } from '../support/copy';
import { put, read, run, scratchFolder } from '../support/scratch';
import { makeShop } from '../support/shop';

test('it builds once, for the first who needs it, and says what to do without npm', { timeout: 600_000 }, async () => {
  const [root, shop, bin] = [freshCopy(), makeShop(), scratchFolder()];
  const npm = execFileSync('sh', ['-c', 'command -v npm'], { encoding: 'utf8' }).trim();
  put(bin, { npm: `#!/bin/sh\necho "$*" >> '${bin}/calls'\nexec '${npm}' "$@"\n` });
  chmodSync(join(bin, 'npm'), 0o755);
  const env = { ...npmEnvironment(), PATH: `${bin}:${shop.env.PATH}` };

  const bystander = shop.session({ root, env, cwd: shop.main });
  for (const reply of [await bystander.start(), await bystander.askBash('ls')])
    expect(reply).toMatchObject({ code: 0, stdout: '', stderr: '' });
  expect(existsSync(join(root, 'dist'))).toBe(false);

  const cutOff = { ...env, npm_config_offline: 'true', npm_config_cache: join(bin, 'empty') };
  expect(
    (await shop.session({ root, env: cutOff }).send('UserPromptExpansion', { command_name: 'mault:zone' })).stderr,
  ).toMatch(/could not build itself: npm ci failed.*\nInstead: see that npm .* can reach its registry/);

  const session = shop.session({ root, env });
  const [command, ...early] = await Promise.all([
    run([process.execPath, join(root, 'bin/mault'), '--version'], { cwd: shop.own, env: session.env }),
    ...[1, 2, 3, 4].map(() => session.askWrite('docs/a.md')),
  ]);
  expect(command.code, command.stderr).toBe(0);
  for (const { stderr } of early) expect(stderr).toMatch(/^BLOCKED \[(zone\]|error\] mault is building itself)/);
  expect((await session.askWrite('docs/a.md')).rule).toBe('zone');
  expect(read(bin, 'calls')).toMatch(/^(ci --ignore-scripts .*\n){2}$/);
  expect(existsSync(join(root, 'node_modules'))).toBe(false);

  const caches = join(root, 'dist/code-cache');
  put(caches, Object.fromEntries([1, 2, 3, 4].map((n) => [`hook.old.v${n}`, Buffer.alloc(10_000_000)])));
  await session.askBash('ls');
  const sizes = readdirSync(caches).map((name) => statSync(join(caches, name)).size);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(32 * 1024 * 1024);
});
