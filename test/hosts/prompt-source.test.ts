import { expect, test } from 'vitest';
import { claude } from '../../src/hosts/claude';
import { makeShop } from '../support/shop';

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

test('an agent that wakes itself still owes its receipt', async () => {
  const session = makeShop().session();
  await session.write('src/cart/a.ts', 'x\n');
  await session.send('UserPromptSubmit', { prompt: 'Go on', source: 'loop_wakeup' });
  expect((await session.stop()).code).toBe(2);
});
