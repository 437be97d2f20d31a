import { expect, test } from 'vitest';
import { put, scratchRepo } from '../../support/scratch';
import { findingsOf, startEditor, until, uriOf } from '../client';
import { ANY, LOGIC } from '../samples';

test('a project that is large enough for a thread has the same findings, and its check can be stopped', async () => {
  const filler = Array.from({ length: 1200 }, (_, n) => [
    `src/p${n % 50}/f${n}.ts`,
    n % 400 ? 'export type A = 1;\n' : ANY,
  ]);
  const repo = scratchRepo({ ...Object.fromEntries(filler), 'docs/mault.yaml': 'level: full\n', 'src/total.ts': '' });
  const uri = (file) => uriOf(repo.root, file);
  const editor = await startEditor({ env: repo.env, folders: [repo.root] });

  expect(await editor.open(uri('src/total.ts'))).toEqual([]);
  await editor.change(uri('src/total.ts'), LOGIC);
  await until(() => editor.rules(uri('src/total.ts'))).toEqual(['missing-test']);
  await editor.open(uri('test/sums.test.ts'), '');
  await editor.change(uri('test/sums.test.ts'), "import '../src/total';\n");
  await until(() => editor.rules(uri('src/total.ts'))).toEqual([]);
  editor.close(uri('test/sums.test.ts'));
  await until(() => editor.rules(uri('src/total.ts'))).toEqual(['missing-test']);
  expect(await editor.change(uri('src/total.ts'), '')).toEqual([]);

  editor.events.once('$/progress', ({ token }) => editor.notify('window/workDoneProgress/cancel', { token }));
  expect(await editor.run({ command: 'mault.checkProject' })).toBeNull();
  expect(editor.findingsIn(repo.root)).toEqual([]);

  await editor.run({ command: 'mault.checkProject' });
  expect(editor.findingsIn(repo.root)).toEqual(await findingsOf(repo, ['check']));
  put(repo.root, { 'docs/mault.yaml': 'level: full\ntypeSafety: false\n', 'src/more.ts': LOGIC });
  await until(() => editor.findingsIn(repo.root)).toEqual(await findingsOf(repo, ['check']));
  expect(editor.heard('window/showMessage').filter(({ type }) => type === 1)).toEqual([]);
  expect(await editor.stop()).toBe(0);
});
