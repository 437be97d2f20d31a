import { expect, test } from 'vitest';
import { claude } from '../../../src/hosts/claude/events';
import { makeShop } from '../../support/shop';

// The values of UserPromptSubmitHookInput.source in the client's SDK types, and one that it may add.
test.each([
  ['user', true],
  ['sdk', true],
  [undefined, true],
  ['system', false],
  ['poll_event', false],
  ['loop_wakeup', false],
  ['schedule_wakeup', false],
  ['something_new', false],
])("a prompt from %s is a person's: %s", (source, isFromPerson) => {
  expect(claude.parse({ prompt: 'Go on', source }, 'prompt')).toMatchObject({ isFromPerson });
});

// As 2.1.353 sends them: with no source.
test.each([
  ['<task-notification>\n<task-id>b1</task-id>\n<status>killed</status>\n</task-notification>', false],
  ['# Autonomous loop check\n\nText', false],
  ['# /loop tick — loop.md tasks\n\nText', false],
  ['Why did I get a <task-notification>?', true],
])("the prompt %j is a person's: %s", (prompt, isFromPerson) => {
  expect(claude.parse({ prompt }, 'prompt')).toMatchObject({ isFromPerson });
});

test('an agent that wakes itself still owes its receipt, until a person moves on', async () => {
  const session = makeShop().session();
  const prompt = 'Go on. '.repeat(200);
  const session_crons = [{ id: 'c1', schedule: '* * * * *', prompt: `${prompt.slice(0, 1000)}… [+400 chars]` }];
  await session.write('src/cart/a.ts', 'x\n');
  expect((await session.stop({ last_assistant_message: 'Shall I wait?', session_crons })).code).toBe(0);
  await session.send('UserPromptSubmit', { prompt });
  await session.send('UserPromptSubmit', { prompt: 'Again', source: 'loop_wakeup' });
  expect((await session.stop({ session_crons })).code).toBe(2);
  await session.send('UserPromptSubmit', { prompt: 'What does this do?' });
  expect((await session.stop()).code).toBe(0);
});
