import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { put, read } from '../support/scratch';
import { makeShop } from '../support/shop';

test('50 hook processes at once on one session lose no update and tear no file', async () => {
  const shop = makeShop('worker', { task: { budget: { files: 60, loc: 60 } } });
  const session = shop.session();
  const all = (work) => Promise.all(Array.from({ length: 50 }, (_, at) => work(at)));
  const written = await all((at) => session.write(`src/cart/f${at}.ts`, 'x\n'));
  expect(written.map(({ code, stderr }) => [code, stderr])).toEqual(Array(50).fill([0, '']));
  expect(written.filter(({ context }) => context.includes('WARNING [budget]'))).toHaveLength(1);

  await all((at) => session.askWrite(`docs/f${at}.md`));
  expect(new Set((await shop.log('--rule', 'zone')).map(({ call }) => call)).size).toBe(50);

  const event = (at) => ({ tool_name: 'Bash', tool_input: { command: 'node tool.js' }, tool_use_id: `call-${at}` });
  await all((at) => session.send('PreToolUse', event(at)));
  await all((at) => {
    put(shop.own, { [`docs/stray${at}.md`]: '' });
    return session.send('PostToolUse', event(at));
  });
  expect(readdirSync(join(shop.main, '.mault/sessions'))).toEqual([`${session.id}.json`]);
  expect(Object.keys(JSON.parse(read(shop.main, `.mault/sessions/${session.id}.json`)).strays)).toHaveLength(50);
  for (const line of read(shop.main, '.mault/log.jsonl').trim().split('\n')) expect(JSON.parse(line).version).toBe(1);
});
