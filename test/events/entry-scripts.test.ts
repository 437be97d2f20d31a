// Most tests reach a hook in a reused process. Here each is started as the client starts it, by the line in plugin.json.
import { expect, test } from 'vitest';
import { put, ROOT, read } from '../support/scratch';
import { makeShop } from '../support/shop';

const EVENTS = Object.keys(JSON.parse(read(ROOT, '.claude-plugin/plugin.json')).hooks);

async function story(fresh) {
  const shop = makeShop();
  const session = shop.session({ fresh, id: 'one' });
  const call = (id, command) => ({ tool_name: 'Bash', tool_input: { command }, tool_use_id: id });
  const agent = { agent_id: 'a1', agent_type: 'Explore' };
  const steps = [
    ['SessionStart', { source: 'startup' }],
    ['UserPromptSubmit', { prompt: '/mault:allow docs/a.md' }],
    ['UserPromptExpansion', { command_name: 'mault:allow', command_args: 'docs/a.md', command_source: 'plugin' }],
    ['SubagentStart', agent],
    ['SubagentStop', agent],
    ['ConfigChange', { source: 'project_settings', file_path: `${shop.own}/.claude/settings.json` }],
    ['PreSkillShellCommand', call('0', 'rm docs/guide.md')],
    ['PreToolUse', call('1', 'touch src/auth/a.ts')],
    ['PreToolUse', call('2', 'node tool.js')],
    ['PostToolUse', call('2', 'node tool.js'), { 'src/cart/new.ts': 'x\n' }],
    ['Stop', {}],
    ['PreToolUse', call('3', 'node tool.js')],
    ['PostToolUseFailure', call('3', 'node tool.js'), { 'src/auth/stray.ts': 'x\n' }],
  ];
  const replies = [];
  for (const [event, fields, files = {}] of steps) {
    put(shop.own, files);
    const { code, rule, stdout, stderr } = await session.send(event, fields);
    replies.push({ event, code, rule, said: (stdout + stderr).replaceAll(shop.base, '') });
  }
  return replies;
}

test('every registered hook answers as a process of its own, and the same as in a reused one', async () => {
  const replies = await story(true);
  expect(new Set(replies.map(({ event }) => event))).toEqual(new Set(EVENTS));
  expect(replies[0].said).toContain('you are the worker');
  expect(replies.filter(({ code }) => code !== 0).map(({ event }) => event)).toEqual([
    'ConfigChange',
    'PreSkillShellCommand',
    'PreToolUse',
    'Stop',
    'PostToolUseFailure',
  ]);
  expect(await story(false)).toEqual(replies);
});
