import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { put, ROOT, read, scratchFolder } from '../support/scratch';
import { makeShop } from '../support/shop';

const PATH = scratchFolder();
symlinkSync(execFileSync('sh', ['-c', 'command -v git'], { encoding: 'utf8' }).trim(), join(PATH, 'git'));

/** The plugin, blind to the Node that this machine has in a usual place. */
function copy() {
  const root = join(scratchFolder(), 'a copy');
  const filter = (path) => !/(code-cache|node-path)$/.test(path);
  for (const part of ['hooks', 'dist', 'policies', '.claude-plugin'])
    cpSync(join(ROOT, part), join(root, part), { recursive: true, filter });
  put(root, { 'hooks/with-node.sh': read(root, 'hooks/with-node.sh').replace(/ \/(usr|opt|snap)\S+\/node\b/g, '') });
  return root;
}

test.each(['noted', 'nvm'])('with none on the PATH, Node is found where it is %s', async (where) => {
  const [root, shop] = [copy(), makeShop()];
  const node = join(shop.home, where === 'nvm' ? '.nvm/versions/node/v22.1.0/bin/node' : 'my tools/node');
  mkdirSync(dirname(node), { recursive: true });
  symlinkSync(process.execPath, node);
  put(root, { 'dist/node-path': `${shop.home}/my tools/node\n` });
  const session = shop.session({ root, env: { PATH, CLAUDE_ENV_FILE: join(shop.base, 'env') } });
  await session.start();
  expect((await session.askWrite('docs/a.md')).rule).toBe('zone');
  expect(read(shop.base, 'env')).toBe(`export PATH="$PATH":'${dirname(node)}'\n`);
});

test('with no Node at all, only a session that has a role is refused', async () => {
  const root = copy();
  const shop = makeShop('worker', {
    policy: 'roles:\n  critic:\n    agents:\n      - reviewer-*\n  coder: { agents: [coder] }',
  });
  const zoned = shop.session({ cwd: shop.main });
  await zoned.type('/mault:zone docs');
  const open = (options) => shop.session({ root, env: { PATH }, cwd: shop.main, ...options });
  const worker = open({ cwd: shop.own });
  expect((await worker.askWrite('src/cart/a.ts')).stderr).toMatch(/^BLOCKED \[error\] mault cannot find Node/);
  expect((await worker.ask('Read', { file_path: 'docs/guide.md' })).code).toBe(0);
  expect((await open({ id: zoned.id }).askBash('ls')).code).toBe(2);
  expect((await open({}).type('/mault:zone docs')).code).toBe(2);
  for (const [agent_type, code] of Object.entries({
    'reviewer-a': 2,
    coder: 2,
    'mault:review': 2,
    Explore: 0,
    critic: 0,
  }))
    expect((await open({ fields: { agent_type } }).askBash('ls')).code, agent_type).toBe(code);
  expect(await open({}).askBash('echo "agent_type":"coder"')).toMatchObject({ code: 0, stdout: '', stderr: '' });
});
