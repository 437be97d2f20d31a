import { expect, test } from 'vitest';
import { driveClient } from '../support/client';
import { scratchRepo } from '../support/scratch';

test('an agent finds the guides as a skill, and reads one', async () => {
  const { root, env } = scratchRepo();
  const steps = [
    { tool: 'Skill', input: { skill: 'mault:guides' } },
    { tool: 'Bash', input: { command: 'mault guide test-size' } },
  ];
  const { seen, results } = await driveClient({ cwd: root, env, scripts: { MAIN: steps } });
  expect(seen).toContain('Read the one guide that fits');
  expect(results.MAIN_1).toMatchObject({ error: false, text: expect.stringContaining('# Tests that outgrow') });
});
