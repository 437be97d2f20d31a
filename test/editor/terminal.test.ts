import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, run } from '../support/scratch';

test('a tab that the editor brings back after a restart starts no agent', async () => {
  const openTab = (startBy) =>
    run([process.execPath, join(ROOT, 'editor/dist/extension/terminal.js'), String(startBy), '-p', '6 * 7'], {});
  expect((await openTab(Date.now() + 300_000)).stdout).toMatch(/^42\s+mault has ended\./);
  expect((await openTab(Date.now() - 1)).stdout).toMatch(/^\s*This agent ended with the editor/);
});
