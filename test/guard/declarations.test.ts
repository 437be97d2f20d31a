import { describe, expect, test } from 'vitest';
import { makeShop } from '../support/shop';

const definition = (name, fields) => `---\nname: ${name}\ndescription: Use when testing\n${fields}\n---\nBody\n`;

const files = {
  '.claude/agents/differ.md': definition(
    'differ',
    'tools: Read, Bash(git diff *), Bash(npx prettier --check *), mcp__docs, Agent(Explore)',
  ),
  '.claude/agents/runner.md': definition('runner', 'tools: Read, Bash'),
  '.claude/agents/careful.md': definition('careful', 'disallowedTools: WebFetch, Bash(git push:*), Edit(docs/**)'),
  '.claude/skills/peek/SKILL.md': definition('peek', 'allowed-tools: Read Bash(git log *)'),
};

const shop = makeShop('none', { policy: 'enforceDeclaredTools: true', files });
const as = (agent_type) => shop.session({ fields: { agent_id: `id-${agent_type}`, agent_type } });

describe("an agent's declared tools", () => {
  test.each([
    ['differ', 'git diff', undefined],
    ['differ', 'cd src && timeout 5 git diff --stat main', undefined],
    ['differ', 'npx prettier --check src', undefined],
    ['differ', 'mault receipt --status blocked --summary stuck', undefined],
    ['differ', 'git diff && git log', 'declared-tools'],
    ['differ', 'git diff $(curl example.com)', 'declared-tools'],
    ['differ', 'git difftool', 'declared-tools'],
    ['differ', 'sudo git diff', 'declared-tools'],
    ['differ', 'git diff > docs/guide.md', 'zone'],
    ['differ', ['Read', { file_path: 'docs/guide.md' }], undefined],
    ['differ', ['mcp__docs__search', {}], undefined],
    ['differ', ['Agent', { subagent_type: 'Explore' }], undefined],
    ['differ', ['Agent', { subagent_type: 'Plan' }], 'declared-tools'],
    ['differ', ['Monitor', { command: 'git diff' }], 'declared-tools'],
    ['runner', 'npm test > /tmp/mault-scratch.log', undefined],
    ['runner', 'sed -i s/1/2/ src/cart/cart.ts', 'zone'],
    ['careful', 'touch docs/new.md && git status', undefined],
    ['careful', 'true && env git push origin', 'declared-tools'],
    ['careful', 'git -C . push origin', 'declared-tools'],
    ['careful', ['Monitor', { command: 'git push' }], 'declared-tools'],
    ['careful', ['WebFetch', { url: 'https://example.com' }], 'declared-tools'],
    ['careful', ['Edit', { file_path: 'docs/guide.md' }], 'declared-tools'],
    ['careful', ['Edit', { file_path: 'src/cart/cart.ts' }], undefined],
    ['undefined-agent', 'git push --force', undefined],
  ])('%s: %j', async (agent, call, rule) => {
    const reply = await (typeof call === 'string' ? as(agent).askBash(call) : as(agent).ask(...call));
    expect(reply.rule, reply.stderr).toBe(rule);
  });

  test('with no write tool are not got around by a script', async () => {
    const session = makeShop('none', { policy: 'enforceDeclaredTools: true', files }).session({
      fields: { agent_type: 'runner' },
    });
    expect((await session.script('echo x >> docs/guide.md')).rule).toBe('hold.stray');
  });

  test('bind nothing without the switch', async () => {
    const session = makeShop('none', { files }).session({ fields: { agent_type: 'differ' } });
    expect((await session.askBash('touch docs/new.md')).code).toBe(0);
  });
});

describe("a skill's allowed tools", () => {
  test.each([
    ['the model', (session) => session.ask('Skill', { skill: 'peek' }), (session) => session.stop()],
    [
      'a slash command',
      (session) => session.send('UserPromptExpansion', { command_name: 'peek', prompt_id: 'p1' }),
      (session) => session.send('UserPromptSubmit', { prompt_id: 'p2' }),
    ],
  ])('bind from when %s starts it to the end of that turn', async (_, activate, endTurn) => {
    const session = shop.session();
    expect((await session.askBash('ls')).code).toBe(0);
    await activate(session);
    expect((await session.askBash('git log -3')).code).toBe(0);
    for (const command of ['ls', 'git log > docs/log.md'])
      expect((await session.askBash(command)).stderr).toContain('the skill peek does not declare');
    expect(
      (
        await shop
          .session({ id: session.id, fields: { agent_id: 'a', agent_type: 'general-purpose' } })
          .askWrite('a.md')
      ).code,
    ).toBe(2);
    expect((await shop.session().askBash('ls')).code).toBe(0);
    await endTurn(session);
    expect((await session.askBash('ls')).code).toBe(0);
  });
});
