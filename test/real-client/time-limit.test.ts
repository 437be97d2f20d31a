import { expect, test } from 'vitest';
import { driveClient } from '../support/client';
import { read } from '../support/scratch';
import { makeShop } from '../support/shop';

test("a check that outlasts the client's limit on a background command still gives a receipt", async () => {
  // It passes only once the agent has heard that its command was ended.
  const check = 'echo ran >> ../runs; while [ -d "$PWD" ] && [ ! -e dist/go ]; do sleep 0.1; done';
  const { own, base, env, log } = makeShop('worker', { task: { checks: [check] } });
  const bash = (command, more = {}) => ({ tool: 'Bash', input: { command, ...more } });
  const receipt = 'mault receipt --summary Tax';
  const story = await driveClient({
    ...{ cwd: own, env },
    scripts: {
      MAIN: [
        bash('echo tax > src/cart/tax.ts'),
        // The limit of ten minutes, shortened.
        bash(receipt, { run_in_background: true, timeout: 15_000 }),
        { text: 'Waiting.' },
        { text: 'It was ended.' },
        bash(`touch dist/go && ${receipt}`),
      ],
    },
  });
  expect(story.seen).toContain('stopped after reaching its background time limit');
  // That news began no new turn, so the stop was refused.
  expect(await log('--kind', 'refusal')).toMatchObject([{ rule: 'receipt' }]);
  expect([story.results.MAIN_4.text, read(base, 'runs')]).toEqual([expect.stringContaining('MAULT-TASK-101'), 'ran\n']);
});
