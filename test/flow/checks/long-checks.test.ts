// The client ends a command that runs too long, with all its descendants. The receipt must still come.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkoutAt } from '../../../src/git/layout';
import { readReceipts } from '../../../src/state/receipts';
import { isRunning } from '../../../src/support/processes';
import { MAULT, put, read } from '../../support/scratch';
import { makeShop } from '../../support/shop';
import { until } from '../../support/stage';

/** A worker whose `mault receipt` got `signal` while its check ran. The check waits for `finish`. */
async function cutShort(signal = 'SIGTERM') {
  const check = 'echo $$ >> "$STAGE/runs"; while [ -d "$STAGE" ] && [ ! -s "$STAGE/code" ]; do sleep 0.1; done';
  const shop = makeShop('worker', { task: { checks: [`${check}; exit $(cat "$STAGE/code")`] } });
  const session = shop.session({ env: { STAGE: shop.base } });
  await session.write('src/cart/a.ts', 'x\n');
  const runs = () => (existsSync(join(shop.base, 'runs')) ? read(shop.base, 'runs').split('\n').slice(0, -1) : []);
  const start = () => {
    const child = spawn(process.execPath, [MAULT, 'receipt', '--summary', 'Tax'], { cwd: shop.own, env: session.env });
    const command = { child, ended: once(child, 'close'), said: '' };
    child.stderr.on('data', (text) => {
      command.said += text;
    });
    return command;
  };
  const first = start();
  await until(() => runs().length === 1);
  first.child.kill(signal);
  await first.ended;
  return {
    ...{ shop, session, runs, start },
    finish: (code) => put(shop.base, { code: `${code}\n` }),
    isChecking: () => isRunning(Number(runs()[0])),
    hasOutcome: () => existsSync(join(shop.main, `.mault/cache/receipt-outcome-${session.id}`)),
    receipts: () => readReceipts(checkoutAt(shop.own)).map(({ status }) => status),
  };
}

test('the checks go on, give their receipt, and the next command tells of it without running them again', async () => {
  const { session, runs, finish, hasOutcome, receipts } = await cutShort('SIGKILL');
  finish(0);
  await until(hasOutcome);
  expect((await session.stop()).code).toBe(0);
  const { code, stdout } = await session.shell('mault receipt --summary Again --json');
  expect([code, JSON.parse(stdout).summary, runs().length, receipts()]).toEqual([0, 'Tax', 1, ['done']]);
});

test('a second command waits for the same checks, and a failure is told once', async () => {
  const { session, runs, start, finish, receipts } = await cutShort();
  const second = start();
  await until(() => second.said.includes('Waiting for'));
  finish(3);
  expect([(await second.ended)[0], second.said]).toEqual([1, expect.stringContaining('exit code 3')]);
  expect([runs().length, receipts()]).toEqual([1, []]);
  finish(0);
  expect((await session.shell('mault receipt --summary Mended')).code).toBe(0);
  expect(runs()).toHaveLength(2);
});

test('an outcome is not given for code that has changed since', async () => {
  const { session, runs, finish, hasOutcome } = await cutShort();
  finish(0);
  await until(hasOutcome);
  await session.write('src/cart/a.ts', 'broken\n');
  finish(1);
  expect([(await session.shell('mault receipt --summary Again')).code, runs().length]).toEqual([1, 2]);
});

test.each([
  ['Ctrl-C', 'SIGINT', () => {}, []],
  [
    'a blocked receipt',
    'SIGTERM',
    ({ session }) => session.shell('mault receipt --status blocked --summary No'),
    ['blocked'],
  ],
  ['another task in the checkout', 'SIGTERM', ({ shop }) => shop.setTask({ id: '102' }), []],
])('%s ends the checks', async (_, signal, act, expected) => {
  const cut = await cutShort(signal);
  await act(cut);
  await until(() => !cut.isChecking());
  expect([cut.hasOutcome(), cut.receipts()]).toEqual([false, expected]);
});
