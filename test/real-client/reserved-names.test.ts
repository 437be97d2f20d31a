import { expect, test } from 'vitest';
import { reservedMarketplace, reservedPlugin } from '../../src/definitions/rules/reserved';
import { CLAUDE } from '../support/client';
import { put, run, scratchFolder } from '../support/scratch';

async function refusals(name, plugins) {
  const cwd = scratchFolder();
  const entries = plugins.map((plugin) => ({ name: plugin, source: { source: 'github', repo: 'a/b' } }));
  put(cwd, { '.claude-plugin/marketplace.json': JSON.stringify({ name, owner: { name: 'Ada' }, plugins: entries }) });
  const env = { PATH: process.env.PATH, HOME: scratchFolder(), CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1' };
  const { stdout, code } = await run([CLAUDE, 'plugin', 'validate', '.'], { cwd, env });
  return { code, names: [...stdout.matchAll(/Plugin name "(.+?)" is reserved/g)].map(([, refused]) => refused) };
}

test('lint reserves the plugin names that the client does', async () => {
  const names = `claude Claude-Boats claude_boats claude.boats claudeboats boats-claude anthropic anthropics-boats
    claude-code claudecode claude-mods cc-plugin-boats cc-plugin official official-claude boats-official-claude
    official-boats-claude my-anthropic-official claudette boats`.split(/\s+/);
  const ours = names.filter((name) => reservedPlugin({ name }, 1).length > 0);
  expect(ours.length).toBeGreaterThan(10);
  expect(ours).toEqual((await refusals('yard', names)).names);
});

test.each(['inline', 'synced', 'claude-plugin-test', 'claude-plugins', 'claude-plugins-official', 'claude-boats'])(
  'lint and the client agree on the marketplace %s',
  async (name) => {
    expect(reservedMarketplace(name, 1).length).toBe((await refusals(name, ['boats'])).code);
  },
);
