import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lastMessageIn } from '../../../src/hosts/copilot/transcript';
import { put, run, scratchFolder } from '../../support/scratch';

const turn = (content, timestamp) =>
  [
    { type: 'assistant.message', data: { content }, timestamp },
    { type: 'hook.start', data: { hookType: 'agentStop' }, timestamp },
  ]
    .map((entry) => `${JSON.stringify(entry)}\n`)
    .join('');

test('the last message is that of this turn, though it is written after the hook has started', async () => {
  const folder = scratchFolder();
  const now = '2026-01-01T10:05:00.000Z';
  put(folder, { events: turn('Done.', '2026-01-01T10:00:00.000Z'), late: turn('Up or down?', now) });
  const writer = run(['sh', '-c', 'sleep 0.2; cat late >> events'], { cwd: folder, env: { PATH: process.env.PATH } });
  expect(lastMessageIn(join(folder, 'events'), now)).toBe('Up or down?');
  await writer;
});

test('with no transcript there is no message', () => {
  expect([lastMessageIn(undefined), lastMessageIn(join(scratchFolder(), 'none'))]).toEqual(['', '']);
});
