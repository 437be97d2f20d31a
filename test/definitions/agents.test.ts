import { expect, test } from 'vitest';
import { AGENT, agent, json, MARKET, PLUGIN, rulesOn } from './samples';

const READ_ONLY = { description: 'A read-only reviewer.' };

test.each([
  [{}, ''],
  [{ tools: 'Read, Bash(git diff *), Agent(a, b), mcp__db', model: 'claude-opus-4-5', color: 'cyan' }, ''],
  [{ permissionMode: 'plan', maxTurns: 5, memory: 'user', isolation: 'worktree', skills: '[a]', effort: 3 }, ''],
  [{ name: undefined, description: undefined }, 'description-missing:1 name-missing:1'],
  [{ name: 'a:b' }, 'name-format:2'],
  [{ name: 'powershell-5.1' }, ''],
  [{ name: 'Code Scout' }, 'agent-name-style:2'],
  [{ description: 'Use when: asked' }, 'frontmatter-lenient:3'],
  [{ description: 'Examples:\n<example>\nuser: hi' }, 'frontmatter-yaml:3'],
  [{ tools: '[Read, Grep' }, 'frontmatter-yaml:4'],
  [{ tools: '' }, 'agent-no-tools:4'],
  [{ tools: '[]' }, ''],
  [{ tools: '\n  read: true' }, 'field-value:4'],
  [{ tools: 'Read, Teleport' }, 'tool-unknown:4'],
  [{ 'allowed-tools': 'Read' }, 'agent-allowed-tools:4'],
  [{ 'disallowed-tools': 'Write' }, 'field-misspelt:4'],
  [{ temperature: 0.2 }, 'field-unknown:4'],
  [{ model: 'sonet' }, 'field-value:4'],
  [{ model: 'gpt-4' }, 'value-unknown:4'],
  [{ color: 'teal' }, 'value-unknown:4'],
  [{ permissionMode: 'yolo', maxTurns: 0, background: 'maybe' }, 'field-value:4 field-value:5 field-value:6'],
  [{ ...READ_ONLY, tools: 'Read, Edit' }, 'agent-read-only:4'],
  [{ ...READ_ONLY, tools: 'Read, Bash' }, ''],
  [READ_ONLY, 'agent-read-only:3'],
  [{ ...READ_ONLY, disallowedTools: 'Write, Edit' }, ''],
  [{ description: 'Reviews, and never modifies files.', tools: 'Write' }, 'agent-read-only:4'],
  [{ description: 'Adds read-only fields. Never edits files outside src.', tools: 'Write' }, ''],
])('an agent with %j', (fields, rules) => {
  expect(rulesOn({ [AGENT]: agent(fields) })).toBe(rules);
});

test.each([
  ['Review code.', 'agent-body-thin:5'],
  ['Look at each of the files with care. '.repeat(5), 'agent-output-format:5'],
  [`${'Look at each of the files with care. '.repeat(5)}\n\nFor each, provide:\n\n- the cause`, ''],
  [`${'Look at each of the files with care. '.repeat(5)}\n\nDelivery message:\n"Done."`, ''],
  ['Report what you find.\n'.repeat(300), 'body-long:301'],
])("an agent's body %#", (body, rules) => {
  expect(rulesOn({ [AGENT]: agent({}, body) })).toBe(rules);
});

test("flags hooks, mcpServers and permissionMode only in a plugin's agent", () => {
  const text = agent({ hooks: '{}', mcpServers: '[db]', permissionMode: 'plan' });
  const all = 'agent-plugin-field:4 agent-plugin-field:5 agent-plugin-field:6';
  const market = json({ name: 'm', owner: { name: 'Team' }, plugins: [{ name: 'kit', source: './kit' }] });
  expect(rulesOn({ [PLUGIN]: json({ name: 'kit' }), [AGENT]: text })).toBe('');
  expect(rulesOn({ [PLUGIN]: json({ name: 'kit' }), 'agents/a.md': text })).toBe(all);
  expect(rulesOn({ [PLUGIN]: json({ name: 'kit', agents: ['./x/a.md'] }), 'x/a.md': text })).toBe(all);
  expect(rulesOn({ [MARKET]: market, 'kit/agents/a.md': text })).toBe(all);
});

test.each([
  ['{ "name": "kit" }', ''],
  ['{\n"name": "kit",\n}', 'manifest-json:3'],
  ['[]', 'manifest-json:1'],
  ['', 'manifest-json:1'],
  [json({}), 'manifest-required:1'],
  [json({ name: 'claude-kit' }), 'name-reserved:2'],
  [json({ name: 'claude-kit', author: { name: 'Anthropic' } }), ''],
  [json({ name: 'my kit' }), 'name-format:2'],
  [json({ name: 'kit', author: 'me', colour: 1 }), 'field-value:3 field-unknown:4'],
  [json({ name: 'kit', skills: ['.', './gone', 'x', './../x'] }), 'manifest-path:5 manifest-path:6 manifest-path:7'],
  [json({ name: 'kit', agents: './' }), 'manifest-path:3'],
  [json({ name: 'kit', hooks: { Stop: [{ hooks: [{ type: 'command' }] }] } }), 'field-value:5'],
])('the plugin manifest %j', (text, rules) => {
  expect(rulesOn({ [PLUGIN]: text })).toBe(rules);
});

test('finds components that lie beside the manifest', () => {
  expect(rulesOn({ [PLUGIN]: '{"name":"a"}', '.claude-plugin/hooks/a.json': '' })).toBe('manifest-layout:1');
});

test.each([
  [{ name: 'b', source: { source: 'github', repo: 'a/b' } }, ''],
  [{ name: 'a', source: './' }, 'manifest-duplicate:1'],
  [{ name: 'Anthropic_kit', source: './' }, 'name-reserved:1'],
  [{ name: 'b' }, 'manifest-required:1'],
  [{ name: 'b', source: { source: 'github' } }, 'manifest-required:1'],
  [{ name: 'b', source: { source: 'ftp' } }, 'field-value:1'],
  [{ name: 'b', source: './gone' }, 'manifest-path:1'],
])('the marketplace entry %j', (entry, rules) => {
  const plugins = [{ name: 'a', source: './' }, entry];
  expect(rulesOn({ [MARKET]: JSON.stringify({ name: 'm', owner: { name: 'Team' }, plugins }) })).toBe(rules);
});
