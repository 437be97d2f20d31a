import { expect, test } from 'vitest';
import { scratchRepo } from '../support/scratch';

test.each([
  ['solo', 'end your turn with a question to the person'],
  ['worker', 'mault receipt --status blocked'],
])('a refusal of the %s role names its own way to ask', async (role, advice) => {
  const { mault } = scratchRepo({ 'src/a.ts': '' });
  const { code, stdout } = await mault(['explain', '--role', role, '--zone', 'src', '--write', 'b.ts']);
  expect([code, stdout]).toEqual([2, expect.stringContaining(advice)]);
});
